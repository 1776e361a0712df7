using System.Data.Common;

namespace OrmGen.Internal;

/// <summary>One engine: its dialect and its connections.</summary>
internal abstract class Provider : IAsyncDisposable, IDisposable
{
    public abstract SqlDialect Dialect { get; }

    /// <summary>How long a call waits for its turn before it fails.</summary>
    public abstract TimeSpan Timeout { get; }

    /// <summary>What is known of the other end without a connection.</summary>
    public abstract ServerInfo Server { get; }

    /// <summary>Whether the application has told the driver to stay out of a <c>TransactionScope</c>.</summary>
    public virtual bool IgnoresTransactionScope => false;

    /// <summary>False when there is only one connection, which a stream must then not hold while the application runs.</summary>
    public virtual bool HasManyConnections => true;

    /// <summary>The cheapest statement that shows that the database can be read.</summary>
    public abstract string Ping { get; }

    /// <summary>Whether queries usually run without waiting, so that <see cref="TryQueryNow"/> can spare them the cost of async methods.</summary>
    public virtual bool CanQueryNow => false;

    /// <summary>Runs a query on a pooled connection, or returns false if it would have to wait.</summary>
    public virtual bool TryQueryNow(Command command, CancellationToken cancellationToken) => false;

    /// <summary>Takes a connection from the pool. <paramref name="forWrite"/> lets an engine with one writer queue the caller first.</summary>
    public abstract ValueTask<Session> OpenAsync(bool forWrite, CancellationToken cancellationToken);

    /// <summary>Takes a connection for reads that may be a moment behind.</summary>
    public virtual ValueTask<Session> OpenStandbyAsync(CancellationToken cancellationToken) => OpenAsync(forWrite: false, cancellationToken);

    /// <summary>The engine's own code for an error from its driver; null for any other exception.</summary>
    public abstract string? StatusCodeOf(Exception? error);

    /// <summary>Whether a driver's error says only that a statement was prepared before the schema changed, and will be prepared afresh.</summary>
    public virtual bool IsStalePlan(Exception? error) => false;

    /// <summary>Uses a connection that the application owns.</summary>
    public abstract Session Borrow(DbConnection connection, DbTransaction? transaction);

    public abstract ValueTask DisposeAsync();

    public abstract void Dispose();
}

/// <summary>A connection in one caller's hands. Its failures are <see cref="OrmGenException"/> or cancellation.</summary>
/// <remarks>It may be a wrapper, so never cast one to a provider's class. A new member must be passed on by <see cref="ObservedSession"/>.</remarks>
internal abstract class Session : IAsyncDisposable
{
    public abstract ServerInfo Server { get; }

    /// <summary>Whether the connection has ended, and with it any transaction and lock.</summary>
    public virtual bool IsLost => false;

    /// <summary>Makes the driver forget the types that it has read from the database.</summary>
    public virtual Task ReloadTypesAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Throws unless what one statement sets on the connection is still there for the next.</summary>
    public virtual void RequireOneConnection(string purpose)
    {
    }

    /// <summary>Runs a statement, delivers its rows, and returns how many rows it changed. If delivering throws, a write is undone.</summary>
    public abstract ValueTask<long> ExecuteAsync(Command command, CancellationToken cancellationToken);

    /// <summary>Runs an insert for each of its models, inside a transaction, and returns how many rows were written.</summary>
    public abstract ValueTask<long> InsertManyAsync(InsertCommand command, CancellationToken cancellationToken);

    /// <summary>Starts a statement whose rows are fetched bit by bit. In a transaction, others can run between fetches.</summary>
    public abstract ValueTask<Cursor> OpenCursorAsync(Command command, CancellationToken cancellationToken);

    public abstract ValueTask BeginAsync(TransactionSettings settings, CancellationToken cancellationToken);

    public abstract ValueTask DeferConstraintsAsync(CancellationToken cancellationToken);

    /// <summary>Commits, or throws with the transaction rolled back. It takes no token, since cancelling would hide the outcome.</summary>
    public abstract ValueTask CommitAsync();

    /// <summary>Rolls back. It never throws: a connection that cannot roll back is closed, which has the same effect.</summary>
    public abstract ValueTask RollbackAsync();

    public abstract ValueTask DisposeAsync();
}

/// <summary>A statement that has more rows to give.</summary>
internal abstract class Cursor : IAsyncDisposable
{
    /// <summary>Delivers about this many rows to the command. False when there are no more after them.</summary>
    public abstract ValueTask<bool> FetchAsync(int rows, CancellationToken cancellationToken);

    public abstract ValueTask DisposeAsync();
}
