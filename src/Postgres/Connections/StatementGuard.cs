using Npgsql;

namespace OrmGen.Postgres;

/// <summary>A transaction, or inside one a savepoint, that lets one statement be undone after the server has run it.</summary>
internal sealed class StatementGuard
{
    private static readonly Statement Begin = new("BEGIN");
    private static readonly Statement Commit = new("COMMIT") { Writes = true };
    private static readonly Statement Rollback = new("ROLLBACK");
    private static readonly Statement Savepoint = new("SAVEPOINT ormgen_statement");
    private static readonly Statement Release = new("RELEASE SAVEPOINT ormgen_statement");
    private static readonly Statement RollbackToSavepoint = new("ROLLBACK TO SAVEPOINT ormgen_statement");

    private readonly PostgresSession _session;
    private readonly Kind _kind;
    private bool _isOpen;

    private StatementGuard(PostgresSession session, Kind kind) => (_session, _kind) = (session, kind);

    private enum Kind
    {
        /// <summary>A plain BEGIN, which unlike the driver's has the isolation level that the statement would have had alone.</summary>
        Transaction,

        /// <summary>The only way to keep a multiplexed connection.</summary>
        DriverTransaction,
        Savepoint,

        /// <summary>Released in the statement's own round trip, so it serves only to run a stale statement again.</summary>
        BriefSavepoint,
    }

    /// <summary>What has yet to be sent before the statement.</summary>
    public string? Opening => _isOpen ? null : OpeningStatement.Text;

    /// <summary>What is to be sent along after the statement.</summary>
    public string? Closing => _kind == Kind.BriefSavepoint ? Release.Text : null;

    /// <summary>Whether the statement can still be undone once it has succeeded.</summary>
    public bool CanUndo => _kind != Kind.BriefSavepoint;

    /// <summary>Whether the guard's own commit has been tried, before which a lost connection has stored nothing.</summary>
    public bool IsCommitting { get; private set; }

    private Statement OpeningStatement => _kind == Kind.Transaction ? Begin : Savepoint;

    public static StatementGuard ForStalePlan(PostgresSession session) => new(session, Kind.BriefSavepoint);

    public static async ValueTask<StatementGuard> StartAsync(PostgresSession session, CancellationToken cancellationToken)
    {
        if (await session.IsInAnyTransactionAsync().ConfigureAwait(false))
        {
            return new(session, Kind.Savepoint);
        }

        if (!session.Settings.IsMultiplexed)
        {
            return new(session, Kind.Transaction);
        }

        await session.BeginAsync(TransactionSettings.Implicit, cancellationToken).ConfigureAwait(false);
        return new(session, Kind.DriverTransaction) { _isOpen = true };
    }

    /// <summary>Sends the <see cref="Opening"/> alone, for a statement that cannot be part of a batch.</summary>
    public async ValueTask OpenAsync()
    {
        if (!_isOpen)
        {
            await _session.SendAsync(OpeningStatement).ConfigureAwait(false);
            _isOpen = true;
        }
    }

    public void NoteOpeningSent() => _isOpen = true;

    /// <summary>Takes no token, since cancelling would hide the outcome.</summary>
    public async ValueTask KeepAsync()
    {
        IsCommitting = _kind == Kind.Transaction;
        if (_kind == Kind.DriverTransaction)
        {
            await _session.CommitAsync().ConfigureAwait(false);
        }
        else if (_kind != Kind.BriefSavepoint)
        {
            await _session.SendAsync(IsCommitting ? Commit : Release).ConfigureAwait(false);
        }
    }

    /// <summary>Never throws. Returns whether the connection is as it was before the statement, which threw <paramref name="failure"/>.</summary>
    public async ValueTask<bool> UndoAsync(Exception? failure)
    {
        if (!_isOpen || (_kind == Kind.BriefSavepoint && !PostgresErrors.IsStalePlan(failure)))
        {
            return false;
        }

        try
        {
            if (_kind == Kind.DriverTransaction)
            {
                await _session.RollbackAsync().ConfigureAwait(false);
            }
            else if (_kind == Kind.Transaction)
            {
                await _session.SendAsync(Rollback).ConfigureAwait(false);
            }
            else
            {
                await _session.SendAsync(RollbackToSavepoint).ConfigureAwait(false);
                await _session.SendAsync(Release).ConfigureAwait(false);
            }

            return true;
        }
        catch (Exception error) when (error is NpgsqlException or OrmGenException)
        {
            // Closing ends the guard's own transaction. One that could not get back to its savepoint is aborted already.
            if (_kind == Kind.Transaction && !_session.IsLost)
            {
                await _session.Connection.CloseAsync().ConfigureAwait(false);
            }

            return false;
        }
    }
}
