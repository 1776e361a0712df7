using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Notices a commit whose wait for a synchronous standby was cut short, which PostgreSQL reports as a success with a warning.</summary>
internal sealed class ReplicationWatch : IDisposable
{
    private readonly NpgsqlConnection _connection;
    private readonly NoticeEventHandler _listener;
    private string? _warning;

    public ReplicationWatch(NpgsqlConnection connection)
    {
        (_connection, _listener) = (connection, Listen);
        connection.Notice += _listener;
    }

    public void RequireConfirmed()
    {
        if (_warning is not null)
        {
            throw new UnknownOutcomeException(
                "The primary has committed the write, but no synchronous standby confirmed it in time, so a failover could lose it. Check the standbys, and the data before repeating it.",
                new NpgsqlException(_warning));
        }
    }

    public void Dispose() => _connection.Notice -= _listener;

    // The text is in the server's language, but the name of the routine is not.
    private void Listen(object sender, NpgsqlNoticeEventArgs raised) => _warning ??= raised.Notice.Routine == "SyncRepWaitForLSN" ? raised.Notice.MessageText : null;
}
