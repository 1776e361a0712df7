using System.Collections.Immutable;
using System.Data;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>One connection. Statements run synchronously; only waiting for another writer is asynchronous.</summary>
internal sealed partial class SqliteSession(SqliteProvider provider, SqliteConnection connection, bool isBorrowed) : Session
{
    private static readonly Statement Begin = new("BEGIN");
    private static readonly Statement BeginWriting = new("BEGIN IMMEDIATE");
    private static readonly Statement DeferConstraints = new("PRAGMA defer_foreign_keys = ON");
    private static readonly Statement Commit = new("COMMIT");
    private static readonly Statement Rollback = new("ROLLBACK");

    private StatementRunner _runner = new(connection.Handle!, isBorrowed);
    private ConnectionChanges? _changes;
    private Turn? _turn;
    private bool _isReadOnly;
    private bool _isInTransaction;

    /// <summary>The queue whose turn this session has, if any.</summary>
    public WriteQueue? WriteTurn
    {
        get => _turn?.Queue;
        set => (_turn ??= new(endsWhenDropped: provider.HasManyConnections)).Queue = value;
    }

    /// <summary>Whether the caller gave up waiting for a lock that another connection holds.</summary>
    public bool WasLockedOut { get; set; }

    /// <summary>The transaction that the owner of a borrowed connection began.</summary>
    public SqliteTransaction? Shared { get; init; }

    public override ServerInfo Server => field ??= new("sqlite", System.IO.Path.GetFileName(Path) is { Length: > 0 } file ? file : null);

    public StatementRunner Runner => _runner;

    public string Path => connection.DataSource;

    public SqliteFile File => field ??= (isBorrowed || provider.HasManyConnections) && System.IO.File.Exists(Path) ? SqliteFile.At(Path) : SqliteFile.InMemory();

    public bool IsReadOnlyFile => connection.Handle is not { } handle || raw.sqlite3_db_readonly(handle, "main") == 1;

    /// <summary>Whether the next call may get another connection.</summary>
    public bool IsPooled => !isBorrowed && provider.HasManyConnections;

    public StandingPragmas Standing => provider.Standing;

    /// <summary>The standing pragmas as they were when the connection was opened.</summary>
    public ImmutableDictionary<string, string> OpenedWith { get; } = provider.Standing.ForConnections;

    public ConnectionChanges Changes => _changes ??= new(_runner);

    public override ValueTask<Cursor> OpenCursorAsync(Command command, CancellationToken cancellationToken) => new(new SqliteCursor(this, command));

    public override async ValueTask BeginAsync(TransactionSettings settings, CancellationToken cancellationToken)
    {
        RequireUsable();
        if (isBorrowed && !_runner.IsAutocommit)
        {
            throw TransactionStateException.ConnectionIsTaken(null);
        }

        // A writer takes the lock at once. Taken later, it could fail after another's commit, and waiting would not help.
        await ExecuteAsync(new(settings.ReadOnly ? Begin : BeginWriting), cancellationToken).ConfigureAwait(false);
        (_isInTransaction, _isReadOnly) = (true, settings.ReadOnly);
        if (isBorrowed)
        {
            connection.StateChange += RollBackOnClose;
        }
    }

    public override async ValueTask DeferConstraintsAsync(CancellationToken cancellationToken) =>
        await ExecuteAsync(new(DeferConstraints), cancellationToken).ConfigureAwait(false);

    public override async ValueTask CommitAsync()
    {
        try
        {
            await ExecuteAsync(new(Commit), CancellationToken.None).ConfigureAwait(false);
        }
        finally
        {
            // A commit that fails leaves the transaction open.
            RollBack();
        }
    }

    public override ValueTask RollbackAsync()
    {
        RollBack();
        return default;
    }

    public override ValueTask DisposeAsync()
    {
        if (!isBorrowed)
        {
            provider.Return(this);
        }

        return default;
    }

    /// <summary>Makes the connection as a new one would be, or returns false.</summary>
    public bool TryReset()
    {
        var changes = _changes;
        _changes = null;
        return _runner.IsAutocommit && !_runner.IsSuspect && changes?.TryUndo() != false;
    }

    public void Close()
    {
        _runner.Dispose();
        connection.Dispose();
    }

    /// <summary>Repeats an attempt that found the database busy, without holding a thread in between.</summary>
    public async ValueTask<long> WaitAsync(Func<long?> attempt, CancellationToken cancellationToken)
    {
        if (_runner.Busy is null)
        {
            WriteTurn = await provider.TakeWriteTurnAsync(cancellationToken).ConfigureAwait(false);
            if (attempt() is { } result)
            {
                return result;
            }
        }

        using var waiter = new LockWaiter(this, provider.Timeout);
        while (_runner.Busy is { } busy)
        {
            await waiter.PauseAsync(busy, cancellationToken).ConfigureAwait(false);
            if (attempt() is { } result)
            {
                return result;
            }
        }

        // Raw SQL could be prepared at last, and turned out to write.
        return await WaitAsync(attempt, cancellationToken).ConfigureAwait(false);
    }

    public void RequireUsable()
    {
        if (isBorrowed && connection.Handle != _runner.Handle)
        {
            FollowConnection();
        }

        // Some errors make SQLite roll back by itself, after which each statement would commit on its own.
        if (Shared is { Connection: null } || ((_isInTransaction || Shared is not null) && _runner.IsAutocommit))
        {
            throw TransactionStateException.EndedElsewhere();
        }
    }

    /// <summary>The owner has closed the connection, so the native one that we know may be another's by now.</summary>
    private void FollowConnection()
    {
        if (connection.Handle is not { } reopened)
        {
            throw new ConnectionException("The shared connection has been closed. Keep it open for as long as its view is used.", null);
        }

        _runner = _isInTransaction ? throw TransactionStateException.EndedElsewhere() : new(reopened, isBorrowed);
        (_writer, _inserter, _changes) = (null, null, null);
    }

    // The driver knows nothing of our transaction, and would lend it out with the native connection.
    private void RollBackOnClose(object? sender, StateChangeEventArgs change)
    {
        connection.StateChange -= RollBackOnClose;
        if (!_runner.Handle.IsClosed)
        {
            raw.sqlite3_exec(_runner.Handle, Rollback.Text);
        }
    }

    private void RollBack()
    {
        var isOurs = _isInTransaction && connection.Handle == _runner.Handle;
        (_isInTransaction, _isReadOnly) = (false, false);
        if (isBorrowed)
        {
            connection.StateChange -= RollBackOnClose;
        }

        if (isOurs && !_runner.IsAutocommit)
        {
            // If this fails the connection stays in its transaction, and so is closed instead of pooled.
            raw.sqlite3_exec(_runner.Handle, Rollback.Text);
        }
    }

    /// <summary>Passes the turn on if a transaction is dropped undisposed; unless its connection was the database, which is then gone.</summary>
    private sealed class Turn(bool endsWhenDropped)
    {
        ~Turn()
        {
            if (endsWhenDropped)
            {
                Queue?.Leave(wasServed: true);
            }
        }

        public WriteQueue? Queue { get; set; }
    }
}
