using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace OrmGen.Tests.Support;

/// <summary>Runs the installed PostgreSQL programs. This file depends on no test framework, so that other projects can link it.</summary>
internal static class PostgresTools
{
    private static readonly string[] Programs = ["initdb", "pg_ctl", "pg_basebackup"];

    public static string? Binaries { get; } = FindBinaries();

    // PostgreSQL refuses to run as root.
    public static string[] AsOwner => !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : [];

    public static string[] Command(string program, params string[] arguments) =>
        [.. AsOwner, Path.Combine(Binaries ?? throw new InvalidOperationException(PostgresServer.Missing), program), .. arguments];

    /// <summary>A temporary folder that the server's user can write.</summary>
    public static string CreateFolder()
    {
        var folder = Directory.CreateTempSubdirectory("ormgen-postgres-").FullName;
        GiveToOwner(folder);
        return folder;
    }

    public static void GiveToOwner(string path)
    {
        if (AsOwner.Length > 0)
        {
            Run("/", ["chown", "postgres", path]);
        }
    }

    /// <summary>Runs <paramref name="stop"/> and deletes the folder when the result is called, or at the latest when this process ends.</summary>
    public static Action CleanUpAtExit(string folder, string[] stop)
    {
        Action cleanUp = () =>
        {
            Run(folder, stop);
            Directory.Delete(folder, recursive: true);
        };
        if (!OperatingSystem.IsWindows())
        {
            // A test host is often killed before its exit handlers finish, but the pipe to this shell closes however we end.
            const string Script = """trap '' INT HUP; exec >/dev/null 2>&1; read -r _; "$@"; rm -rf "$0" """;
            cleanUp = Process.Start(new ProcessStartInfo("sh", ["-c", Script, folder, .. stop]) { RedirectStandardInput = true, WorkingDirectory = "/" })!.StandardInput.Close;
        }

        void Once() => Interlocked.Exchange(ref cleanUp, () => { })();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Once();
        return Once;
    }

    public static void Run(string folder, string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.BeginOutputReadLine();
        var errors = process.StandardError.ReadToEndAsync();

        // The overload without a timeout would also wait for the server, which may have inherited the pipes.
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            throw new TimeoutException($"{string.Join(' ', command)} did not finish.");
        }

        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{string.Join(' ', command)} failed: {errors.GetAwaiter().GetResult()}");
        }
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static string? FindBinaries()
    {
        const string Debian = "/usr/lib/postgresql";
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        var versions = Directory.Exists(Debian) ? Directory.GetDirectories(Debian) : [];
        return onPath
            .Concat(versions.OrderByDescending(folder => int.TryParse(Path.GetFileName(folder), out var major) ? major : 0).Select(folder => Path.Combine(folder, "bin")))
            .FirstOrDefault(folder => Programs.All(program => File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program))));
    }
}
