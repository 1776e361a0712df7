namespace OrmGen;

public sealed partial class DatabaseTransaction
{
    // Savepoints nest strictly, and an inner one hides an outer one of the same name.
    private static readonly Statement Savepoint = new("SAVEPOINT ormgen");
    private static readonly Statement ReleaseSavepoint = new("RELEASE SAVEPOINT ormgen");
    private static readonly Statement RollbackToSavepoint = new("ROLLBACK TO SAVEPOINT ormgen");

    private readonly TaskCompletionSource _begun = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _keepsSession;

    /// <summary>Ends what <see cref="Over"/> began, so that no view of it can reach the session, which stays open.</summary>
    internal ValueTask LetGoAsync()
    {
        _keepsSession = true;
        return RollbackCoreAsync();
    }

    private async Task<DatabaseTransaction> BeginAsync(Database database, Access access, CancellationToken cancellationToken)
    {
        try
        {
            CheckIsolation();
            _session = _parent is null
                ? await database.OpenAsync(access, cancellationToken).ConfigureAwait(false)
                : await _parent.LendAsync(this, cancellationToken).ConfigureAwait(false);
            await BeginInEngineAsync(cancellationToken).ConfigureAwait(false);
            _phase = Phase.Open;
            return this;
        }
        catch
        {
            _phase = Phase.NeverBegun;
            throw;
        }
        finally
        {
            _turn.Release();
            _begun.SetResult();
        }
    }

    private async Task BeginInEngineAsync(CancellationToken cancellationToken)
    {
        var hasSavepoint = false;
        try
        {
            if (_role == Role.Transaction)
            {
                await _session.BeginAsync(_settings, cancellationToken).ConfigureAwait(false);
            }
            else if (_role == Role.Savepoint)
            {
                await _session.ExecuteAsync(new(Savepoint), CancellationToken.None).ConfigureAwait(false);
                hasSavepoint = true;
            }

            if (_settings.DeferConstraints)
            {
                await _session.DeferConstraintsAsync(CancellationToken.None).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (_role == Role.Savepoint && !hasSavepoint)
        {
            // Rolling back now would undo the enclosing savepoint, which has the same name.
            _parent!._failure ??= error;
            await GiveBackSessionAsync().ConfigureAwait(false);
            throw;
        }
        catch
        {
            await UndoInEngineAsync().ConfigureAwait(false);
            await GiveBackSessionAsync().ConfigureAwait(false);
            throw;
        }
    }

    private async Task CommitCoreAsync(bool hasOpenSavepoint, CancellationToken cancellationToken)
    {
        try
        {
            if (hasOpenSavepoint)
            {
                throw new TransactionStateException("A nested transaction is still open, so this one was rolled back. Commit or dispose the inner one first.");
            }

            await TakeTurnAsync(null, () => _phase = Phase.Ending, cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            await RollbackCoreAsync().ConfigureAwait(false);
            throw;
        }

        try
        {
            await CommitInEngineAsync().ConfigureAwait(false);
        }
        catch
        {
            await FinishAsync(Phase.RolledBack).ConfigureAwait(false);
            throw;
        }

        await FinishAsync(Phase.Committed).ConfigureAwait(false);
        if (_role == Role.Transaction && _afterCommit is not null)
        {
            await AfterCommitException.RunAsync(_afterCommit).ConfigureAwait(false);
        }
    }

    private async Task CommitInEngineAsync()
    {
        if (_role == Role.Transaction)
        {
            await _session.CommitAsync().ConfigureAwait(false);
            return;
        }

        try
        {
            await _session.ExecuteAsync(new(ReleaseSavepoint), CancellationToken.None).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            _parent!._failure ??= error;
            throw;
        }

        lock (_parent!._sync)
        {
            (_parent._afterCommit ??= []).AddRange(_afterCommit ?? []);
        }
    }

    private async ValueTask RollbackCoreAsync()
    {
        DatabaseTransaction? child;
        lock (_sync)
        {
            if (_phase != Phase.Open)
            {
                return;
            }

            (_phase, child) = (Phase.Ending, _child);
        }

        if (child is not null)
        {
            await child._begun.Task.ConfigureAwait(false);
            await child.RollbackCoreAsync().ConfigureAwait(false);
        }

        await _turn.WaitAsync().ConfigureAwait(false);
        try
        {
            await CloseStreamAsync().ConfigureAwait(false);
        }
        finally
        {
            await UndoInEngineAsync().ConfigureAwait(false);
            await FinishAsync(Phase.RolledBack).ConfigureAwait(false);
        }
    }

    private async ValueTask UndoInEngineAsync()
    {
        try
        {
            if (_role == Role.Transaction)
            {
                await _session.RollbackAsync().ConfigureAwait(false);
            }
            else if (_role == Role.Savepoint)
            {
                await _session.ExecuteAsync(new(RollbackToSavepoint), CancellationToken.None).ConfigureAwait(false);
                await _session.ExecuteAsync(new(ReleaseSavepoint), CancellationToken.None).ConfigureAwait(false);
            }
        }
        catch (OrmGenException error)
        {
            // The engine has dropped the whole transaction, so the work before the savepoint is gone too.
            _parent!._failure ??= _failure ?? error;
        }
    }

    /// <summary>Ends the transaction, whose turn the caller holds.</summary>
    private async ValueTask FinishAsync(Phase outcome)
    {
        List<Action>? undos;
        lock (_sync)
        {
            (undos, _undo, _phase) = (_undo, null, outcome);
        }

        try
        {
            if (outcome == Phase.RolledBack)
            {
                undos?.Reverse();
                undos?.ForEach(undo => undo());
            }
            else if (_parent is not null)
            {
                undos?.ForEach(_parent.OnRollback);
            }
        }
        finally
        {
            await GiveBackSessionAsync().ConfigureAwait(false);
            _turn.Release();
        }
    }

    private ValueTask GiveBackSessionAsync()
    {
        if (_parent is null)
        {
            return _keepsSession ? default : _session.DisposeAsync();
        }

        _parent._child = null;
        _parent._turn.Release();
        return default;
    }
}
