using static System.FormattableString;
using static OrmGen.Tool.CSharp;

namespace OrmGen.Tool.Authoring;

/// <summary>Writes steps as the calls on a <see cref="SchemaBuilder"/> that a person would write, leaving out what is the default.</summary>
internal static class StepWriter
{
    public static IEnumerable<string> Lines(SchemaStep step) => step switch
    {
        CreateTable create => Create(create.Table),
        Remark remark => remark.Sentences.Select(sentence => $"// {sentence.ReplaceLineEndings(" ")}"),
        _ => [.. Note(step), $"schema.{Call(step)};"],
    };

    private static string[] Note(SchemaStep step) => step switch
    {
        ChangeColumn { IsPossible: false } => ["// There is no built-in conversion between these types: give SQL for the new value in convert."],
        { LosesData: true, AllowsDataLoss: false } => ["// This can lose data, and is refused until allowDataLoss is true."],
        AddColumn { NeedsEmptyTable: true } => ["// If the table has rows, this needs a fill."],
        _ => [],
    };

    private static string Call(SchemaStep step) => step switch
    {
        DropTables drop => $"DropTable({Arguments(Table(drop.Tables.Single()), Loss(step))})",
        RenameTable rename => $"RenameTable({Table(rename.Table)}, {Table(rename.NewName)})",
        AddColumn add => $"AddColumn({Arguments(Table(add.Table), Text(add.Column.Name), Type(add.Column), Fill(add.Fill))})",
        DropColumn drop => $"DropColumn({Arguments(Table(drop.Table), Text(drop.Column), Loss(step))})",
        RenameColumn rename => $"RenameColumn({Table(rename.Table)}, {Text(rename.Column)}, {Text(rename.NewName)})",
        ChangeColumn change =>
            $"ChangeColumn({Arguments(Table(change.Table), Text(change.To.Name), $"from: {Type(change.From)}", $"to: {Type(change.To)}", Fill(change.Fill), Named("convert", change.Convert), Loss(step))})",
        AddIndex { Index.Sql: { } sql } add => $"AddIndexSql({IndexOnSql(add, sql)})",
        AddIndex add => $"AddIndex({Index(add)})",
        DropIndex drop => $"DropIndex({Arguments(Table(drop.Table), Text(drop.Name), drop.IfExists ? "ifExists: true" : null)})",
        RenameIndex rename => $"RenameIndex({Arguments(Table(rename.Table), Text(rename.Name), Text(rename.NewName), rename.IfExists ? "ifExists: true" : null)})",
        RenameConstraint rename => $"RenameConstraint({Arguments(Table(rename.Table), Text(rename.Name), Text(rename.NewName), rename.IfExists ? "ifExists: true" : null)})",
        AddPrimaryKey add => $"AddPrimaryKey({Arguments([Table(add.Table), .. add.Columns.Select(Text)])})",
        DropPrimaryKey drop => $"DropPrimaryKey({Table(drop.Table)})",
        AddForeignKey add => $"AddForeignKey({Table(add.Table)}, {ForeignKey(add.Table, add.Key)})",
        DropForeignKey drop => $"DropForeignKey({Table(drop.Table)}, {Texts(drop.Columns)}, {Table(drop.Target)})",
        AddCheck add => $"AddCheck({Table(add.Table)}, {Text(add.Name)}, {Text(add.Condition)})",
        DropConstraint drop => $"DropConstraint({Table(drop.Table)}, {Text(drop.Name)})",
        RawSql raw => $"Sql({Arguments(Text(raw.Text), raw.Engine is { } engine ? $"DatabaseEngine.{engine}" : null)})",
        _ => throw new ArgumentOutOfRangeException(nameof(step)),
    };

    private static List<string> Create(TableSchema table)
    {
        List<string> lines = [$"schema.CreateTable({Table(table.FullName)}, table => table", .. table.Columns.Select(column => $"    .Column({Text(column.Name)}, {Type(column)})")];
        lines.AddRange(table.Key.Length == 0 || table.Columns.Any(column => column.IsIdentity) ? [] : [$"    .PrimaryKey({Arguments(table.Key.Select(Text))})"]);
        lines.AddRange(table.ForeignKeys.Select(key => $"    .ForeignKey({ForeignKey(table.FullName, key)})"));
        lines[^1] += ");";
        return lines;
    }

    private static string Table(TableName table) => table.Schema is null ? Text(table.Name) : $"new({Text(table.Name)}, Schema: {Text(table.Schema)})";

    private static string? Named(string parameter, string? value) => value is null ? null : $"{parameter}: {Text(value)}";

    private static string? Loss(SchemaStep step) => step.LosesData ? $"allowDataLoss: {(step.AllowsDataLoss ? "true" : "false")}" : null;

    private static string? Fill(ColumnDefault? fill) => fill is null ? null : $"fill: {Value(fill)}";

    private static string? Method(IndexSchema index) => index.Method == IndexMethod.BTree ? null : $"method: IndexMethod.{index.Method}";

    private static string IndexOnSql(AddIndex add, string sql) =>
        Arguments(Table(add.Table), Text(sql), Named("name", add.Index.Name), add.Index.IsUnique ? "unique: true" : null, Named("where", add.Index.Where), Method(add.Index));

    private static string Index(AddIndex add)
    {
        var index = add.Index;
        string[] columns = [.. index.Columns.Select(part => part.Column)], descending = [.. index.Columns.Where(part => part.Descending).Select(part => part.Column)];
        return Arguments(
            Table(add.Table),
            Texts(columns),
            index.IsUnique ? "unique: true" : null,
            descending.Length == 0 ? null : $"descending: {Texts(descending)}",
            Named("where", index.Where),
            Method(index),
            index.Name == SchemaNames.Index(add.Table.Name, columns, index.IsUnique, index.Method, descending, index.Where) ? null : Named("name", index.Name),
            add.Decimals.Length == 0 ? null : $"decimals: {Texts(add.Decimals)}");
    }

    private static string ForeignKey(TableName table, ForeignKeySchema key) => Arguments(
        Texts(key.Columns),
        Table(key.Target),
        Texts(key.TargetColumns),
        key.OnDelete == ReferentialAction.NoAction ? null : $"onDelete: ReferentialAction.{key.OnDelete}",
        key.OnUpdate == ReferentialAction.NoAction ? null : $"onUpdate: ReferentialAction.{key.OnUpdate}",
        key.Deferrable == Deferrable.No ? null : $"deferrable: Deferrable.{key.Deferrable}",
        key.Name == SchemaNames.For(table.Name, key.Columns, "fkey") ? null : Named("name", key.Name));

    private static string Type(ColumnSchema column) => string.Concat(
        Type(column.Storage),
        column.TypeName is null ? "" : $".TypeName({Text(column.TypeName)})",
        column.Storage.IsNullable ? ".Nullable()" : "",
        column.IsIdentity ? ".Identity()" : "",
        column.Default is null ? "" : column.Default.Sql is { } sql ? $".DefaultSql({Text(sql)})" : $".Default({Value(column.Default)})");

    private static string Type(Storage storage) => storage switch
    {
        { Kind: ValueKind.Array } => $"ColumnType.ArrayOf({Type(storage.Element!)})",
        { Kind: ValueKind.Range } => $"ColumnType.RangeOf(ColumnType.{storage.Element!.Kind})",
        { MaxLength: > 0 } => Invariant($"ColumnType.Varchar({storage.MaxLength})"),
        { Precision: > 0 } => Invariant($"ColumnType.Numeric({storage.Precision}, {storage.Scale})"),
        { Format: StorageFormat.Default } => $"ColumnType.{storage.Kind}",
        _ => $"ColumnType.{storage.Kind}.StoredAs(StorageFormat.{storage.Format})",
    };

    private static string Value(ColumnDefault value) => value.Function is { } function ? $"DatabaseDefault.{function}" : Constant(value.Value);

    private static string Constant(object? value) => value switch
    {
        null => "null!",
        object?[] { Length: 0 } => "System.Array.Empty<object>()",
        object?[] items => $"new object[] {{ {Arguments(items.Select(Constant))} }}",
        bool or short or int or long => StoredConstants.ToText(value),
        decimal => $"{StoredConstants.ToText(value)}m",
        float single when float.IsFinite(single) => $"{StoredConstants.ToText(value)}f",
        double number when double.IsFinite(number) => $"{StoredConstants.ToText(value)}d",
        _ => Text(StoredConstants.ToText(value)),
    };
}
