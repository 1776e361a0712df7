namespace OrmGen;

/// <summary>Lists the columns and keys of a new table.</summary>
public sealed class TableBuilder
{
    private readonly TableName _table;
    private readonly List<ColumnSchema> _columns = [];
    private readonly List<ForeignKeySchema> _foreignKeys = [];
    private string[] _key = [];

    internal TableBuilder(TableName table) => _table = table;

    /// <summary>Adds a column.</summary>
    public TableBuilder Column(string name, ColumnType type)
    {
        ArgumentNullException.ThrowIfNull(type);
        _columns.Add(type.Named(name));
        return this;
    }

    /// <summary>Sets the primary key. A table with an identity column has that as its key already.</summary>
    public TableBuilder PrimaryKey(params string[] columns)
    {
        _key = SchemaArguments.Names(columns);
        return this;
    }

    /// <inheritdoc cref="SchemaBuilder.AddForeignKey"/>
    public TableBuilder ForeignKey(
        string[] columns,
        TableName target,
        string[] targetColumns,
        ReferentialAction onDelete = ReferentialAction.NoAction,
        ReferentialAction onUpdate = ReferentialAction.NoAction,
        Deferrable deferrable = Deferrable.No,
        string? name = null)
    {
        _foreignKeys.Add(SchemaArguments.ForeignKey(_table, columns, target, targetColumns, onDelete, onUpdate, deferrable, name));
        return this;
    }

    internal TableSchema Build()
    {
        var names = SchemaArguments.Names([.. _columns.Select(column => column.Name)], "columns");
        string[] identity = [.. _columns.Where(column => column.IsIdentity).Select(column => column.Name)];
        var key = _key.Length > 0 ? _key : identity;
        var problem = identity.Length > 1 || (identity.Length == 1 && !key.SequenceEqual(identity)) ? "an identity column must be its whole primary key"
            : key.Concat(_foreignKeys.SelectMany(foreignKey => foreignKey.Columns)).Except(names).FirstOrDefault() is { } unknown ? $"it has no column \"{unknown}\""
            : _columns.Find(column => column.Storage.IsNullable && key.Contains(column.Name)) is { } nullable ? $"its key column \"{nullable.Name}\" is nullable"
            : null;
        return problem is null ? new(_table.Schema, _table.Name, [.. _columns], key, [], [.. _foreignKeys]) : throw new ArgumentException($"Table \"{_table}\" cannot be created: {problem}.");
    }
}
