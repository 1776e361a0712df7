using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace OrmGen.Tests.Support;

/// <summary>The server in ORMGEN_TEST_POSTGRES, or else a throwaway one that lives as long as this process.</summary>
/// <remarks>This file depends on no test framework, so that other projects can link it.</remarks>
internal static class PostgresServer
{
    public const string Missing = "No PostgreSQL was found. Install it, or set ORMGEN_TEST_POSTGRES to a connection string.";

    private static readonly string? Given = Environment.GetEnvironmentVariable("ORMGEN_TEST_POSTGRES") is { Length: > 0 } text ? text : null;
    private static readonly string? Binaries = FindBinaries();
    private static readonly Lazy<string> Started = new(Start);

    public static bool IsAvailable => Given is not null || Binaries is not null;

    /// <summary>Starts the server on first use.</summary>
    public static string ConnectionString => Given ?? Started.Value;

    // PostgreSQL refuses to run as root.
    private static string[] AsOwner => !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : [];

    private static string? FindBinaries()
    {
        const string Debian = "/usr/lib/postgresql";
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        var versions = Directory.Exists(Debian) ? Directory.GetDirectories(Debian) : [];
        return onPath
            .Concat(versions.OrderByDescending(folder => int.TryParse(Path.GetFileName(folder), out var major) ? major : 0).Select(folder => Path.Combine(folder, "bin")))
            .FirstOrDefault(folder => File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? "initdb.exe" : "initdb")));
    }

    private static string Start()
    {
        var binaries = Binaries ?? throw new InvalidOperationException(Missing);
        var folder = Directory.CreateTempSubdirectory("ormgen-postgres-").FullName;
        var data = Path.Combine(folder, "data");
        string[] control = [.. AsOwner, Path.Combine(binaries, "pg_ctl"), "-D", data, "--wait", "--silent"];
        CleanUpAtExit(folder, [.. control, "--mode=immediate", "stop"]);
        if (AsOwner.Length > 0)
        {
            Run(folder, ["chown", "postgres", folder]);
        }

        var locale = OperatingSystem.IsLinux() ? "C.UTF-8" : "C";
        Run(folder, [.. AsOwner, Path.Combine(binaries, "initdb"), "-D", data, "-U", "postgres", "-A", "trust", "-E", "UTF8", $"--locale={locale}", "--no-sync"]);
        var port = FreePort();
        File.AppendAllLines(Path.Combine(data, "postgresql.conf"),
        [
            $"port = {port}",
            "listen_addresses = '127.0.0.1'",
            "unix_socket_directories = ''",
            "max_connections = 300",
            "fsync = off",
            "timezone = 'UTC'",
        ]);
        Run(folder, [.. control, "--log", Path.Combine(folder, "log"), "start"]);
        return $"Host=127.0.0.1;Port={port};Username=postgres;Database=postgres";
    }

    private static void CleanUpAtExit(string folder, string[] stop)
    {
        if (OperatingSystem.IsWindows())
        {
            AppDomain.CurrentDomain.ProcessExit += (_, _) =>
            {
                Run(folder, stop);
                Directory.Delete(folder, recursive: true);
            };
            return;
        }

        // A test host is often killed before its exit handlers finish, but the pipe to this shell closes however we end.
        const string Script = """trap '' INT HUP; exec >/dev/null 2>&1; read -r _; "$@"; rm -rf "$0" """;
        var watcher = Process.Start(new ProcessStartInfo("sh", ["-c", Script, folder, .. stop]) { RedirectStandardInput = true, WorkingDirectory = "/" })!;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => watcher.StandardInput.Close();
    }

    private static void Run(string folder, string[] command)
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

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
