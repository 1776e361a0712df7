namespace OrmGen;

public sealed partial class DatabaseTransaction : IExecutor
{
    /// <summary>Held by whoever is using the connection: a statement, or a savepoint for as long as it is open.</summary>
    private readonly SemaphoreSlim _turn = new(0, 1);
    private RowStream? _stream;

    ValueTask<long> IExecutor.ExecuteAsync(Command command, CancellationToken cancellationToken) => ExecuteAsync(command, cancellationToken);

    internal ValueTask<long> ExecuteAsync(Command command, CancellationToken cancellationToken) => ExecuteAsync(command, null, cancellationToken);

    internal ValueTask<long> ExecuteAsync(Command command, RowStream? caller, CancellationToken cancellationToken) =>
        RunAsync(Allowed(command), static (session, command, token) => session.ExecuteAsync(command, token), caller, cancellationToken);

    internal ValueTask<long> InsertManyAsync(InsertCommand command, CancellationToken cancellationToken) =>
        RunAsync(Allowed(command), static (session, command, token) => session.InsertManyAsync(command, token), null, cancellationToken);

    internal ValueTask<RowStream> OpenStreamAsync(Command command, CancellationToken cancellationToken) => RunAsync(
        command,
        async (session, command, token) => _stream = new(this, await session.OpenCursorAsync(command, token).ConfigureAwait(false)),
        null,
        cancellationToken);

    internal async ValueTask EndStreamAsync(RowStream stream)
    {
        await _turn.WaitAsync().ConfigureAwait(false);
        try
        {
            if (_stream == stream)
            {
                await CloseStreamAsync().ConfigureAwait(false);
            }
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Uses the connection when it is this caller's turn. <paramref name="caller"/> is the open stream, if it is the one asking.</summary>
    internal async ValueTask<T> RunAsync<TState, T>(TState state, Func<Session, TState, CancellationToken, ValueTask<T>> run, RowStream? caller, CancellationToken cancellationToken)
    {
        await TakeTurnAsync(caller, null, cancellationToken).ConfigureAwait(false);
        try
        {
            return await run(_session, state, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (error is DatabaseException or OperationCanceledException && IsOpenInEngine)
        {
            // PostgreSQL has now aborted the transaction. SQLite would carry on, so it is made to agree.
            _failure ??= error;
            throw;
        }
        finally
        {
            _turn.Release();
        }
    }

    private TCommand Allowed<TCommand>(TCommand command)
        where TCommand : Command => command.Statement.Writes && IsReadOnly
        ? throw new TransactionStateException($"{command.Statement.Model?.Name ?? "The database"} cannot be written in a read-only transaction. Begin it without ReadOnly.")
        : command;

    private async ValueTask<Session> LendAsync(DatabaseTransaction child, CancellationToken cancellationToken)
    {
        await TakeTurnAsync(null, () => _child = child, cancellationToken).ConfigureAwait(false);
        return _session;
    }

    /// <summary>Waits for the turn and checks that the transaction can go on. <paramref name="claim"/> runs before it can start to end.</summary>
    private async ValueTask TakeTurnAsync(RowStream? caller, Action? claim, CancellationToken cancellationToken)
    {
        Core.RequireNoTransactionScope();
        for (var seen = _child; !await _turn.WaitAsync(Core.Provider.Timeout, cancellationToken).ConfigureAwait(false); seen = _child)
        {
            // A statement has a timeout of its own, but a forgotten savepoint would never give the turn back.
            if (seen is not null && seen == _child)
            {
                throw new TransactionStateException("A call waited too long for a nested transaction to end. Commit or dispose it, or make the call inside it.");
            }
        }

        try
        {
            lock (_sync)
            {
                RequireOpen();
                RequireUsable(caller);
                claim?.Invoke();
            }
        }
        catch
        {
            _turn.Release();
            throw;
        }
    }

    private void RequireUsable(RowStream? caller)
    {
        if (_failure is not null)
        {
            throw TransactionStateException.AfterFailure(_failure);
        }

        if (_stream != caller)
        {
            throw new TransactionStateException("A stream is open in this transaction and holds its connection. Finish the loop first, or read the rows with FindAllAsync.");
        }
    }

    private async ValueTask CloseStreamAsync()
    {
        if (_stream is not { } stream)
        {
            return;
        }

        _stream = null;
        try
        {
            await stream.Cursor.DisposeAsync().ConfigureAwait(false);
        }
        catch (OrmGenException error) when (IsOpenInEngine)
        {
            _failure ??= error;
        }
    }
}
