using System.Data;
using System.Runtime.CompilerServices;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>One connection, and its transaction if it has one.</summary>
internal sealed class PostgresSession(NpgsqlConnection connection, NpgsqlTransaction? transaction, bool isBorrowed) : Session
{
    private static readonly Statement ReadOnly = new("SET TRANSACTION READ ONLY");
    private static readonly Statement DeferConstraints = new("SET CONSTRAINTS ALL DEFERRED");
    private static readonly Statement Probe = new("SELECT 1");

    private NpgsqlTransaction? _transaction = transaction;

    /// <summary>Whether the transaction is one of OrmGen's own snapshots, which hold nothing but the reads of one load.</summary>
    private bool _isSnapshot;

    /// <summary>False until a statement is seen to finish, since Npgsql swallows some errors of a reader that is closed early.</summary>
    private bool _isKnownHealthy = true;

    public NpgsqlConnection Connection => connection;

    public override ServerInfo Server => new("postgresql", connection.Database, connection.Host, connection.Port);

    public bool IsInTransaction => _transaction is not null;

    public override bool IsLost => !connection.FullState.HasFlag(ConnectionState.Open);

    public override Task ReloadTypesAsync(CancellationToken cancellationToken) => connection.ReloadTypesAsync(cancellationToken);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<long> ExecuteAsync(Command command, CancellationToken cancellationToken)
    {
        for (var isRetry = false; ; isRetry = true)
        {
            using var lastRead = command.EndsLoad && _isSnapshot && IsInTransaction ? WithRollback(command) : null;
            var driverCommand = lastRead is null ? Create(command, command.Statement.Text) : null;
            using var replication = !IsInTransaction && (command.Statement.Writes || command.Statement.IsRaw) ? new ReplicationWatch(connection) : null;
            try
            {
                long changes;
                var reader = await (lastRead?.ExecuteReaderAsync(cancellationToken) ?? driverCommand!.ExecuteReaderAsync(cancellationToken)).ConfigureAwait(false);
                await using (reader.ConfigureAwait(false))
                {
                    var row = new PostgresRowReader(reader);
                    command.Start(row);
                    while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
                    {
                        command.Deliver(row);
                    }

                    // Only the end of the results says that the statement has committed.
                    while (await reader.NextResultAsync(cancellationToken).ConfigureAwait(false))
                    {
                    }

                    _isKnownHealthy = true;
                    replication?.RequireConfirmed();
                    changes = Math.Max(reader.RecordsAffected, 0);
                }

                if (driverCommand is null)
                {
                    _transaction = null;
                }
                else if (!command.Statement.HasNoTimeout && !cancellationToken.IsCancellationRequested)
                {
                    // Otherwise a cancellation may still be on its way to this command.
                    SpareCommand.Keep(driverCommand);
                }

                return changes;
            }
            catch (PostgresException error) when (!isRetry && !IsInTransaction && PostgresErrors.IsStalePlan(error))
            {
                // The statement was prepared before a column's type changed. It did not run, and is prepared afresh now.
            }
            catch (Exception error) when (Translate(error, command.Statement) is { } translated)
            {
                throw translated;
            }
        }
    }

    public override async ValueTask<long> InsertManyAsync(InsertCommand command, CancellationToken cancellationToken)
    {
        RequireUsable();
        try
        {
            return await BulkInserter.RunAsync(connection, command, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (Translate(error, command.Statement) is { } translated)
        {
            throw translated;
        }
    }

    public override ValueTask<Cursor> OpenCursorAsync(Command command, bool interleaved, CancellationToken cancellationToken) =>
        new(interleaved ? new ServerCursor(this, command) : new ReaderCursor(this, command));

    public override async ValueTask BeginAsync(TransactionSettings settings, CancellationToken cancellationToken)
    {
        RequireUsable();
        try
        {
            _transaction = await connection.BeginTransactionAsync(settings.Isolation, cancellationToken).ConfigureAwait(false);
        }
        catch (InvalidOperationException error) when (isBorrowed)
        {
            throw TransactionStateException.ConnectionIsTaken(error);
        }

        // A snapshot cannot be given a write, so it saves the round trip.
        _isSnapshot = ReferenceEquals(settings, TransactionSettings.Snapshot);
        if (settings.ReadOnly && !_isSnapshot)
        {
            await ExecuteAsync(new(ReadOnly), cancellationToken).ConfigureAwait(false);
        }
    }

    public override async ValueTask DeferConstraintsAsync(CancellationToken cancellationToken) =>
        await ExecuteAsync(new(DeferConstraints), cancellationToken).ConfigureAwait(false);

    public override async ValueTask CommitAsync()
    {
        await RequireCommittableAsync().ConfigureAwait(false);
        var ending = _transaction!;
        using var replication = new ReplicationWatch(connection);
        try
        {
            await ending.CommitAsync().ConfigureAwait(false);
        }
        catch (Exception error)
        {
            // Only an error from a server that is still there says that the commit did not happen.
            throw error is PostgresException refusal && !IsLost ? PostgresErrors.Translate(refusal, null) : new UnknownOutcomeException(error);
        }
        finally
        {
            _transaction = null;
        }

        replication.RequireConfirmed();
    }

    public override async ValueTask RollbackAsync()
    {
        var ending = _transaction;
        _transaction = null;
        try
        {
            await (ending is null || IsLost || !IsRunning(ending) ? Task.CompletedTask : ending.RollbackAsync()).ConfigureAwait(false);
        }
        catch (Exception error) when (error is NpgsqlException or InvalidOperationException)
        {
            await connection.CloseAsync().ConfigureAwait(false);
        }
    }

    public override ValueTask DisposeAsync() => isBorrowed ? default : connection.DisposeAsync();

    public NpgsqlCommand Create(Command command, string text)
    {
        RequireUsable();
        _isKnownHealthy = false;
        var driverCommand = SpareCommand.Take(text, connection);
        if (command.Statement.HasNoTimeout)
        {
            driverCommand.CommandTimeout = 0;
        }

        if (command.ParameterCount > 0)
        {
            command.Bind(new PostgresWriter(driverCommand.Parameters));
        }

        return driverCommand;
    }

    /// <summary>The exception to throw in place of one from the driver; null to let it through.</summary>
    public Exception? Translate(Exception error, Statement statement)
    {
        var mayHaveCommitted = !IsInTransaction && (statement.Writes || statement.IsRaw);
        return error switch
        {
            OrmGenException => null,
            _ when IsLost && mayHaveCommitted => new UnknownOutcomeException(error),
            OperationCanceledException => null,
            NpgsqlException { InnerException: TimeoutException } => CommandTimeoutException.On(statement.Model, error),
            _ when IsLost => Lost(error),
            PostgresException refusal => PostgresErrors.Translate(refusal, statement.Model),
            NpgsqlException => new DatabaseException($"A statement failed: {error.Message}", error),
            _ => null,
        };
    }

    private static ConnectionException Lost(Exception? error) =>
        new("The connection to PostgreSQL was lost, and with it any transaction on it. Nothing was committed, so the work can be run again.", error);

    private NpgsqlBatch WithRollback(Command command)
    {
        RequireUsable();
        var read = new NpgsqlBatchCommand(command.Statement.Text);
        command.Bind(new PostgresWriter(read.Parameters));
        return new(connection) { BatchCommands = { read, new("ROLLBACK") } };
    }

    // PostgreSQL answers the COMMIT of an aborted transaction by rolling back, and Npgsql reports that as success.
    private async ValueTask RequireCommittableAsync()
    {
        try
        {
            RequireUsable();
            if (isBorrowed || !_isKnownHealthy)
            {
                await ExecuteAsync(new(Probe), CancellationToken.None).ConfigureAwait(false);
            }
        }
        catch
        {
            await RollbackAsync().ConfigureAwait(false);
            throw;
        }
    }

    private void RequireUsable()
    {
        if (IsLost)
        {
            throw Lost(null);
        }

        if (_transaction is not null && !IsRunning(_transaction))
        {
            throw TransactionStateException.EndedElsewhere();
        }
    }

    private static bool IsRunning(NpgsqlTransaction candidate)
    {
        try
        {
            // Npgsql tells that a transaction has ended only by refusing its members.
            _ = candidate.IsolationLevel;
            return true;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }
}
