using System.Data;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>One connection, and its transaction if it has one.</summary>
internal sealed partial class PostgresSession(
    PostgresProvider provider, NpgsqlConnection connection, DriverSettings driverSettings, bool isBorrowed, NpgsqlTransaction? transaction) : Session
{
    private static readonly Statement ReadOnly = new("SET TRANSACTION READ ONLY");
    private static readonly Statement DeferConstraints = new("SET CONSTRAINTS ALL DEFERRED");
    private static readonly Statement Probe = new("SELECT 1");

    private NpgsqlTransaction? _transaction = transaction;

    /// <summary>How the transaction was begun, unless other code began it.</summary>
    private TransactionSettings? _begunWith;
    private CloseIfDropped? _ifDropped;

    /// <summary>False until a statement is seen to finish, since Npgsql swallows some errors of a reader that is closed early.</summary>
    private bool _isKnownHealthy = true;

    public PostgresProvider Provider => provider;

    public NpgsqlConnection Connection => connection;

    public DriverSettings Settings => driverSettings;

    public bool IsBorrowed => isBorrowed;

    // A connection that is multiplexed or lost does not know its host.
    public override ServerInfo Server => connection.Host is { } host
        ? new("postgresql", connection.Database, host, connection.Port)
        : Settings.Server;

    public override bool IsLost => !connection.FullState.HasFlag(ConnectionState.Open);

    private bool IsInTransaction => _transaction is not null;

    public override Task ReloadTypesAsync(CancellationToken cancellationToken) => connection.ReloadTypesAsync(cancellationToken);

    public override void RequireOneConnection(string purpose)
    {
        if (Settings.IsMultiplexed)
        {
            throw new NotSupportedException($"{purpose} needs a connection to itself, but with Multiplexing all callers share them. Turn Multiplexing off.");
        }
    }

    public override async ValueTask<Cursor> OpenCursorAsync(Command command, CancellationToken cancellationToken)
    {
        var kind = command.Statement.IsRaw ? RawKinds.Of(command.Statement) : RawKind.Read;
        var isInTransaction = await IsInAnyTransactionAsync().ConfigureAwait(false);
        WatchForDrop();

        // The owner of a borrowed connection could run statements of its own in a guard's transaction.
        var canGuard = isInTransaction || !isBorrowed;
        return kind switch
        {
            RawKind.Read when isInTransaction => new ServerCursor(this, command, isGuarded: false, cancellationToken),
            RawKind.Read when !Settings.IsMultiplexed || !canGuard => new ReaderCursor(this, command, _ifDropped),
            RawKind.Read or RawKind.Query when canGuard => new ServerCursor(this, command, isGuarded: true, cancellationToken),
            _ => new WholeCursor(this, command),
        };
    }

    public override async ValueTask BeginAsync(TransactionSettings settings, CancellationToken cancellationToken)
    {
        RequireUsable();
        try
        {
            _transaction = await connection.BeginTransactionAsync(settings.Isolation, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (isBorrowed && error is InvalidOperationException or NpgsqlOperationInProgressException)
        {
            throw TransactionStateException.ConnectionIsTaken(error);
        }
        catch (NpgsqlException error)
        {
            // A multiplexed connection is opened only now.
            throw PostgresErrors.NotOpened(error);
        }

        (_begunWith, _isTransactionEmpty) = (settings, true);

        // OrmGen ends its own transactions. A snapshot cannot be given a write, so it saves the round trip too.
        if (IsBegunWith(TransactionSettings.Snapshot) || IsBegunWith(TransactionSettings.Implicit))
        {
            return;
        }

        WatchForDrop();
        if (settings.ReadOnly)
        {
            await ExecuteAsync(new(ReadOnly), cancellationToken).ConfigureAwait(false);
        }
    }

    public override async ValueTask DeferConstraintsAsync(CancellationToken cancellationToken) =>
        await ExecuteAsync(new(DeferConstraints), cancellationToken).ConfigureAwait(false);

    public override async ValueTask CommitAsync()
    {
        await RequireCommittableAsync().ConfigureAwait(false);
        var ending = _transaction!;
        using var replication = new ReplicationWatch(connection);
        try
        {
            await ending.CommitAsync().ConfigureAwait(false);
        }
        catch (Exception error)
        {
            // Only the server's own word says that the commit did not happen.
            throw error is PostgresException ? PostgresErrors.Translate(error, null, IsLost, mayHaveCommitted: true)! : new UnknownOutcomeException(error);
        }
        finally
        {
            _transaction = null;
        }

        replication.RequireConfirmed();
    }

    public override async ValueTask RollbackAsync()
    {
        var ending = _transaction;
        _transaction = null;
        try
        {
            if (ending is not null && !IsLost && IsRunning(ending))
            {
                await ending.RollbackAsync().ConfigureAwait(false);
            }

            MendPreparedStatements();
        }
        catch (Exception error) when (error is NpgsqlException or InvalidOperationException)
        {
            await connection.CloseAsync().ConfigureAwait(false);
        }
    }

    public override ValueTask DisposeAsync()
    {
        _ifDropped?.Dispose();
        return isBorrowed ? default : connection.DisposeAsync();
    }

    /// <summary>The owner of a borrowed connection may have begun a transaction without saying, which Npgsql tells only by refusing another.</summary>
    public async ValueTask<bool> IsInAnyTransactionAsync()
    {
        if (IsInTransaction || !isBorrowed)
        {
            return IsInTransaction;
        }

        try
        {
            await BeginAsync(TransactionSettings.Implicit, CancellationToken.None).ConfigureAwait(false);
        }
        catch (TransactionStateException)
        {
            return true;
        }

        await RollbackAsync().ConfigureAwait(false);
        return false;
    }

    private bool IsBegunWith(TransactionSettings kind) => IsInTransaction && ReferenceEquals(_begunWith, kind);

    /// <summary>For a session whose end is in the application's hands.</summary>
    private void WatchForDrop() => _ifDropped ??= isBorrowed ? null : new(connection);

    // PostgreSQL answers the COMMIT of an aborted transaction by rolling back, and Npgsql reports that as success.
    private async ValueTask RequireCommittableAsync()
    {
        try
        {
            RequireUsable();
            if (isBorrowed || !_isKnownHealthy)
            {
                await ExecuteAsync(new(Probe), CancellationToken.None).ConfigureAwait(false);
            }
        }
        catch
        {
            await RollbackAsync().ConfigureAwait(false);
            throw;
        }
    }

    private void RequireUsable()
    {
        if (IsLost)
        {
            throw isBorrowed && connection.FullState == ConnectionState.Closed
                ? new ConnectionException("The shared connection has been closed, so nothing was run. Use this view only while it is open.", null)
                : PostgresErrors.Lost(null);
        }

        if (_transaction is not null && !IsRunning(_transaction))
        {
            throw TransactionStateException.EndedElsewhere();
        }
    }

    private bool IsRunning(NpgsqlTransaction candidate)
    {
        try
        {
            // Npgsql tells that a transaction has ended only by refusing its members, and later reuses the object, even for another caller.
            _ = candidate.IsolationLevel;
            return candidate.Connection == connection;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }
}
