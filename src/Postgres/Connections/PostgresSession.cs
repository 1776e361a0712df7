using System.Data;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>One connection, and its transaction if it has one.</summary>
internal sealed class PostgresSession(NpgsqlConnection connection, NpgsqlTransaction? transaction, bool isBorrowed) : Session
{
    private static readonly Statement ReadOnly = new("SET TRANSACTION READ ONLY");
    private static readonly Statement DeferConstraints = new("SET CONSTRAINTS ALL DEFERRED");

    private NpgsqlTransaction? _transaction = transaction;

    public NpgsqlConnection Connection => connection;

    public bool IsInTransaction => _transaction is not null;

    private bool IsLost => !connection.FullState.HasFlag(ConnectionState.Open);

    public override async ValueTask<long> ExecuteAsync(Command command, CancellationToken cancellationToken)
    {
        for (var isRetry = false; ; isRetry = true)
        {
            using var driverCommand = Create(command, command.Statement.Text);
            try
            {
                var reader = await driverCommand.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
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

                    return Math.Max(reader.RecordsAffected, 0);
                }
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

        _transaction = await connection.BeginTransactionAsync(settings.Isolation, cancellationToken).ConfigureAwait(false);

        // OrmGen's own snapshots hold nothing but reads, so they can save the round trip.
        if (settings.ReadOnly && !ReferenceEquals(settings, TransactionSettings.Snapshot))
        {
            await ExecuteAsync(new(ReadOnly), cancellationToken).ConfigureAwait(false);
        }
    }

    public override async ValueTask DeferConstraintsAsync(CancellationToken cancellationToken) =>
        await ExecuteAsync(new(DeferConstraints), cancellationToken).ConfigureAwait(false);

    public override async ValueTask CommitAsync()
    {
        var ending = _transaction!;
        try
        {
            RequireUsable();
            await ending.CommitAsync().ConfigureAwait(false);
        }
        catch (Exception error) when (error is not OrmGenException)
        {
            // Only an error from a server that is still there says that the commit did not happen.
            throw error is PostgresException refusal && !IsLost ? PostgresErrors.Translate(refusal, null) : new UnknownOutcomeException(error);
        }
        finally
        {
            _transaction = null;
        }
    }

    public override async ValueTask RollbackAsync()
    {
        var ending = _transaction;
        _transaction = null;
        try
        {
            await (ending is null || IsLost ? Task.CompletedTask : ending.RollbackAsync()).ConfigureAwait(false);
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
        var driverCommand = new NpgsqlCommand(text, connection);
        if (command.ParameterCount > 0)
        {
            command.Bind(new ParameterWriter(driverCommand.Parameters));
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
            NpgsqlException { InnerException: TimeoutException } => PostgresErrors.TimedOut(error, statement.Model),
            _ when IsLost => Lost(error),
            PostgresException refusal => PostgresErrors.Translate(refusal, statement.Model),
            NpgsqlException => new DatabaseException($"A statement failed: {error.Message}", error),
            _ => null,
        };
    }

    private static ConnectionException Lost(Exception? error) =>
        new("The connection to PostgreSQL was lost, and with it any transaction on it. Nothing was committed, so the work can be run again.", error);

    private void RequireUsable()
    {
        if (IsLost)
        {
            throw Lost(null);
        }

        if (isBorrowed && _transaction is not null && !IsRunning(_transaction))
        {
            throw new TransactionStateException("The shared transaction has ended. Call With again with the next one.");
        }
    }

    private static bool IsRunning(NpgsqlTransaction shared)
    {
        try
        {
            // Npgsql tells that a transaction has ended only by refusing its members.
            _ = shared.IsolationLevel;
            return true;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }
}
