using System.Runtime.CompilerServices;
using Npgsql;

namespace OrmGen.Postgres;

// Gives each statement its outcome: undoes it if its call fails, and runs it again if it only failed to start.
internal sealed partial class PostgresSession
{
    private bool _isUnused = true;
    private bool _isTransactionEmpty;

    /// <summary>Whether the driver may count a statement as prepared that the server does not have.</summary>
    private bool _hasBrokenPlans;

    /// <summary>What a statement that is about to run could be repeated in, with nothing lost.</summary>
    public (bool NewConnection, bool NewTransaction) Repeatable => (_isUnused && !isBorrowed, IsInTransaction && _isTransactionEmpty);

    public override ValueTask<long> ExecuteAsync(Command command, CancellationToken cancellationToken) => RunAsync(command, isBulk: false, cancellationToken);

    public override ValueTask<long> InsertManyAsync(InsertCommand command, CancellationToken cancellationToken) => RunAsync(command, isBulk: true, cancellationToken);

    /// <summary>Gets ready to run a statement again that never started, or returns false.</summary>
    public async ValueTask<bool> TryRecoverAsync(
        Exception error, (bool NewConnection, bool NewTransaction) repeatable, bool wasUndone, CancellationToken cancellationToken)
    {
        var needsConnection = PostgresErrors.IsIdleTimeout(error) && repeatable.NewConnection && !Settings.IsMultiplexed;
        var needsTransaction = IsInTransaction && !wasUndone;
        if (!(needsConnection || PostgresErrors.IsStalePlan(error)) || (needsTransaction && !repeatable.NewTransaction))
        {
            return false;
        }

        _hasBrokenPlans |= PostgresErrors.IsMissingPlan(error);
        if (needsTransaction)
        {
            await RollbackAsync().ConfigureAwait(false);
        }

        if (needsConnection)
        {
            await ReconnectAsync(cancellationToken).ConfigureAwait(false);
        }

        MendPreparedStatements();
        if (needsTransaction)
        {
            await BeginAsync(_begunWith!, CancellationToken.None).ConfigureAwait(false);
        }

        return true;
    }

    /// <summary>Whether the statement may store something, with no transaction to hold that back.</summary>
    public bool CommitsItself(Statement statement) => !IsInTransaction && (statement.Writes || statement.IsRaw);

    /// <summary>The exception to throw in place of one from the driver; null to let it through.</summary>
    public Exception? Translate(Exception error, Statement statement, bool mayHaveCommitted)
    {
        _hasBrokenPlans |= PostgresErrors.IsMissingPlan(error);
        if (PostgresErrors.IsStalePlan(error) && !isBorrowed)
        {
            // Otherwise a retry would meet the same stale statement on each connection of the pool in turn.
            provider.RenewConnections();
        }

        return PostgresErrors.Translate(error, statement.Model, IsLost, mayHaveCommitted);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<long> RunAsync(Command command, bool isBulk, CancellationToken cancellationToken)
    {
        var needsRow = !isBulk && command.NeedsRow;
        provider.Diversions.NoteBefore(command.Statement);
        if (needsRow && !provider.Diversions.Knows(command.Statement.Model!))
        {
            await LearnDiversionsAsync(command.Statement.Model!, cancellationToken).ConfigureAwait(false);
        }

        for (var isRetry = false; ; isRetry = true)
        {
            RequireUsable();
            var repeatable = Repeatable;
            var guard = await GuardAsync(command, isBulk, cancellationToken).ConfigureAwait(false);
            (_isUnused, _isTransactionEmpty) = (false, false);
            try
            {
                if (guard is not null && (isBulk || RawKinds.IsScript(command.Statement)))
                {
                    await guard.OpenAsync().ConfigureAwait(false);
                }

                await LearnTypesAsync(isBulk ? command.Statement.Text : ReadBack.TextOf(command), cancellationToken).ConfigureAwait(false);
                var changes = isBulk
                    ? await BulkInserter.RunAsync(this, (InsertCommand)command, cancellationToken).ConfigureAwait(false)
                    : await SendAsync(command, guard, cancellationToken).ConfigureAwait(false);
                if (needsRow && changes == 0)
                {
                    await UndoMissAsync(command, guard).ConfigureAwait(false);
                }
                else if (guard is not null)
                {
                    await guard.KeepAsync().ConfigureAwait(false);
                }

                return changes;
            }
            catch (Exception error)
            {
                var wasUndone = guard is not null && await guard.UndoAsync(error).ConfigureAwait(false);
                if (!isRetry && await TryRecoverAsync(error, repeatable, wasUndone, cancellationToken).ConfigureAwait(false))
                {
                    continue;
                }

                var translated = Translate(error, command.Statement, mayHaveCommitted: guard?.IsCommitting ?? CommitsItself(command.Statement));
                MendPreparedStatements();
                if (translated is null)
                {
                    throw;
                }

                throw translated;
            }
        }
    }

    private async Task LearnDiversionsAsync(ModelMapping model, CancellationToken cancellationToken)
    {
        // The question leaves nothing behind that would keep the write from being repeated.
        var (question, before) = (Diversions.Ask(model), (_isUnused, _isTransactionEmpty));
        await RunAsync(question, isBulk: false, cancellationToken).ConfigureAwait(false);
        (_isUnused, _isTransactionEmpty) = before;
        provider.Diversions.Learn(model, question.Value);
    }

    /// <summary>Takes back whatever was stored in place of a row that the call needs.</summary>
    private async Task UndoMissAsync(Command command, StatementGuard? guard)
    {
        if (guard is { CanUndo: true })
        {
            await guard.UndoAsync(null).ConfigureAwait(false);
        }
        else if (command is InsertCommand { Plan.Kind: { Model: var model, Conflict: var conflict } } && (conflict is null || ReadBack.IsOnItsOwn(command)))
        {
            // Only an upsert at a boundary can miss by itself, so another program has added a trigger since we asked.
            provider.Diversions.Suspect(model);
            var error = new DatabaseException($"A new trigger or rule kept a {model.Name} out of table \"{model.Table}\", and may have stored it elsewhere.", null);
            await RefuseUnreadWriteAsync(error).ConfigureAwait(false);
            throw error;
        }
    }

    private ValueTask<StatementGuard?> GuardAsync(Command command, bool isBulk, CancellationToken cancellationToken)
    {
        var statement = command.Statement;

        // A bulk write has a transaction or savepoint of its own.
        var mustUndo = !isBulk && ReadBack.MayFailAfterWriting(command)
            && (IsInTransaction || !statement.IsRaw || RawKinds.Of(statement) != RawKind.Procedure);
        mustUndo |= !isBulk && command.NeedsRow && provider.Diversions.MayDivert(command);

        // The driver stops a multiplexed statement only inside a transaction.
        var mustHold = Settings.IsMultiplexed && cancellationToken.CanBeCanceled && !IsInTransaction
            && (!statement.IsRaw || RawKinds.Of(statement) is RawKind.Read or RawKind.Query or RawKind.Write);

        // The application cannot give retries to a transaction that it does not know about.
        var mayBeStale = Settings.PreparesAutomatically && IsBegunWith(TransactionSettings.Implicit) && !_isTransactionEmpty
            && statement.Results.Length > 0;
        if (mustUndo || mustHold || (mayBeStale && (isBulk || isBorrowed)))
        {
            return StartGuardAsync(cancellationToken);
        }

        return new(mayBeStale ? StatementGuard.ForStalePlan(this) : null);
    }

    private async ValueTask<StatementGuard?> StartGuardAsync(CancellationToken cancellationToken) =>
        await StatementGuard.StartAsync(this, cancellationToken).ConfigureAwait(false);

    private async Task ReconnectAsync(CancellationToken cancellationToken)
    {
        provider.RenewConnections();
        try
        {
            await connection.CloseAsync().ConfigureAwait(false);
            await connection.OpenAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException)
        {
            throw PostgresErrors.NotOpened(error);
        }
    }

    private void MendPreparedStatements()
    {
        if (!_hasBrokenPlans || !Settings.PreparesAutomatically || Settings.IsMultiplexed || IsLost)
        {
            return;
        }

        try
        {
            connection.UnprepareAll();
            _hasBrokenPlans = false;
        }
        catch (NpgsqlException)
        {
            // An aborted transaction refuses it, so it is tried again after the rollback.
        }
    }
}
