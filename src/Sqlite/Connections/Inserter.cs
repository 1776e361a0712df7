namespace OrmGen.Sqlite;

/// <summary>Runs inserts. Where it can, it takes the new key from the rowid, since RETURNING builds a temporary table for each row.</summary>
internal sealed class Inserter(StatementRunner runner, TableWriter writer) : CellReader
{
    /// <summary>Each run of a statement opens the table and records its last key, which a group of rows pays for once. 16 of the widest rows are within the limit on parameters.</summary>
    private const int GroupSize = 16;

    /// <summary>The rows that go singly before any group. They show whether the schema has changed, and whether keys count up.</summary>
    private const int Scouts = 2;

    private long _key;
    private long _written;

    /// <summary>Whether the latest key was one more than the one before. Once a table has the largest rowid, SQLite picks them at random.</summary>
    private bool _keysCountUp;

    /// <summary>Returns a statement that must be released after use, or null if the database is busy.</summary>
    public PreparedStatement? Prepare(InsertCommand command)
    {
        if (command.Plan is not { IsPlain: true, Returned: [var key] })
        {
            return runner.Prepare(command);
        }

        var statement = runner.Prepare(command.Plan.WithoutReturning, command.ParameterCount);
        if (statement is null || (statement.KeyIsRowId ??= TableFacts.IsRowId(runner, key)) == true)
        {
            return statement;
        }

        statement.Release();
        return statement.KeyIsRowId is null ? null : runner.Prepare(command);
    }

    /// <summary>Inserts the command's current row and returns the number written, or null if the database is busy.</summary>
    public long? Insert(PreparedStatement statement, InsertCommand command, bool canBeUndone, CancellationToken cancellationToken)
    {
        var takesKey = statement.KeyIsRowId == true;
        var changes = writer.Run(statement, command, cancellationToken);
        if (changes > 0 && takesKey)
        {
            var key = runner.LastRowId;
            (_keysCountUp, _key) = (key == _key + 1, key);
            try
            {
                command.Deliver(this);
            }
            catch (Exception error) when (!canBeUndone)
            {
                // This type dooms the transaction, which spares every other insert in one a savepoint.
                throw new DatabaseException($"A new {command.Plan.Kind.Model.Name} could not take its key, {key}. {error.Message}", error);
            }
        }

        return changes;
    }

    public void Start(InsertCommand command) => (command.Current, _written) = (0, 0);

    /// <summary>Inserts from the current row on, inside a transaction. Returns the number written since the start, or null if the database is busy.</summary>
    public long? InsertRest(InsertCommand command, CancellationToken cancellationToken)
    {
        var statement = Prepare(command);
        try
        {
            if (statement is not null && !writer.TryPlan(statement, command, mustAsk: true))
            {
                return null;
            }

            while (statement is not null && command.Current < command.Count)
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (Insert(statement, command, canBeUndone: true, cancellationToken) is not { } written)
                {
                    return null;
                }

                _written += written;
                if (++command.Current == Scouts && CanGroup(statement, command))
                {
                    RunGroups(command, cancellationToken);

                    // Preparing the groups may have pushed the statement out of the cache.
                    statement.Release();
                    statement = Prepare(command);
                }
            }

            return statement is null ? null : _written;
        }
        finally
        {
            statement?.Release();
        }
    }

    protected override Cell At(int ordinal) => new(_key);

    private protected override bool IsNull(int ordinal) => false;

    private bool CanGroup(PreparedStatement single, InsertCommand command) =>
        command.Plan is { IsPlain: true, Written.Length: > 0 } plan && command.Count >= Scouts + GroupSize
        && single.Indirect is null && (plan.Returned is [] || (single.KeyIsRowId == true && _keysCountUp && _key < long.MaxValue - command.Count))
        && (single.TakesGroups ??= TableFacts.TakesGroups(runner, plan.Kind.Model)) == true;

    /// <summary>Inserts from the current row on, for as long as a whole group is left and the database is not busy.</summary>
    private void RunGroups(InsertCommand command, CancellationToken cancellationToken)
    {
        var plan = command.Plan;
        plan.ForGroup ??= new(InsertCompiler.Insert(SqliteDialect.Instance, plan.Written, GroupSize)) { Model = plan.Kind.Model, Writes = true };
        var statement = runner.Prepare(plan.ForGroup, plan.Written.Length * GroupSize);
        try
        {
            command.GroupSize = GroupSize;
            while (statement is not null && command.Current + GroupSize <= command.Count && runner.Run(statement, command, cancellationToken) is { } written)
            {
                _written += written;
                PassGroup(command);
                cancellationToken.ThrowIfCancellationRequested();
            }
        }
        finally
        {
            command.GroupSize = 1;
            statement?.Release();
        }
    }

    /// <summary>Moves past the rows that were just inserted, giving each its key if keys are wanted.</summary>
    private void PassGroup(InsertCommand command)
    {
        if (command.Plan.Returned is [])
        {
            command.Current += GroupSize;
            return;
        }

        if (runner.LastRowId != _key + GroupSize)
        {
            throw new DatabaseException($"The database did not store each {command.Plan.Kind.Model.Name} under the next key. Check the conflict clauses of table \"{command.Plan.Kind.Model.Table}\".", null);
        }

        for (var end = command.Current + GroupSize; command.Current < end; command.Current++)
        {
            _key++;
            command.Deliver(this);
        }
    }
}
