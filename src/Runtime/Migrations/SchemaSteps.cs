namespace OrmGen.Internal;

/// <summary>One operation on a schema, for either engine.</summary>
internal abstract record SchemaStep
{
    public bool AllowsDataLoss { get; init; }

    /// <summary>The engine whose way this step is a part of, if the migration has one for each.</summary>
    public DatabaseEngine? OnlyOn { get; init; }

    /// <summary>What it does, in words that can follow "could not".</summary>
    public abstract string Description { get; }

    public virtual bool LosesData => false;
}

/// <summary>A step on a table that exists.</summary>
internal abstract record TableStep(TableName Table) : SchemaStep;

internal sealed record CreateTable(TableSchema Table) : SchemaStep
{
    public override string Description => $"create table \"{Table.FullName}\"";
}

internal sealed record DropTables(TableName[] Tables, bool IfExists) : SchemaStep
{
    public override string Description => $"drop table {string.Join(", ", Tables.Select(table => $"\"{table}\""))}";

    public override bool LosesData => true;
}

internal sealed record RenameTable(TableName Table, TableName NewName) : TableStep(Table)
{
    public override string Description => $"rename table \"{Table}\" to \"{NewName}\"";
}

internal sealed record AddColumn(TableName Table, ColumnSchema Column, ColumnDefault? Fill) : TableStep(Table)
{
    public override string Description => $"add column \"{Column.Name}\" to \"{Table}\"";

    public bool NeedsEmptyTable => Fill is null && Column is { Storage.IsNullable: false, Default: null, IsIdentity: false };
}

internal sealed record DropColumn(TableName Table, string Column) : TableStep(Table)
{
    public override string Description => $"drop column \"{Column}\" of \"{Table}\"";

    public override bool LosesData => true;
}

internal sealed record RenameColumn(TableName Table, string Column, string NewName) : TableStep(Table)
{
    public override string Description => $"rename column \"{Column}\" of \"{Table}\" to \"{NewName}\"";
}

internal sealed record ChangeColumn(TableName Table, ColumnSchema From, ColumnSchema To, ColumnDefault? Fill, string? Convert) : TableStep(Table)
{
    public override string Description =>
        $"change column \"{To.Name}\" of \"{Table}\"{(Spelled(From) == Spelled(To) ? "" : $" from {Spelled(From)} to {Spelled(To)}")}";

    public override bool LosesData => Convert is not null || (From.Storage.IsNullable && (!To.Storage.IsNullable || Fill is not null))
        || (To.TypeName is not null && To.TypeName != From.TypeName) || !Conversions.IsLossless(From.Storage, To.Storage);

    public bool IsPossible => Convert is not null || Conversions.Exists(From.Storage, To.Storage);

    public bool ChangesType => Convert is not null || From.TypeName != To.TypeName || !Conversions.IsSameType(From.Storage, To.Storage);

    /// <summary>A default is written for its type, so it is set afresh when that changes.</summary>
    public bool ChangesDefault => !ColumnDefault.AreSame(From.Default, To.Default) || (ChangesType && To.Default is not null);

    private static string Spelled(ColumnSchema column) => $"{column.TypeName ?? ColumnTypeNames.Of(column.Storage)}{(column.Storage.IsNullable ? " null" : "")}";
}

internal sealed record AddIndex(TableName Table, IndexSchema Index, string[] Decimals, bool Concurrently) : TableStep(Table)
{
    public override string Description => $"add index \"{Index.Name}\" to \"{Table}\"";

    /// <summary>As much of the table as creating the index needs to know.</summary>
    public TableSchema Outline => new(Table.Schema, Table.Name, Array.ConvertAll(Decimals, name => new ColumnSchema(name, new(ValueKind.Decimal))), [], [], []);
}

internal sealed record DropIndex(TableName Table, string Name, bool IfExists) : TableStep(Table)
{
    public override string Description => $"drop index \"{Name}\" of \"{Table}\"";
}

internal sealed record RenameIndex(TableName Table, string Name, string NewName, bool IfExists) : TableStep(Table)
{
    public override string Description => $"rename index \"{Name}\" of \"{Table}\" to \"{NewName}\"";
}

internal sealed record AddPrimaryKey(TableName Table, string[] Columns) : TableStep(Table)
{
    public override string Description => $"add a primary key to \"{Table}\"";
}

internal sealed record DropPrimaryKey(TableName Table) : TableStep(Table)
{
    public override string Description => $"drop the primary key of \"{Table}\"";
}

internal sealed record AddForeignKey(TableName Table, ForeignKeySchema Key) : TableStep(Table)
{
    public override string Description => $"add a foreign key from \"{Table}\" ({string.Join(", ", Key.Columns)}) to \"{Key.Target}\"";
}

internal sealed record DropForeignKey(TableName Table, string[] Columns, TableName Target) : TableStep(Table)
{
    public override string Description => $"drop the foreign key from \"{Table}\" ({string.Join(", ", Columns)}) to \"{Target}\"";
}

internal sealed record AddUnique(TableName Table, string Name, string[] Columns) : TableStep(Table)
{
    public override string Description => $"add unique constraint \"{Name}\" to \"{Table}\"";
}

internal sealed record AddCheck(TableName Table, string Name, string Condition) : TableStep(Table)
{
    public override string Description => $"add check \"{Name}\" to \"{Table}\"";
}

internal sealed record DropConstraint(TableName Table, string Name) : TableStep(Table)
{
    public override string Description => $"drop constraint \"{Name}\" of \"{Table}\"";
}

internal sealed record RenameConstraint(TableName Table, string Name, string NewName, bool IfExists) : TableStep(Table)
{
    public override string Description => $"rename constraint \"{Name}\" of \"{Table}\" to \"{NewName}\"";
}

internal sealed record RawSql(string Text, DatabaseEngine? Engine) : SchemaStep
{
    private const int LongestQuote = 60;

    public override string Description => Text.Trim().ReplaceLineEndings(" ") is var line && line.Length > LongestQuote ? $"run \"{line[..LongestQuote]}...\"" : $"run \"{line}\"";
}
