namespace OrmGen.Internal;

/// <summary>How one engine changes a schema that is in use.</summary>
internal abstract class MigrationDialect(SqlDialect sql)
{
    public SqlDialect Sql => sql;

    public abstract DatabaseEngine Engine { get; }

    /// <summary>The first line of a script, which makes the engine's shell stop at an error.</summary>
    public abstract string StopOnError { get; }

    /// <summary>What a script must set before its first statement, to be read as it was written.</summary>
    public virtual string[] ScriptSettings => [];

    /// <summary>SQL for the current instant, to the second or better.</summary>
    public abstract string Now { get; }

    /// <summary>SQL for the stored instant as <c>2024-01-02 03:04:05</c> in UTC.</summary>
    public abstract string InstantText(string column);

    /// <summary>Whether there is a table of this name, as of now and not as cached.</summary>
    public abstract Task<bool> ExistsAsync(SchemaConnection connection, string table);

    /// <summary>Creates a table unless its unqualified name already finds one.</summary>
    public abstract string CreateIfMissing(string table, string columns);

    /// <summary>The statements that make a script stop unless the query gives zero.</summary>
    public abstract string[] StopUnlessZero(string count, string problem);

    /// <summary>Whether the work of a migration that opts out of its transaction really runs without one.</summary>
    public virtual bool CanSkipTransaction => true;

    /// <summary>Runs the work while no other connection changes the schema, waiting for as long as one does. The lock dies with the connection.</summary>
    public abstract Task ExclusivelyAsync(SchemaConnection connection, bool inTransaction, Func<Task> work);

    public abstract StepRunner StartSteps(SchemaConnection connection);

    /// <summary>Checks what the engine did not check step by step.</summary>
    public virtual Task VerifiedAsync(SchemaConnection connection, Func<Task> steps) => steps();

    /// <summary>Makes the driver forget what it knew about the schema.</summary>
    public virtual Task RefreshAsync(SchemaConnection connection) => Task.CompletedTask;
}
