using System.Data.Common;

namespace OrmGen;

/// <summary>A transaction, or a savepoint inside one. Once a statement in it has failed, it can only roll back.</summary>
public sealed partial class DatabaseTransaction : IAsyncDisposable
{
    private readonly Lock _sync = new();
    private readonly Role _role;
    private readonly TransactionSettings _settings;

    /// <summary>The one whose connection this one uses, and whose turn it holds until it ends.</summary>
    private readonly DatabaseTransaction? _parent;
    private DatabaseTransaction? _outerAmbient;
    private DatabaseTransaction? _child;
    private Session _session = null!;
    private Phase _phase;
    private Exception? _failure;
    private List<Func<Task>>? _afterCommit;
    private List<Action>? _undo;

    private DatabaseTransaction(DatabaseCore core, Role role, TransactionSettings settings, DatabaseTransaction? parent)
    {
        Core = core;
        _role = role;
        _settings = settings;
        _parent = parent;
    }

    private enum Role
    {
        Transaction,
        Savepoint,

        /// <summary>A connection with no transaction, on which each statement commits itself.</summary>
        Connection,

        /// <summary>A transaction that other code will commit or roll back.</summary>
        Borrowed,
    }

    private enum Phase
    {
        Beginning,
        NeverBegun,
        Open,
        Ending,
        Committed,
        RolledBack,
    }

    internal DatabaseCore Core { get; }

    /// <summary>The <see cref="Database.Detachment"/> of the view that began the outermost transaction.</summary>
    internal object? Detachment { get; private init; }

    internal DatabaseTransaction? OuterAmbient => _outerAmbient?.OrOuterIfNeverBegun();

    internal bool IsOpenInEngine => _role != Role.Connection;

    internal bool IsSavepoint => _role == Role.Savepoint;

    internal bool IsCommitted => _phase == Phase.Committed;

    internal bool CanLock => IsOpenInEngine && !IsReadOnly;

    /// <summary>Whether it reads from one snapshot, and yet does not notice when that has missed a rival's insert.</summary>
    internal bool IsRepeatableRead => Outermost._settings.Strictness == 1;

    private bool IsReadOnly => _settings.ReadOnly || _parent?.IsReadOnly == true;

    private DatabaseTransaction Outermost => _role == Role.Savepoint ? _parent!.Outermost : this;

    /// <summary>Runs the callback once the outermost transaction has committed, and never if this work is rolled back.</summary>
    public void AfterCommit(Func<Task> callback)
    {
        ArgumentNullException.ThrowIfNull(callback);
        if (Outermost._role == Role.Borrowed)
        {
            throw new TransactionStateException("Other code commits this transaction, so OrmGen cannot tell when. Run the callback after that commit.");
        }

        lock (_sync)
        {
            RequireOpen();
            (_afterCommit ??= []).Add(callback);
        }
    }

    /// <inheritdoc cref="AfterCommit(Func{Task})"/>
    public void AfterCommit(Action callback)
    {
        ArgumentNullException.ThrowIfNull(callback);
        AfterCommit(() =>
        {
            callback();
            return Task.CompletedTask;
        });
    }

    /// <summary>Commits, or throws with the work rolled back. The token counts only until the commit has been sent.</summary>
    /// <exception cref="TransactionStateException">A statement failed earlier, or the transaction has ended.</exception>
    /// <exception cref="UnknownOutcomeException">The connection was lost during the commit.</exception>
    /// <exception cref="AfterCommitException">The work is committed, but a callback failed.</exception>
    public Task CommitAsync(CancellationToken cancellationToken = default)
    {
        var hasOpenSavepoint = Core.Ambient.Value?.OrOuterIfNeverBegun() is { _phase: Phase.Open } ambient && ambient != this && ambient.IsWithin(this);
        LeaveAmbient();
        return CommitCoreAsync(hasOpenSavepoint, cancellationToken);
    }

    /// <summary>Undoes the work, and restores the keys, versions and tracking that it changed in objects.</summary>
    /// <param name="cancellationToken">Has no effect: a rollback must finish, and is often needed because this very token was cancelled.</param>
    /// <exception cref="TransactionStateException">The transaction has been committed.</exception>
    public Task RollbackAsync(CancellationToken cancellationToken = default)
    {
        LeaveAmbient();
        return IsCommitted ? Task.FromException(Ended()) : RollbackCoreAsync().AsTask();
    }

    /// <summary>Rolls back unless the transaction has been committed.</summary>
    public ValueTask DisposeAsync()
    {
        LeaveAmbient();
        return RollbackCoreAsync();
    }

    internal static Task<DatabaseTransaction> BeginAmbientAsync(Database database, TransactionSettings settings, CancellationToken cancellationToken)
    {
        var transaction = Create(database, settings);
        transaction._outerAmbient = database.Core.Ambient.Value;
        database.Core.Ambient.Value = transaction;
        return transaction.BeginAsync(database, transaction.IsReadOnly ? Access.Read : Access.Write, cancellationToken);
    }

    /// <summary>Holds a connection for several reads, until <see cref="ReleaseAsync"/>. It does not become ambient.</summary>
    internal static Task<DatabaseTransaction> HoldAsync(Database database, Statement first, bool asSnapshot, CancellationToken cancellationToken) =>
        (asSnapshot ? Create(database, TransactionSettings.Snapshot) : new(database.Core, Role.Connection, TransactionSettings.Default, null))
        .BeginAsync(database, database.Core.AccessFor(first), cancellationToken);

    /// <summary>Runs statements on a session that somebody else will end.</summary>
    internal static DatabaseTransaction Over(DatabaseCore core, Session session, DbTransaction? transaction)
    {
        var settings = transaction is null ? TransactionSettings.Default : new() { Isolation = transaction.IsolationLevel };
        var borrowed = new DatabaseTransaction(core, transaction is null ? Role.Connection : Role.Borrowed, settings, null)
        {
            _session = session,
            _phase = Phase.Open,
        };
        borrowed._turn.Release();
        return borrowed;
    }

    internal ValueTask ReleaseAsync() => RollbackCoreAsync();

    internal bool IsWithin(DatabaseTransaction other) => this == other || _parent?.IsWithin(other) == true;

    internal DatabaseTransaction? OrOuterIfNeverBegun() => _phase == Phase.NeverBegun ? OuterAmbient : this;

    /// <summary>Registers how to restore an object if this work is rolled back.</summary>
    internal void OnRollback(Action undo)
    {
        if (_role is Role.Connection or Role.Borrowed)
        {
            return;
        }

        lock (_sync)
        {
            if (_phase is not (Phase.Committed or Phase.RolledBack))
            {
                (_undo ??= []).Add(undo);
                return;
            }
        }

        // A call that nobody awaited can get here after the transaction has ended.
        if (IsCommitted)
        {
            _parent?.OnRollback(undo);
        }
        else
        {
            undo();
        }
    }

    private static DatabaseTransaction Create(Database database, TransactionSettings settings)
    {
        var parent = database.CurrentTransaction;
        return new(database.Core, parent is { IsOpenInEngine: true } ? Role.Savepoint : Role.Transaction, settings, parent) { Detachment = parent?.Detachment ?? database.Detachment };
    }

    private void LeaveAmbient()
    {
        if (Core.Ambient.Value?.IsWithin(this) == true)
        {
            Core.Ambient.Value = _outerAmbient;
        }
    }

    private void CheckIsolation()
    {
        if (_role == Role.Savepoint && _settings.Strictness > Outermost._settings.Strictness)
        {
            throw new TransactionStateException($"A nested transaction cannot raise the isolation level to {_settings.Isolation}. Set it on the outermost one.");
        }
    }

    private void RequireOpen()
    {
        if (_phase != Phase.Open)
        {
            throw Ended();
        }
    }

    private TransactionStateException Ended() => new(
        $"The transaction has {(IsCommitted ? "been committed" : "ended")}. Await all work before it ends, or use WithoutTransaction() for work that outlives it.");
}
