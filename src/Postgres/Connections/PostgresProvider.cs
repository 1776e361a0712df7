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

    public override string Ping => "SELECT 1";

    public override ValueTask<Session> OpenAsync(bool forWrite, CancellationToken cancellationToken) => OpenAsync(TargetSessionAttributes.Primary, cancellationToken);

    public override ValueTask<Session> OpenStandbyAsync(CancellationToken cancellationToken) => OpenAsync(TargetSessionAttributes.PreferStandby, cancellationToken);

    public override string? StatusCodeOf(Exception? error) => (error as PostgresException)?.SqlState;

    public override bool IsStalePlan(Exception? error) => error is PostgresException refusal && PostgresErrors.IsStalePlan(refusal);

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

    private async ValueTask<Session> OpenAsync(TargetSessionAttributes role, CancellationToken cancellationToken)
    {
        var hosts = dataSource as NpgsqlMultiHostDataSource;
        for (var isRetry = false; ; isRetry = true)
        {
            try
            {
                var connection = hosts is null
                    ? await dataSource.OpenConnectionAsync(cancellationToken).ConfigureAwait(false)
                    : await hosts.OpenConnectionAsync(role, cancellationToken).ConfigureAwait(false);
                return new PostgresSession(connection, null, isBorrowed: false);
            }
            catch (NpgsqlException) when (hosts is not null && !isRetry)
            {
                // Npgsql remembers each host's role for seconds, and would overlook a standby that has just been promoted.
                hosts.ClearDatabaseStates();
            }
            catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException)
            {
                throw new ConnectionException($"PostgreSQL could not be reached: {error.Message.TrimEnd('.')}. Check the connection string, and that the server is running.", error);
            }
        }
    }
}
