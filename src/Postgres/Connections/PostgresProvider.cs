using System.Data.Common;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Takes connections from Npgsql's pool.</summary>
internal sealed class PostgresProvider(NpgsqlDataSource dataSource, bool ownsDataSource) : Provider
{
    public override SqlDialect Dialect => PostgresDialect.Instance;

    public override TimeSpan Timeout { get; } = new NpgsqlConnectionStringBuilder(dataSource.ConnectionString).CommandTimeout is > 0 and var seconds
        ? TimeSpan.FromSeconds(seconds)
        : System.Threading.Timeout.InfiniteTimeSpan;

    public override async ValueTask<Session> OpenAsync(bool forWrite, CancellationToken cancellationToken)
    {
        try
        {
            return new PostgresSession(await dataSource.OpenConnectionAsync(cancellationToken).ConfigureAwait(false), null, isBorrowed: false);
        }
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException)
        {
            throw new ConnectionException($"PostgreSQL could not be reached: {error.Message.TrimEnd('.')}. Check the connection string, and that the server is running.", error);
        }
    }

    public override Session Borrow(DbConnection connection, DbTransaction? transaction) => connection is NpgsqlConnection npgsql
        ? new PostgresSession(npgsql, (NpgsqlTransaction?)transaction, isBorrowed: true)
        : throw new ArgumentException($"This database uses PostgreSQL, so it needs an NpgsqlConnection, not a {connection.GetType().Name}.", nameof(connection));

    public override ValueTask DisposeAsync() => ownsDataSource ? dataSource.DisposeAsync() : default;

    public override void Dispose()
    {
        if (ownsDataSource)
        {
            dataSource.Dispose();
        }
    }
}
