namespace OrmGen.Internal;

/// <summary>What a database shares with the views made from it.</summary>
internal sealed class DatabaseCore
{
    private readonly Observer _observer;
    private readonly ReadFrom _readFrom;

    public DatabaseCore(DatabaseOptions options)
    {
        Preloader.Start(options.Rehearse);
        Provider = options.CreateProvider?.Invoke(options)
            ?? throw new ArgumentException("No engine was chosen. Call UseSqlite or UsePostgres on the options.");
        (Time, FilterLimits, _readFrom) = (options.TimeProvider, options.FilterLimits, options.ReadFrom);
        _observer = new(options, Provider);
    }

    public Provider Provider { get; }

    public TimeProvider Time { get; }

    public FilterLimits FilterLimits { get; }

    public HookRegistry Hooks { get; } = new();

    /// <summary>The innermost transaction that the current flow of execution has begun.</summary>
    public AsyncLocal<DatabaseTransaction?> Ambient { get; } = new();

    public ModelMapping[]? Models { get; set; }

    public bool IsDisposed { get; set; }

    // Npgsql would join it and SQLite would not, so a rollback would undo the work on one engine only.
    public static void RefuseTransactionScope()
    {
        if (System.Transactions.Transaction.Current is not null)
        {
            throw new TransactionStateException("OrmGen does not take part in a TransactionScope. Use TransactionAsync, or suppress the scope around this call.");
        }
    }

    public void RequireNoTransactionScope()
    {
        if (!Provider.IgnoresTransactionScope)
        {
            RefuseTransactionScope();
        }
    }

    /// <summary>The connection that a statement needs when it runs outside a transaction.</summary>
    public Access AccessFor(Statement statement) =>
        statement.Writes ? Access.Write : statement.IsQuery && (statement.Server ?? _readFrom) == ReadFrom.Standby ? Access.ReadStandby : Access.Read;

    public void Warn(string text) => _observer.Warn(text);

    public ValueTask<Session> OpenAsync(Access access, CancellationToken cancellationToken)
    {
        RequireUsable(cancellationToken);
        return _observer.IsActive ? OpenObservedAsync(access, cancellationToken) : OpenPlainAsync(access, cancellationToken);
    }

    /// <summary>False if the query has not run, because it must wait or be observed.</summary>
    public bool TryQueryNow(Command command, CancellationToken cancellationToken)
    {
        if (!Provider.CanQueryNow || _observer.IsActive)
        {
            return false;
        }

        RequireUsable(cancellationToken);
        return Provider.TryQueryNow(command, cancellationToken);
    }

    public Session Observe(Session session) => _observer.IsActive ? new ObservedSession(session, _observer) : session;

    private void RequireUsable(CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(IsDisposed, typeof(Database));
        cancellationToken.ThrowIfCancellationRequested();
        RequireNoTransactionScope();
    }

    private ValueTask<Session> OpenPlainAsync(Access access, CancellationToken cancellationToken) =>
        access == Access.ReadStandby ? Provider.OpenStandbyAsync(cancellationToken) : Provider.OpenAsync(access == Access.Write, cancellationToken);

    // A method of its own, so that a call that is not observed allocates no closure.
    private ValueTask<Session> OpenObservedAsync(Access access, CancellationToken cancellationToken) =>
        _observer.OpenAsync(() => OpenPlainAsync(access, cancellationToken));
}

/// <summary>What a connection is wanted for.</summary>
internal enum Access
{
    Read,
    ReadStandby,
    Write,
}
