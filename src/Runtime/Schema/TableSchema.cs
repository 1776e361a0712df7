namespace OrmGen.Internal;

/// <summary>A table as either engine would have it, apart from any model.</summary>
internal sealed record TableSchema(string? Schema, string Name, ColumnSchema[] Columns, string[] Key, IndexSchema[] Indexes, ForeignKeySchema[] ForeignKeys)
{
    public TableName FullName => new(Name, Schema);

    public CheckSchema[] Checks { get; init; } = [];
}

internal sealed record CheckSchema(string Name, string Condition);

internal sealed record ColumnSchema(string Name, Storage Storage)
{
    /// <summary>Whether the database numbers the rows in this column.</summary>
    public bool IsIdentity { get; init; }

    public string? TypeName { get; init; }

    public ColumnDefault? Default { get; init; }

    /// <summary>For the tool: the members of the column's enum, each with its number unless it is stored by name.</summary>
    public (string Name, string? Number)[] Members { get; init; } = [];

    /// <summary>For the tool: whether zero or empty text may be something that the property cannot read.</summary>
    public bool HasNoEmptyValue { get; init; }

    /// <summary>For the tool: the value that the model gives each new object, if it has one. Finding it runs the model's code.</summary>
    public Lazy<ColumnDefault?>? Fill { get; init; }
}

/// <summary>A column's default: SQL, something that the database works out, or else a constant in its stored form.</summary>
internal sealed record ColumnDefault(string? Sql, DatabaseDefault? Function, object? Value)
{
    public static bool AreSame(ColumnDefault? left, ColumnDefault? right) =>
        left?.Sql == right?.Sql && left?.Function == right?.Function && CapturingWriter.Comparer.Equals(left?.Value, right?.Value);
}

internal sealed record IndexSchema(string Name, (string Column, bool Descending)[] Columns, bool IsUnique, string? Where, IndexMethod Method)
{
    /// <summary>Whether it was added for a foreign key rather than declared.</summary>
    public bool IsImplied { get; init; }

    /// <summary>What stands between the parentheses of an index that is not on plain columns. It then has no <see cref="Columns"/>.</summary>
    public string? Sql { get; init; }

    /// <inheritdoc cref="IndexMapping.FormerNames"/>
    public string[] FormerNames { get; init; } = [];
}

internal sealed record ForeignKeySchema(
    string Name, string[] Columns, string? TargetSchema, string TargetTable, string[] TargetColumns, ReferentialAction OnDelete, ReferentialAction OnUpdate, Deferrable Deferrable)
{
    public TableName Target => new(TargetTable, TargetSchema);
}
