namespace OrmGen.Internal;

/// <summary>How one engine tells what a database holds.</summary>
internal abstract class SchemaCatalog
{
    /// <summary>Whether names that differ only in case are the same name.</summary>
    public abstract StringComparer Names { get; }

    /// <summary>The application's tables and views, without the engine's own.</summary>
    public abstract Task<List<(TableName Name, bool IsView)>> ListAsync(SchemaConnection connection);

    public abstract Task<TableDescription?> DescribeAsync(SchemaConnection connection, TableName table);

    /// <summary>Null if the column's type is what the model needs; otherwise the type that it should have.</summary>
    public abstract Task<string?> ExpectedTypeAsync(SchemaConnection connection, ColumnSchema expected, ColumnDescription actual);

    /// <summary>Whether a name from a model and one from a description mean the same table.</summary>
    public abstract bool IsSameTable(TableName expected, TableName actual);

    public virtual bool Supports(IndexMethod method) => true;
}
