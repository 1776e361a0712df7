using System.Net.Sockets;

namespace OrmGen.Tests.ScaleOut;

/// <summary>A throwaway PgBouncer in transaction mode, with two connections to a server.</summary>
internal sealed class PgBouncer : IDisposable
{
    private readonly int _port = PostgresTools.FreePort();
    private readonly Action _cleanUp;

    private PgBouncer(PostgresInstance server)
    {
        var folder = PostgresTools.CreateFolder();
        var (settings, pid) = (Path.Combine(folder, "pgbouncer.ini"), Path.Combine(folder, "pid"));
        File.WriteAllText(settings, $"""
            [databases]
            postgres = host=127.0.0.1 port={server.Port} user=postgres
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {_port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 2
            logfile = {folder}/log
            pidfile = {pid}
            """);
        _cleanUp = PostgresTools.CleanUpAtExit(folder, ["sh", "-c", "kill \"$(cat \"$0\")\"", pid]);
        PostgresTools.Run(folder, [.. PostgresTools.AsOwner, Program!, "--daemon", settings]);
    }

    public static string? Program { get; } = $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin".Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "pgbouncer")).FirstOrDefault(File.Exists);

    public string ConnectionString => $"Host=127.0.0.1;Port={_port};Username=postgres;Database=postgres";

    public static async Task<PgBouncer> StartAsync(PostgresInstance server)
    {
        var bouncer = new PgBouncer(server);
        for (var attempt = 0; ; attempt++)
        {
            using var probe = new TcpClient();
            try
            {
                await probe.ConnectAsync("127.0.0.1", bouncer._port);
                return bouncer;
            }
            catch (SocketException) when (attempt < 200)
            {
                await Task.Delay(50);
            }
        }
    }

    public void Dispose() => _cleanUp();
}
