namespace OrmGen;

/// <summary>A table or view as the database has it.</summary>
public sealed class TableDescription
{
    internal TableDescription(TableName name) => Name = name;

    /// <summary>Its name. The schema is null where the name alone finds it.</summary>
    public TableName Name { get; }

    /// <summary>Whether it is a view.</summary>
    public bool IsView { get; internal init; }

    /// <summary>The columns in their stored order.</summary>
    public IReadOnlyList<ColumnDescription> Columns { get; internal init; } = [];

    /// <summary>The columns of the primary key; none if it has no key.</summary>
    public IReadOnlyList<string> PrimaryKey { get; internal init; } = [];

    /// <summary>The indexes and unique constraints, apart from the primary key.</summary>
    public IReadOnlyList<IndexDescription> Indexes { get; internal init; } = [];

    /// <summary>The foreign keys that this table holds.</summary>
    public IReadOnlyList<ForeignKeyDescription> ForeignKeys { get; internal init; } = [];

    /// <summary>The check constraints.</summary>
    public IReadOnlyList<CheckDescription> Checks { get; internal init; } = [];
}

/// <summary>A column as the database has it.</summary>
public sealed class ColumnDescription
{
    internal ColumnDescription(string name, string type) => (Name, Type, BaseType) = (name, type, type);

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>Its type, as the engine spells it.</summary>
    public string Type { get; }

    /// <summary>Whether it allows NULL.</summary>
    public bool IsNullable { get; internal init; }

    /// <summary>Its default as SQL, if it has one.</summary>
    public string? Default { get; internal init; }

    /// <summary>Whether the database numbers the rows in it.</summary>
    public bool IsIdentity { get; internal init; }

    /// <summary>Whether the database works it out from other columns.</summary>
    public bool IsComputed { get; internal init; }

    /// <summary>The type with any domains replaced by what they are made of.</summary>
    internal string BaseType { get; init; }

    /// <summary>The labels in their order, if the type or its item is an enum.</summary>
    internal string[]? Labels { get; init; }

    /// <summary>The default without quotes and casts, if it is a plain constant.</summary>
    internal string? Constant { get; init; }

    /// <summary>Its collation, if that is not its type's.</summary>
    internal string? Collation { get; init; }
}

/// <summary>An index or unique constraint as the database has it.</summary>
public sealed class IndexDescription
{
    internal IndexDescription(string name) => Name = name;

    /// <summary>Its name. One that has none gets the name that OrmGen would give it.</summary>
    public string Name { get; }

    /// <summary>The indexed columns in order, with null for an expression.</summary>
    public IReadOnlyList<string?> Columns { get; internal init; } = [];

    /// <summary>Those of the columns that are sorted descending.</summary>
    public IReadOnlyList<string> Descending { get; internal init; } = [];

    /// <summary>Whether no two rows may have the same values.</summary>
    public bool IsUnique { get; internal init; }

    /// <summary>The SQL condition of a partial index.</summary>
    public string? Where { get; internal init; }

    /// <summary>The kind of index, such as <c>btree</c> or <c>gin</c>.</summary>
    public string Method { get; internal init; } = "btree";

    /// <summary>What stands between its parentheses, if that has an expression, a collation, an operator class or a place for NULLs.</summary>
    internal string? Sql { get; init; }

    /// <summary>What else it has that no model can declare, each as its SQL, such as <c>INCLUDE (total)</c>.</summary>
    internal string[] OtherOptions { get; init; } = [];

    /// <summary>Whether it serves an exclusion constraint, which is then the one item of <see cref="OtherOptions"/>.</summary>
    internal bool IsExclusion { get; init; }
}

/// <summary>A foreign key as the database has it.</summary>
public sealed class ForeignKeyDescription
{
    internal ForeignKeyDescription(string name, TableName target) => (Name, Target) = (name, target);

    /// <summary>Its name. One that has none gets the name that OrmGen would give it.</summary>
    public string Name { get; }

    /// <summary>The columns that hold the key.</summary>
    public IReadOnlyList<string> Columns { get; internal init; } = [];

    /// <summary>The table that it refers to.</summary>
    public TableName Target { get; }

    /// <summary>The columns that it refers to.</summary>
    public IReadOnlyList<string> TargetColumns { get; internal init; } = [];

    /// <summary>What happens when the referred row is deleted.</summary>
    public ReferentialAction OnDelete { get; internal init; }

    /// <summary>What happens when the referred key changes.</summary>
    public ReferentialAction OnUpdate { get; internal init; }

    /// <summary>When it is checked.</summary>
    public Deferrable Deferrable { get; internal init; }

    internal bool IsEnforced { get; init; } = true;

    /// <summary>What else it has that no model can declare, each as its SQL, such as <c>MATCH FULL</c>.</summary>
    internal string[] OtherOptions { get; init; } = [];
}

/// <summary>A check constraint as the database has it.</summary>
public sealed class CheckDescription
{
    internal CheckDescription(string? name, string condition) => (Name, Condition) = (name, condition);

    /// <summary>Its name, which SQLite does not require.</summary>
    public string? Name { get; }

    /// <summary>The SQL that each row must not make false.</summary>
    public string Condition { get; }

    internal bool IsEnforced { get; init; } = true;

    /// <summary>What else it has that no model can declare, each as its SQL, such as <c>NOT VALID</c>.</summary>
    internal string[] OtherOptions { get; init; } = [];

    /// <summary>Its name, or else a made-up one by which a step can drop it.</summary>
    internal string NameIn(string table) => Name ?? SchemaNames.For(table, [], "check", Condition.ReplaceLineEndings("\n"));
}
