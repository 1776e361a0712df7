namespace OrmGen.Internal;

/// <summary>What a database shares with the views made from it.</summary>
internal sealed class DatabaseCore
{
    public DatabaseCore(DatabaseOptions options)
    {
        Provider = options.CreateProvider?.Invoke(options)
            ?? throw new ArgumentException("No engine was chosen. Call UseSqlite or UsePostgres on the options.");
        Time = options.TimeProvider;
    }

    public Provider Provider { get; }

    public TimeProvider Time { get; }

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

    public ValueTask<Session> OpenAsync(bool forWrite, CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(IsDisposed, typeof(Database));
        cancellationToken.ThrowIfCancellationRequested();
        RefuseTransactionScope();
        return Provider.OpenAsync(forWrite, cancellationToken);
    }
}
