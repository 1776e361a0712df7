namespace OrmGen.Postgres;

// Some stored values are read as a near one, which saving the object must not write over them.
internal sealed partial class PostgresDialect
{
    private const string LastInstant = "'9999-12-31 23:59:59.999999Z'";

    public override string Saved(Fragment stored, Fragment value, ColumnMapping column) => NativeTypes.IsTextForm(column)
        ? TextColumns.Keeping(stored, value.Text, Store(value.Text, column), column)
        : base.Saved(stored, value, column);

    public override string Keeping(Fragment stored, Fragment value, ColumnMapping column)
    {
        var storage = column.Storage;
        var type = PostgresTypes.Name(storage);
        string Keep(string condition, string kept) => $"CASE WHEN {condition} THEN {kept} ELSE {value} END";
        return storage switch
        {
            { Kind: ValueKind.Json } when Hstore.IsNamedBy(column.TypeName) => value.Text,
            _ when NativeTypes.IsTextForm(column) => TextColumns.Keeping(stored, Read(value, column).Text, value.Text, column),

            // The text has its own spacing and order of keys.
            { Kind: ValueKind.Json } when NativeTypes.IsForeign(storage, column.TypeName) =>
                $"CASE WHEN {IsSameDocument(stored, value)} THEN {stored}::json ELSE {value}::json END",
            { Kind: ValueKind.Json, IsNullable: true } => $"CASE WHEN {value} IS NULL AND {stored}::jsonb = 'null' THEN 'null' ELSE {value}::jsonb END",

            // A number can have more digits than a decimal, or zeros at its end.
            { Kind: ValueKind.Decimal, Precision: 0 or > 28 } when !NativeTypes.IsForeign(storage, column.TypeName) =>
                Keep($"{AsDecimal($"{stored}::numeric")} = {value}::numeric", $"{stored}::numeric"),

            // A month is read as 30 days, which it also equals.
            { Kind: ValueKind.Interval } or { Element.Kind: ValueKind.Interval or ValueKind.Decimal } => Keep($"{stored}::{type} = {value}::{type}", $"{stored}::{type}"),
            { Kind: ValueKind.Instant or ValueKind.WallClock } when value.Kind != FragmentKind.Parameter || value.Storage.IsLastInstant =>
                Keep($"{stored} = 'infinity' AND {value} >= {LastInstant}", stored.Text),
            { Kind: ValueKind.Array, Element.Kind: ValueKind.Instant or ValueKind.WallClock } =>
                Keep($"array_replace({stored}::{type}, 'infinity', {LastInstant}) = {value}::{type}", $"{stored}::{type}"),
            { Kind: ValueKind.Range, Element.Kind: ValueKind.Instant or ValueKind.Date } => Keep(IsSameEndlessRange(stored, value), stored.Text),
            _ => value.Text,
        };
    }

    /// <summary>The larger a decimal is, the fewer places it has.</summary>
    private static string AsDecimal(string number) => $"round({number}, least(scale({number}), length(div({LargestDecimal}, greatest(abs({number}), 1))::text) - 1))";

    private static string IsSameDocument(Fragment stored, Fragment value) => $"{stored}::jsonb = coalesce({value}::jsonb, 'null')";

    private static string IsSameEndlessRange(Fragment stored, Fragment value) =>
        $"upper({stored}) = 'infinity' AND (upper_inf({value}) OR upper({value}) >= {LastInstant}) "
        + $"AND lower({stored}) IS NOT DISTINCT FROM lower({value}) AND lower_inc({stored}) = lower_inc({value})";

    /// <summary>Other programs store the greatest time as infinity, and OrmGen as the last microsecond. Each is found as that value.</summary>
    private static string? AgainstLastInstant(SqlOp op, Fragment[] x)
    {
        if (op is SqlOp.In or SqlOp.NotIn && x[1].Storage.Element!.IsLastInstant)
        {
            return op == SqlOp.In ? $"({x[0]} = ANY({x[1]}) OR {x[0]} = 'infinity')" : $"({x[0]} <> ALL({x[1]}) AND {x[0]} <> 'infinity')";
        }

        var at = op <= SqlOp.GreaterOrEqual ? Array.FindIndex(x, operand => operand is { Kind: FragmentKind.Parameter, Storage.IsLastInstant: true }) : -1;
        if (at < 0)
        {
            return null;
        }

        var (last, other) = (x[at], x[1 - at]);
        var finite = Fragment.Of($"CASE WHEN {other} = 'infinity' THEN {last} ELSE {other} END", other.Storage);
        return op == SqlOp.Equal ? $"{other} >= {last}" : Standard(op, at == 0 ? [last, finite] : [finite, last]);
    }
}
