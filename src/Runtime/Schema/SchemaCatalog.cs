namespace OrmGen.Internal;

/// <summary>How one engine tells what a database holds.</summary>
internal abstract class SchemaCatalog
{
    /// <summary>Whether names that differ only in case are the same name.</summary>
    public abstract StringComparer Names { get; }

    /// <summary>The application's tables and views, without partitions, and without those of the engine or of an extension.</summary>
    public abstract Task<List<(TableName Name, bool IsView)>> ListAsync(SchemaConnection connection);

    public abstract Task<TableDescription?> DescribeAsync(SchemaConnection connection, TableName table);

    /// <summary>Describes each table, in the order given and in few round trips. One that does not exist gives null.</summary>
    public virtual async Task<List<TableDescription?>> DescribeAllAsync(SchemaConnection connection, IReadOnlyList<TableName> tables)
    {
        List<TableDescription?> found = [];
        foreach (var table in tables)
        {
            found.Add(await DescribeAsync(connection, table).ConfigureAwait(false));
        }

        return found;
    }

    /// <summary>Null if the column's type is what the model needs; otherwise the type that it should have.</summary>
    public abstract Task<string?> ExpectedTypeAsync(SchemaConnection connection, ColumnSchema expected, ColumnDescription actual);

    /// <summary>Whether a name from a model and one from a description mean the same table.</summary>
    public abstract bool IsSameTable(TableName expected, TableName actual);

    /// <summary>An expression on a table's columns, in a form that is the same for all spellings of it; null if the engine cannot tell.</summary>
    public abstract Task<string?> RespellAsync(SchemaConnection connection, TableName table, string expression);

    /// <summary>Whether an index gets this operator class without naming it.</summary>
    public virtual Task<bool> IsDefaultClassAsync(SchemaConnection connection, string name) => Task.FromResult(false);

    public virtual bool Supports(IndexMethod method) => true;
}
