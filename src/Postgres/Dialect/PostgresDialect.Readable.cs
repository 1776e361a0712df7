using static System.FormattableString;

namespace OrmGen.Postgres;

internal sealed partial class PostgresDialect
{
    private const string LargestDecimal = "79228162514264337593543950335";

    public override Fragment Readable(Fragment value, Assignment assignment)
    {
        var storage = assignment.Column.Storage;
        var isComputedTime = IsCalendar(storage) && value.Kind is not (FragmentKind.Column or FragmentKind.Parameter);
        if (storage.IsNumber || isComputedTime)
        {
            // The table may have a wider type than the model declares, and a literal in raw SQL has none.
            value = Typed(value.Text, storage, PostgresTypes.Declared(storage));
        }

        var needsCheck = isComputedTime || storage.Holder != TypeCode.Empty || storage.Kind is ValueKind.Decimal or ValueKind.Single or ValueKind.Double;
        return needsCheck ? assignment.Once(value, storage, once => Checked(once, assignment.Column)) : value;
    }

    // The planner would drop a result column that nothing reads, so the row is named in a condition.
    public override string OncePerRow(Fragment value, Fragment ofRow) => $"SELECT {value.Text} AS v WHERE num_nulls({ofRow.Text}) >= 0 OFFSET 0";

    // SQL has no way to raise an error, but a cast that fails shows its text. The planner leaves concat alone, so it fails only for a row.
    public override string Refusal(Fragment value, ColumnMapping column) =>
        $"CAST(concat({CannotHold(column)}) || {value}::text AS integer)::text::{PostgresTypes.Name(column.Storage)}";

    public override Fragment Typed(string expression, Storage storage) => Typed(expression, storage, PostgresTypes.Name(storage));

    private static Fragment Typed(string expression, Storage storage, string type) => new($"CAST({expression} AS {type})", storage, FragmentKind.Atom);

    private static bool IsCalendar(Storage storage) => storage.Kind is ValueKind.Date or ValueKind.Instant or ValueKind.WallClock;

    private string Checked(Fragment value, ColumnMapping column)
    {
        var storage = column.Storage;
        var (fits, fitted) = storage.Kind switch
        {
            _ when RangeOf(storage.Holder) is var (least, most) => (Invariant($"{value} BETWEEN {least} AND {most}"), value.Text),
            _ when IsCalendar(storage) => ($"({value} >= '0001-01-01 00:00Z' AND {value} < '10000-01-01 00:00Z') OR NOT isfinite({value.Text})", value.Text),
            ValueKind.Text => ($"length({value.Text}) = 1 AND ascii({value.Text}) <= 65535", value.Text),

            // The larger a decimal is, the fewer places it has.
            ValueKind.Decimal => (
                $"abs({value.Text}) <= {LargestDecimal}",
                $"round({value.Text}, least(scale({value.Text}), length(div({LargestDecimal}, greatest(abs({value.Text}), 1))::text) - 1))"),
            _ => ($"{value} <> 'NaN'", value.Text),
        };
        return $"CASE WHEN {fits} THEN {fitted} ELSE {Refusal(value, column)} END";
    }
}
