using static OrmGen.Tests.Support.PostgresTools;

namespace OrmGen.Tests.Support;

/// <summary>A throwaway PostgreSQL server on a free loopback port. This file depends on no test framework, so that other projects can link it.</summary>
internal sealed class PostgresInstance : IDisposable
{
    private readonly string _folder = CreateFolder();
    private readonly Action _cleanUp;

    private PostgresInstance() => _cleanUp = CleanUpAtExit(_folder, Control("--mode=immediate", "stop"));

    public int Port { get; } = FreePort();

    public string Data => Path.Combine(_folder, "data");

    public string ConnectionString => $"Host=127.0.0.1;Port={Port};Username=postgres;Database=postgres";

    public static PostgresInstance Create()
    {
        var server = new PostgresInstance();
        var locale = OperatingSystem.IsLinux() ? "C.UTF-8" : "C";
        Run(server._folder, Command("initdb", "-D", server.Data, "-U", "postgres", "-A", "trust", "-E", "UTF8", $"--locale={locale}", "--no-sync"));
        return server;
    }

    /// <summary>A copy of this server that follows it by streaming replication once it is started.</summary>
    public PostgresInstance CreateStandby()
    {
        var standby = new PostgresInstance();
        Run(standby._folder, Command("pg_basebackup", "-d", $"host=127.0.0.1 port={Port} user=postgres", "-D", standby.Data, "--write-recovery-conf", "--checkpoint=fast", "--no-sync"));
        return standby;
    }

    public PostgresInstance Start(params string[] settings)
    {
        File.AppendAllLines(
            Path.Combine(Data, "postgresql.conf"),
            [$"port = {Port}", "listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", "max_connections = 300", "fsync = off", "timezone = 'UTC'", .. settings]);
        Run(_folder, Control("--log", Path.Combine(_folder, "log"), "start"));
        return this;
    }

    /// <summary>Stops the server as a crash would.</summary>
    public void Crash() => Run(_folder, Control("--mode=immediate", "stop"));

    public void Promote() => Run(_folder, Control("promote"));

    public void Dispose() => _cleanUp();

    private string[] Control(params string[] arguments) => Command("pg_ctl", ["-D", Data, "--wait", "--silent", .. arguments]);
}
