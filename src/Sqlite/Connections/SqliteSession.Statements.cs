namespace OrmGen.Sqlite;

internal sealed partial class SqliteSession
{
    private Inserter? _inserter;
    private TableWriter? _writer;

    /// <summary>The result of a write that has run, and whose commit waits for readers. It keeps new readers out meanwhile.</summary>
    private long? _uncommitted;

    /// <summary>Raw SQL gets its connection before anybody knows whether it writes.</summary>
    public bool MustQueue => WriteTurn is null && !isBorrowed && !_isReadOnly;

    private Inserter Inserter => _inserter ??= new(_runner, Writer);

    private TableWriter Writer => _writer ??= new(_runner);

    public override ValueTask<long> ExecuteAsync(Command command, CancellationToken cancellationToken) =>
        TryExecute(command, cancellationToken) is { } changes ? new(changes) : ExecuteLaterAsync(command, cancellationToken);

    public override ValueTask<long> InsertManyAsync(InsertCommand command, CancellationToken cancellationToken)
    {
        RequireUsable();
        Inserter.Start(command);
        return Inserter.InsertRest(command, cancellationToken) is { } written ? new(written) : InsertLaterAsync(command, cancellationToken);
    }

    /// <summary>Whether raw SQL that writes can run without waiting for its turn.</summary>
    public bool MayWriteNow() =>
        _isReadOnly ? throw new DatabaseException("Raw SQL cannot write in a read-only transaction. Begin it without ReadOnly.", null) : !MustQueue;

    /// <summary>The number of changed rows; or null if the statement must wait, either for <see cref="StatementRunner.Busy"/> or for the write turn.</summary>
    public long? TryExecute(Command command, CancellationToken cancellationToken)
    {
        RequireUsable();
        if (_uncommitted is { } changes)
        {
            return TryCommitWrite(command, changes);
        }

        if (_runner.MustRunAsScript(command.Statement))
        {
            return new Script(this, command).Run(cancellationToken);
        }

        // A borrowed connection keeps no statements, and so would have to ask about the rowid each time.
        var insert = isBorrowed ? null : command as InsertCommand;
        if ((insert is null ? _runner.Prepare(command) : Inserter.Prepare(insert)) is not { } statement)
        {
            return null;
        }

        try
        {
            return statement.HasMore ? new Script(this, command).Run(cancellationToken)
                : statement.MayWrite && command.Statement.IsRaw && !MayWriteNow() ? null
                : !statement.ChangesRows ? _runner.Run(statement, command, cancellationToken)
                : command.Statement is { IsRaw: false, Model: not null } && !Writer.TryPlan(statement, command) ? null
                : NeedsScope(statement, insert) ? RunInScope(statement, command, insert, cancellationToken)
                : insert is null ? Writer.Run(statement, command, cancellationToken)
                : Inserter.Insert(statement, insert, canBeUndone: false, cancellationToken);
        }
        finally
        {
            statement.Release();
        }
    }

    // An error of the engine dooms a transaction of ours anyway, so there only reading what was written needs a savepoint.
    private bool NeedsScope(PreparedStatement statement, InsertCommand? insert) =>
        !_isInTransaction || statement.HasColumns || TableWriter.MayMislead(statement) || insert?.Plan.Returned is [not (ColumnMapping<int> or ColumnMapping<long>)];

    private long? RunInScope(PreparedStatement statement, Command command, InsertCommand? insert, CancellationToken cancellationToken)
    {
        if (!_runner.Scope.TryBegin(command.Statement))
        {
            return null;
        }

        long? changes = null;
        try
        {
            changes = insert is null ? Writer.Run(statement, command, cancellationToken) : Inserter.Insert(statement, insert, canBeUndone: true, cancellationToken);
        }
        catch (TransactionConflictException) when (statement.Shape is not null && Writer.WasRedefined)
        {
            // The second run is planned for the table as it is now.
        }
        finally
        {
            if (changes is null || (changes == 0 && command.NeedsRow))
            {
                _runner.Scope.Undo();
            }
        }

        return changes == 0 && command.NeedsRow ? 0
            : changes is not null ? TryCommitWrite(command, changes.Value)
            : _runner.Busy is null ? TryExecute(command, cancellationToken) : null;
    }

    private long? TryCommitWrite(Command command, long changes)
    {
        try
        {
            _uncommitted = null;
            _uncommitted = _runner.Scope.TryCommit(command.Statement) ? null : changes;
            return _uncommitted is null ? changes : null;
        }
        catch
        {
            _runner.Scope.Undo();
            throw;
        }
    }

    // Methods of their own, so that a statement that need not wait allocates no closure.
    private ValueTask<long> InsertLaterAsync(InsertCommand command, CancellationToken cancellationToken) =>
        WaitAsync(() => Inserter.InsertRest(command, cancellationToken), cancellationToken);

    private async ValueTask<long> ExecuteLaterAsync(Command command, CancellationToken cancellationToken)
    {
        try
        {
            return await WaitAsync(() => TryExecute(command, cancellationToken), cancellationToken).ConfigureAwait(false);
        }
        catch when (_uncommitted is not null)
        {
            _uncommitted = null;
            _runner.Scope.Undo();
            throw;
        }
    }
}
