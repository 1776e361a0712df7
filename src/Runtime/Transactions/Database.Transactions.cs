namespace OrmGen;

public abstract partial class Database
{
    private DatabaseTransaction? _bound;

    /// <summary>Set in a view from <c>WithoutTransaction</c>, which joins only the transactions that are begun through it.</summary>
    internal object? Detachment { get; private set; }

    /// <summary>The transaction that a call made now would join.</summary>
    internal DatabaseTransaction? CurrentTransaction
    {
        get
        {
            var ambient = Core.Ambient.Value?.OrOuterIfNeverBegun();
            while (ambient is not null && !MayJoin(ambient))
            {
                ambient = ambient.OuterAmbient;
            }

            return ambient ?? _bound;
        }
    }

    /// <summary>Runs the callback in a transaction that calls on this database join. It commits unless the callback throws. Inside another it is a savepoint.</summary>
    public Task TransactionAsync(Func<DatabaseTransaction, Task> work, CancellationToken cancellationToken = default) =>
        TransactionAsync(TransactionSettings.Default, work, cancellationToken);

    /// <inheritdoc cref="TransactionAsync(Func{DatabaseTransaction, Task}, CancellationToken)"/>
    public Task<T> TransactionAsync<T>(Func<DatabaseTransaction, Task<T>> work, CancellationToken cancellationToken = default) =>
        TransactionAsync(TransactionSettings.Default, work, cancellationToken);

    /// <inheritdoc cref="TransactionAsync(Func{DatabaseTransaction, Task}, CancellationToken)"/>
    public Task TransactionAsync(TransactionSettings settings, Func<DatabaseTransaction, Task> work, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(work);
        return TransactionAsync(
            settings,
            async transaction =>
            {
                await work(transaction).ConfigureAwait(false);
                return true;
            },
            cancellationToken);
    }

    /// <inheritdoc cref="TransactionAsync(Func{DatabaseTransaction, Task}, CancellationToken)"/>
    public async Task<T> TransactionAsync<T>(TransactionSettings settings, Func<DatabaseTransaction, Task<T>> work, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(work);
        var retries = CurrentTransaction is { IsOpenInEngine: true } ? 0 : settings.Retries;
        var (conflicts, stalePlans) = (0, 0);
        while (true)
        {
            // A callback that commits by itself may still meet a conflict afterwards.
            DatabaseTransaction? begun = null;
            try
            {
                return await AttemptAsync(settings, transaction => work(begun = transaction), cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error) when (conflicts < retries && Cause(error) is TransactionConflictException && begun is not { IsCommitted: true })
            {
                // A random pause keeps rivals from colliding again in step.
                await Task.Delay(Random.Shared.Next(1, 4 << Math.Min(conflicts, 6)), cancellationToken).ConfigureAwait(false);
                conflicts++;
            }
            catch (Exception error) when (retries > 0 && stalePlans < MostStalePlans && IsStalePlan(error) && begun is not { IsCommitted: true })
            {
                // Each statement of the callback can be stale in turn, so these do not use up the retries.
                stalePlans++;
            }
        }
    }

    /// <summary>
    /// Begins a transaction that later calls in the calling method join. Commit it, or disposing it rolls it back.
    /// Inside another it is a savepoint.
    /// </summary>
    public Task<DatabaseTransaction> BeginTransactionAsync(CancellationToken cancellationToken = default) =>
        BeginTransactionAsync(TransactionSettings.Default, cancellationToken);

    /// <inheritdoc cref="BeginTransactionAsync(CancellationToken)"/>
    public Task<DatabaseTransaction> BeginTransactionAsync(TransactionSettings settings, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(settings);

        // A begin that failed is still ambient, and would be kept for ever as the outer one of the next.
        if (Core.Ambient.Value is { } ambient)
        {
            Core.Ambient.Value = ambient.OrOuterIfNeverBegun();
        }

        // Not an async method: the ambient value would then be reset on return.
        return DatabaseTransaction.BeginAmbientAsync(this, settings, cancellationToken);
    }

    internal Database ViewOf(DatabaseTransaction? transaction)
    {
        var view = CreateView();
        (view._bound, view.Detachment) = (transaction, transaction is null ? new() : null);
        return view;
    }

    /// <summary>Runs several writes so that all happen or none, on a view that is bound to their transaction or savepoint.</summary>
    internal Task<T> AtomicallyAsync<T>(Func<Database, Task<T>> work, CancellationToken cancellationToken) =>
        AttemptAsync(TransactionSettings.Implicit, transaction => work(ViewOf(transaction)), cancellationToken);

    /// <summary>Runs several reads on one snapshot, unless the caller's transaction already decides what they see.</summary>
    internal async Task<T> InSnapshotAsync<T>(Statement first, Func<IExecutor, Task<T>> read, CancellationToken cancellationToken)
    {
        if (CurrentTransaction is { IsOpenInEngine: true } current)
        {
            return await read(current).ConfigureAwait(false);
        }

        for (var attempt = 0; ; attempt++)
        {
            var snapshot = await DatabaseTransaction.HoldAsync(this, first, asSnapshot: true, cancellationToken).ConfigureAwait(false);
            try
            {
                return await read(snapshot).ConfigureAwait(false);
            }
            catch (DatabaseException error) when (CanReadAgain(error, attempt))
            {
                // As for a single statement, reading again on another connection does no harm.
            }
            finally
            {
                await snapshot.ReleaseAsync().ConfigureAwait(false);
            }
        }
    }

    /// <summary>A callback that catches a failure meets it again inside the exception of its next call.</summary>
    private static Exception Cause(Exception error) => error is TransactionStateException { InnerException: { } failure } ? failure : error;

    private bool IsStalePlan(Exception error) => Cause(error) is DatabaseException refusal && Core.Provider.IsStalePlan(refusal.InnerException);

    // A savepoint holds its parent's turn, so a call aimed at the parent from inside it would wait for ever.
    private bool MayJoin(DatabaseTransaction ambient) => _bound is not null ? ambient.IsWithin(_bound) : Detachment is null || ambient.Detachment == Detachment;

    private async Task<T> AttemptAsync<T>(TransactionSettings settings, Func<DatabaseTransaction, Task<T>> work, CancellationToken cancellationToken)
    {
        var transaction = await BeginTransactionAsync(settings, cancellationToken).ConfigureAwait(false);
        try
        {
            var result = await work(transaction).ConfigureAwait(false);
            if (!transaction.IsCommitted)
            {
                await transaction.CommitAsync(cancellationToken).ConfigureAwait(false);
            }

            return result;
        }
        finally
        {
            await transaction.DisposeAsync().ConfigureAwait(false);
        }
    }
}
