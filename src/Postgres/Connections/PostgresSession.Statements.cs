using System.Runtime.CompilerServices;
using Npgsql;

namespace OrmGen.Postgres;

// Sends statements and reads their rows. What is thrown here has yet to be translated.
internal sealed partial class PostgresSession
{
    private static readonly Statement Abort = new("SELECT 'OrmGen could not read the result of a write'::integer");

    public ValueTask<long> SendAsync(Statement statement) => SendAsync(new(statement), null, CancellationToken.None);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<NpgsqlDataReader> SendAsync(NpgsqlBatch batch, CancellationToken cancellationToken)
    {
        try
        {
            return await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not (NpgsqlException or OperationCanceledException))
        {
            // The driver has refused a value, after it marked the statements before that one as prepared.
            _hasBrokenPlans = true;
            throw;
        }
    }

    /// <summary>Looks up the types that the text needs and that are not known yet.</summary>
    public Task LearnTypesAsync(string text, CancellationToken cancellationToken)
    {
        if (!provider.Types.MustLearn(text))
        {
            return Task.CompletedTask;
        }

        RequireUsable();
        _isKnownHealthy = false;
        return provider.Types.LearnAsync(text, connection, cancellationToken);
    }

    public NpgsqlCommand Create(Command command, string text)
    {
        RequireUsable();
        (_isKnownHealthy, _isUnused, _isTransactionEmpty) = (false, false, false);
        var driverCommand = SpareCommand.Take(provider.Types.Fill(text), connection);
        if (command.Statement.HasNoTimeout)
        {
            driverCommand.CommandTimeout = 0;
        }

        if (command.ParameterCount > 0)
        {
            Bind(command, driverCommand.Parameters);
        }

        return driverCommand;
    }

    public void Bind(Command command, NpgsqlParameterCollection parameters)
    {
        EncodableText.Require(command, Settings.Encoding);
        command.Bind(new PostgresWriter(parameters));
    }

    public static bool CameFromServer(Exception error) =>
        error is (NpgsqlException and not NpgsqlOperationInProgressException) or OperationCanceledException { InnerException: not null };

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<long> SendAsync(Command command, StatementGuard? guard, CancellationToken cancellationToken)
    {
        // Mending the prepared statements of a borrowed connection would take its owner's too.
        var endsSnapshot = command.EndsLoad && IsBegunWith(TransactionSettings.Snapshot) && !(isBorrowed && Settings.PreparesAutomatically);
        var closing = endsSnapshot ? "ROLLBACK" : guard?.Closing;
        using var batch = closing is null && guard?.Opening is null && !RawKinds.HasAtomicBody(command) ? null : CreateBatch(guard?.Opening, command, closing);
        var driverCommand = batch is null ? Create(command, ReadBack.TextOf(command)) : null;
        using var replication = CommitsItself(command.Statement) ? new ReplicationWatch(connection) : null;
        NpgsqlDataReader? reader = null;

        // Tells a failure of the statement from one in taking its rows, which the server knows nothing of.
        var isPastServer = false;
        long changes;
        try
        {
            reader = batch is null
                ? await driverCommand!.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false)
                : await SendAsync(batch, cancellationToken).ConfigureAwait(false);
            guard?.NoteOpeningSent();
            await using (reader.ConfigureAwait(false))
            {
                var row = new PostgresRowReader(reader);
                isPastServer = true;
                command.Start(row);
                isPastServer = false;
                while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
                {
                    isPastServer = true;
                    command.Deliver(row);
                    isPastServer = false;
                }

                // Only the end of the results says that the statement has committed.
                while (await reader.NextResultAsync(cancellationToken).ConfigureAwait(false))
                {
                }

                (_isKnownHealthy, isPastServer) = (true, true);
                changes = Math.Max(reader.RecordsAffected, 0);
            }
        }
        catch (Exception error) when (CameFromServer(error) && (!isPastServer || error is NpgsqlException))
        {
            guard?.NoteOpeningSent();

            // After an error among the rows, the driver still counts the statement that follows as prepared.
            _hasBrokenPlans |= reader is not null && closing is not null;
            throw;
        }
        catch (Exception error) when (isPastServer && guard is not { CanUndo: true } && ReadBack.IsOnItsOwn(command) && ReadBack.MayWrite(command.Statement))
        {
            await RefuseUnreadWriteAsync(error).ConfigureAwait(false);
            throw;
        }

        replication?.RequireConfirmed();
        if (endsSnapshot)
        {
            _transaction = null;
        }
        else if (driverCommand is not null && !command.Statement.HasNoTimeout && !cancellationToken.IsCancellationRequested)
        {
            // Otherwise a cancellation may still be on its way to this command.
            SpareCommand.Keep(driverCommand);
        }

        return changes;
    }

    private NpgsqlBatch CreateBatch(string? opening, Command command, string? closing)
    {
        _isKnownHealthy = false;
        var statement = new NpgsqlBatchCommand(provider.Types.Fill(ReadBack.TextOf(command)));
        Bind(command, statement.Parameters);
        var batch = new NpgsqlBatch(connection);
        if (command.Statement.HasNoTimeout)
        {
            batch.Timeout = 0;
        }

        if (opening is not null)
        {
            batch.BatchCommands.Add(new(opening));
        }

        // The driver sends each command of a batch as it is.
        if (RawKinds.HasAtomicBody(command))
        {
            SqlTokens.Statements(statement.CommandText).ForEach(text => batch.BatchCommands.Add(new(text)));
        }
        else
        {
            batch.BatchCommands.Add(statement);
        }

        if (closing is not null)
        {
            batch.BatchCommands.Add(new(closing));
        }

        return batch;
    }

    /// <summary>The last resort for a write that had no guard, as when the setter of a generated key throws.</summary>
    private async Task RefuseUnreadWriteAsync(Exception error)
    {
        if (!IsInTransaction)
        {
            throw new UnknownOutcomeException($"The write has run, but its result could not be read: {error.Message} Check the data before repeating it.", error);
        }

        // Only a failed statement keeps the owner of a borrowed transaction from committing it too.
        try
        {
            await SendAsync(Abort).ConfigureAwait(false);
        }
        catch (Exception expected) when (expected is NpgsqlException or OrmGenException)
        {
            // The caller gets the error that led here.
        }
    }
}
