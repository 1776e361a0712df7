namespace OrmGen.Postgres;

/// <summary>PostgreSQL's SQL. It uses the native operators, so that their indexes apply, and depends on no session setting.</summary>
internal sealed partial class PostgresDialect : SqlDialect
{
    private PostgresDialect()
    {
    }

    public static PostgresDialect Instance { get; } = new();

    public override SchemaDialect Schema => field ??= new PostgresSchemaDialect(this);

    public override string OverridingGeneratedKey => " OVERRIDING SYSTEM VALUE";

    public override bool HasSessionZone => true;

    // Each partition and each child table numbers its rows from the start.
    public override string[] RowIdentity(ModelMapping model) => ["tableoid", "ctid"];

    public override string Table(string? schema, string name) => schema is null ? Quote(name) : $"{Quote(schema)}.{Quote(name)}";

    public override string Qualifier(ModelMapping model) => Quote(model.Table);

    // The E form reads backslashes the same way whatever standard_conforming_strings says.
    public override string Literal(string text) => text.Contains('\\') ? $"E{base.Literal(text.Replace(@"\", @"\\"))}" : base.Literal(text);

    public override string Parameter(int number) => FormattableString.Invariant($"${number}");

    public override string Parameter(int number, Storage storage) => storage.HoldsAddresses ? $"{Parameter(number)}::{PostgresTypes.Name(storage)}" : Parameter(number);

    public override Fragment SortKey(Fragment value) => OwnForm.Of(value);

    public override Fragment Read(Fragment value, ColumnMapping column) =>
        column.IsSystemVersion ? value with { Text = $"{value.Text}::text::bigint" } : NativeTypes.Read(value, column);

    public override string Store(string value, ColumnMapping column) => NativeTypes.Store(value, column);

    public override bool SortsNullsFirst(bool descending) => descending;

    public override string Page(string? limit, string? offset) => $"{(limit is null ? "" : $"LIMIT {limit}")} {(offset is null ? "" : $"OFFSET {offset}")}".Trim();

    public override string Lock(QueryOptions options, string alias) =>
        $"FOR {(options.HasFlag(QueryOptions.ForUpdate) ? "UPDATE" : options.HasFlag(QueryOptions.AsUpdate) ? "NO KEY UPDATE" : "SHARE")} OF {alias}"
        + (options.HasFlag(QueryOptions.SkipLocked) ? " SKIP LOCKED" : options.HasFlag(QueryOptions.NoWait) ? " NOWAIT" : "");

    public override string Operand(string select) => $"({select})";

    public override string ListItems(Fragment list) => $"SELECT unnest({list})";

    public override string ListRows(Fragment[] lists)
    {
        var columns = string.Join(", ", lists.Select((_, i) => $"c{i}"));
        return $"SELECT n - 1 AS n, {columns} FROM {Call("unnest", lists)} WITH ORDINALITY AS items({columns}, n)";
    }

    // The sequence only ever moves forward here, and a role that may not move it can still insert.
    // One that has just been created or restarted has no last value, and shows where it stands only when it is drawn from.
    public override string ContinueKeysAfter(ColumnMapping key, string value)
    {
        var sequence = $"pg_get_serial_sequence({Literal(Table(key.Model))}, {Literal(key.Name)})";
        return $"CASE WHEN {value} > 0 AND has_sequence_privilege({sequence}, 'UPDATE') AND has_sequence_privilege({sequence}, 'SELECT, USAGE') THEN "
            + $"CASE WHEN {value} > coalesce(pg_sequence_last_value({sequence}), nextval({sequence})) THEN setval({sequence}, {value}) END END";
    }
}
