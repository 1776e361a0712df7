namespace OrmGen.Sqlite;

/// <summary>Runs each of OrmGen's own writes in the way that the shape of its table needs.</summary>
internal sealed class TableWriter(StatementRunner runner)
{
    private readonly TableShapes _shapes = new(runner);

    /// <summary>Whether the latest write failed only because its table has changed, so that it can be undone and planned again.</summary>
    public bool WasRedefined { get; private set; }

    /// <summary>Whether something may have to be undone although the statement has succeeded.</summary>
    public static bool MayMislead(PreparedStatement statement) => (statement.Shape & (TableShape.View | TableShape.Triggers)) is not (null or 0);

    /// <summary>Gets a write ready to run, or returns false if the database is busy. A statement that runs as it is tells of a new schema by itself.</summary>
    public bool TryPlan(PreparedStatement statement, Command command, bool mustAsk = false)
    {
        WasRedefined = false;
        if ((mustAsk || statement.Shape is null || statement.Indirect is not null) && !TryReshape(statement, command))
        {
            return false;
        }

        var shape = statement.Shape!.Value;
        if (shape != TableShape.Ordinary && command is InsertCommand { Plan.Kind: { GeneratesKey: true, Model.GeneratedIntegerKey: { } key } kind })
        {
            RequireKey(statement, kind, key);
        }

        return shape == TableShape.Ordinary || !IndirectWrite.IsNeeded(shape, command) || statement.KeyIsRowId == true
            || (statement.Indirect ??= IndirectWrite.Prepare(runner, shape, command, statement.HasColumns)) is not null;
    }

    /// <summary>The number of changed rows, or null if the database is busy.</summary>
    public long? Run(PreparedStatement statement, Command command, CancellationToken cancellationToken)
    {
        if (statement.Indirect is { } indirect)
        {
            return indirect.Run(command, delivers: statement.HasColumns, cancellationToken);
        }

        long? changes;
        try
        {
            changes = runner.Run(statement, command, cancellationToken);
        }
        catch (StoredValueException) when (statement.Shape is not null)
        {
            // A new trigger may fill the value that could not be read.
            RequireSameSchema(statement, command, changes: 1);
            throw;
        }

        if (changes is not null && statement.Shape is not null)
        {
            RequireSameSchema(statement, command, changes.Value);
        }

        return changes;
    }

    private static void RequireKey(PreparedStatement statement, InsertKind kind, ColumnMapping key)
    {
        var shape = statement.Shape!.Value;
        var problem = shape.HasFlag(TableShape.View) && kind.ReturnsValues ? "SQLite does not tell which key a view's trigger gave. Give the object a key, or map the table."
            : shape == TableShape.UnfilledKey ? "SQLite would store NULL, since it fills only an INTEGER PRIMARY KEY. Give the object a key, or declare the column so."
            : null;
        if (problem is not null)
        {
            // The statement will not run, and so would never tell that the table has been mended.
            statement.Shape = null;
            throw new StoredValueException($"A new {kind.Model.Name} cannot get a value for {key.Description}. {problem}", null);
        }
    }

    /// <summary>Throws if the write that has just run would have been planned otherwise for the table as it is now.</summary>
    private void RequireSameSchema(PreparedStatement statement, Command command, long changes)
    {
        if (!statement.TakeWasRecompiled())
        {
            return;
        }

        var (model, planned, tookRowId) = (command.Statement.Model!, statement.Shape, statement.KeyIsRowId == true);
        TryReshape(statement, command);
        statement.TakesGroups = null;
        statement.KeyIsRowId = tookRowId ? TableFacts.IsRowId(runner, model.GeneratedIntegerKey!) : null;
        var isOtherwise = statement.Shape is { } shape && shape != planned
            && ((changes == 0 && command.NeedsRow) || (!tookRowId && IndirectWrite.IsNeeded(shape, command))
                || (shape == TableShape.UnfilledKey && command is InsertCommand { Plan.Kind.GeneratesKey: true }));
        if (isOtherwise || (tookRowId && statement.KeyIsRowId == false))
        {
            WasRedefined = true;
            throw new TransactionConflictException($"Table \"{model.Table}\" was redefined while in use. Run the transaction again.", null);
        }
    }

    private bool TryReshape(PreparedStatement statement, Command command)
    {
        var shape = _shapes.Of(command.Statement.Model!);
        if (shape != statement.Shape)
        {
            statement.Indirect?.Dispose();
            (statement.Shape, statement.Indirect) = (shape, null);
        }

        return shape is not null;
    }
}
