namespace OrmGen.Sqlite;

/// <summary>SQLite's SQL. Where its own operators would answer differently from PostgreSQL's, it calls the functions of <see cref="FunctionHost"/>.</summary>
internal sealed partial class SqliteDialect : SqlDialect
{
    /// <summary>Up to this many digits, different decimals are different doubles.</summary>
    private const int DigitsInADouble = 15;

    private const int MostConstants = 500;

    private SqliteDialect()
    {
    }

    public static SqliteDialect Instance { get; } = new();

    public override SchemaDialect Schema => field ??= new SqliteSchemaDialect(this);

    // With a FROM clause SQLite works out every new value before it writes the first.
    public override string UpdateFromSnapshot => " FROM (SELECT 1)";

    public override bool TakesEnclosedOperands => false;

    /// <summary>SQLite has no schemas, so a schema is part of the table's name.</summary>
    public static string TableName(string? schema, string name) => schema is null ? name : $"{schema}.{name}";

    /// <summary>A decimal column as the expression that its range index covers.</summary>
    public static string Approximate(string column) => $"CAST({column} AS REAL)";

    // A column can take any of the rowid's three names.
    public override string[] RowIdentity(ModelMapping model) =>
        [((string[])["_rowid_", "rowid", "oid"]).Except(model.Columns.Select(column => column.Name), StringComparer.OrdinalIgnoreCase).FirstOrDefault("_rowid_")];

    public override string Table(string? schema, string name) => Quote(TableName(schema, name));

    public override string Qualifier(ModelMapping model) => Table(model);

    public override string Parameter(int number) => FormattableString.Invariant($"?{number}");

    public override bool SortsNullsFirst(bool descending) => !descending;

    // The plus keeps SQLite from planning with the value, which would prepare the statement again on every run.
    public override string Page(string? limit, string? offset) =>
        $"LIMIT {(limit is null ? "-1" : limit.StartsWith('?') ? $"+{limit}" : limit)}{(offset is null ? "" : $" OFFSET {offset}")}";

    /// <summary>A transaction that can write already has the whole database to itself.</summary>
    public override string Lock(QueryOptions options, string alias) => "";

    public override string ListItems(Fragment list) => $"SELECT {Item(list)} FROM {Each(list)}";

    // Grouping by position lines the lists up without a join, for which json_each has no index.
    public override string ListRows(Fragment[] lists)
    {
        var columns = Enumerable.Range(0, lists.Length).ToList();
        var parts = lists.Select((list, i) => $"SELECT key AS n, {string.Join(", ", columns.Select(c => $"{(c == i ? Item(list) : "NULL")} AS c{c}"))} FROM {Each(list)}");
        return $"SELECT n, {string.Join(", ", columns.Select(c => $"max(c{c}) AS c{c}"))} FROM ({string.Join(" UNION ALL ", parts)}) GROUP BY n";
    }

    public override Fragment Canonical(Fragment value) => value.Storage switch
    {
        { Kind: ValueKind.Json } => Wrap(value, "json"),
        { Kind: ValueKind.Array, Element: { } element } => Wrap(value, "array", StorageCodes.Of(element)),
        var storage when Spellings.Vary(storage) => AsRead(value),
        _ when value.Kind == FragmentKind.Parameter => value,
        { Kind: ValueKind.Range, Element: { } bound } => Wrap(value, "range", StorageCodes.Of(bound)),
        _ => value,
    };

    public override Fragment Read(Fragment value, ColumnMapping column) => column.Storage.Format == StorageFormat.Untyped
        ? value with { Text = $"CAST({value.Text} AS {SqliteSchemaDialect.TypeOf(column.Storage)})" }
        : value;

    public override Fragment SortKey(Fragment value) => value switch
    {
        { Kind: FragmentKind.Column, Storage: { Kind: ValueKind.Decimal, Precision: > 0 and <= DigitsInADouble } } => Fragment.Of(Approximate(value.Text), value.Storage),

        // Without its last zeros, each spelling of a time of day is the same text.
        { Storage.Kind: ValueKind.Time } => Fragment.Of($"rtrim({value.Text}, '0:.')", value.Storage),
        _ => ExactKey(value),
    };

    public override Fragment SortKeyOfAll(Fragment value) => value.Storage.Format == StorageFormat.DateTimeMixed ? SortKey(value) : SortKey(Aligned(value));

    public override Fragment? RoughSortKey(Fragment value) => value is { Kind: FragmentKind.Column, Storage: { Kind: ValueKind.Decimal, Precision: 0 or > DigitsInADouble } }
        ? Fragment.Of(Approximate(value.Text), value.Storage)
        : null;

    public override Fragment Fit(Fragment value, Storage column) => column switch
    {
        { Kind: ValueKind.Decimal, Precision: > 0 } => Wrap(value, "fit_decimal", FormattableString.Invariant($"{column.Precision}, {column.Scale}")),
        { Kind: ValueKind.Decimal } => value.Kind == FragmentKind.Parameter ? value : Wrap(value, "decimal"),
        { Kind: ValueKind.Text, MaxLength: > 0 } => Wrap(value, "fit_text", FormattableString.Invariant($"{column.MaxLength}")),
        _ => value,
    };

    public override Fragment Readable(Fragment value, Assignment assignment)
    {
        var (column, storage) = (assignment.Column, assignment.Column.Storage);
        value = storage is { Kind: ValueKind.Decimal, Precision: 0 } ? value : Fit(value, storage);

        // Our own arithmetic already stays within the kind.
        return storage.Holder != TypeCode.Empty || storage.Kind == ValueKind.Decimal || (assignment.HasRawSql && FitFunctions.Checks(storage))
            ? Wrap(value, "readable", FormattableString.Invariant($"{StorageCodes.Of(storage)}, {(int)storage.Holder}, {CannotHold(column)}"))
            : value;
    }

    // An offset keeps SQLite from merging the selects. It would see through a test for NULL of a column that has none.
    public override string OncePerRow(Fragment value, Fragment ofRow) => $"SELECT {value.Text} AS v WHERE typeof({ofRow.Text}) <> '' LIMIT -1 OFFSET 0";

    // SQLite looks for each constant among all the earlier ones, which takes seconds for thousands. A subquery does not count as one.
    public override Fragment Compared(Fragment parameter, int number) => number <= MostConstants ? parameter : parameter with { Text = $"(SELECT {parameter.Text})" };

    // The cast also has SQLite take a text column on the other side for a number.
    public override string AsNumber(Fragment value) => $"CAST({value} AS NUMERIC)";

    public override string Refusal(Fragment value, ColumnMapping column) => Own("refuse", [value], CannotHold(column));

    // A side of a compound select can have neither parentheses nor an order. Without a WHERE, an ON CONFLICT would be read as a join's.
    public override string Operand(string select) => $"SELECT * FROM ({select}) WHERE 1";

    private static bool HoldsReals(Fragment list) => list.Storage.Element!.Kind is ValueKind.Single or ValueKind.Double;

    private static string Each(Fragment list) => $"json_each({(HoldsReals(list) ? Wrap(list, "to_bits") : list)})";

    private static string Item(Fragment list) =>
        CellWriter.IsBlob(list.Storage.Element!) ? "unhex(value)" : HoldsReals(list) ? $"{FunctionHost.Prefix}from_bits(value)" : "value";

    /// <summary>A blob that sorts as the value should, if the stored form does not.</summary>
    private static Fragment ExactKey(Fragment value) => value.Storage switch
    {
        { Address: not AddressKind.None } => Wrap(value, "key", StorageCodes.Of(value.Storage)),
        { Kind: ValueKind.Json } => Wrap(value, "json_key"),
        { Kind: ValueKind.Array, Element: { } element } => Wrap(value, "array_key", StorageCodes.Of(element)),
        { Kind: ValueKind.Range, Element: { } element } => Wrap(value, "range_key", StorageCodes.Of(element)),
        { Kind: ValueKind.Decimal } or { Format: StorageFormat.GuidBlob or StorageFormat.DateTimeMixed or StorageFormat.TimeSpanText } => Wrap(value, "key", StorageCodes.Of(value.Storage)),
        _ => value,
    };

    private static Fragment Wrap(Fragment value, string function, string? constants = null) => new(Own(function, [value], constants), value.Storage, FragmentKind.Atom);

    private static string Own(string function, Fragment[] arguments, string? constants = null) =>
        $"{FunctionHost.Prefix}{function}({string.Join(", ", arguments.Select(argument => argument.Text))}{(constants is null ? "" : $", {constants}")})";
}
