using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>Opens connections and sets them up.</summary>
internal sealed class Connector(SqliteProvider provider, SqliteSettings settings)
{
    /// <summary>SQLITE_DBCONFIG_DQS_DML and SQLITE_DBCONFIG_DQS_DDL.</summary>
    private static readonly int[] QuotedStringOptions = [1013, 1014];

    public async ValueTask<SqliteSession> ConnectAsync(CancellationToken cancellationToken)
    {
        var connection = new SqliteConnection(settings.ForDriver);
        SqliteSession? session = null;
        try
        {
            SqliteBuild.RequireFit();
            connection.Open();
            session = new(provider, connection, isBorrowed: false);
            await SetUpAsync(session, connection, cancellationToken).ConfigureAwait(false);
            return session;
        }
        catch (Exception error)
        {
            var file = connection.DataSource;
            session?.Close();
            connection.Dispose();
            if (error is TransactionConflictException or OperationCanceledException || (error as SqliteException ?? error.InnerException) is not SqliteException cause)
            {
                throw;
            }

            var message = $"The SQLite database \"{file}\" could not be opened. {cause.Message}";
            throw cause.SqliteErrorCode is raw.SQLITE_FULL or raw.SQLITE_CORRUPT
                ? new DatabaseException(message, cause)
                : new ConnectionException($"{message} Check the path, its folder's permissions, and any Password, onConnection or onOpen SQL.", cause);
        }
    }

    /// <summary>Unlike the driver, this waits for a lock without a thread, and can be cancelled.</summary>
    private static async ValueTask RunAsync(SqliteSession session, string sql, CancellationToken cancellationToken)
    {
        var (script, command) = (new ScriptReader(sql), new Command(new(sql)));
        while (script.HasMore)
        {
            _ = TryRunNext() ?? await session.WaitAsync(TryRunNext, cancellationToken).ConfigureAwait(false);
        }

        long? TryRunNext()
        {
            using var statement = session.Runner.Compile(command.Statement, script, out var length);
            var changes = statement is null ? null : session.Runner.Run(statement, command, cancellationToken);
            script.Skip(changes is null ? 0 : length);
            return changes;
        }
    }

    private async ValueTask SetUpAsync(SqliteSession session, SqliteConnection connection, CancellationToken cancellationToken)
    {
        var runner = session.Runner;
        var isNew = settings.HasFile && !session.IsReadOnlyFile && new FileInfo(connection.DataSource) is { Exists: false } or { Length: 0 };
        foreach (var option in QuotedStringOptions)
        {
            // Many builds take the quoted name of a missing column for a string.
            raw.sqlite3_db_config(runner.Handle, option, 0, out _);
        }

        if (settings.Password.Length > 0)
        {
            SetKey(runner);
        }

        settings.OnConnection?.Invoke(connection);
        if (connection.Handle != runner.Handle || !runner.IsAutocommit)
        {
            throw new InvalidQueryException("The onConnection callback has closed its connection or left a transaction open. Leave the connection open, and commit.");
        }

        if (settings.OnOpen is not null)
        {
            await RunAsync(session, settings.OnOpen, cancellationToken).ConfigureAwait(false);
        }

        if (!runner.IsAutocommit)
        {
            throw new InvalidQueryException("The onOpen SQL leaves a transaction open, which would swallow every write. End it with COMMIT.");
        }

        // A wrong key shows at the first read. That comes after onOpen, which may choose the cipher's settings.
        if (settings.Password.Length > 0)
        {
            await RunAsync(session, provider.Ping, cancellationToken).ConfigureAwait(false);
        }

        if (isNew && settings.OnOpen?.Contains("journal_mode", StringComparison.OrdinalIgnoreCase) != true)
        {
            await RunAsync(session, "PRAGMA journal_mode = WAL", cancellationToken).ConfigureAwait(false);
        }

        foreach (var pragma in session.OpenedWith.Values)
        {
            await RunAsync(session, pragma, cancellationToken).ConfigureAwait(false);
        }
    }

    private void SetKey(StatementRunner runner)
    {
        // SQLite ignores a pragma that it does not know. A build that takes the key answers "ok".
        if (runner.Ask($"PRAGMA key = '{settings.Password.Replace("'", "''", StringComparison.Ordinal)}'") != "ok")
        {
            throw new ConnectionException(
                $"The connection string has a Password, but {SqliteBuild.Name} cannot encrypt this database. Supply a build that can, such as SQLCipher, or remove the Password.", null);
        }
    }
}
