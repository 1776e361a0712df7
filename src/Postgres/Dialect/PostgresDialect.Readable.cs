using static System.FormattableString;

namespace OrmGen.Postgres;

internal sealed partial class PostgresDialect
{
    private const string LargestDecimal = "79228162514264337593543950335";

    public override Fragment Readable(Fragment value, ColumnMapping column, bool hasRawSql)
    {
        var storage = column.Storage;
        if (storage.IsNumber)
        {
            // The table may have a wider type than the model declares.
            value = Typed(value.Text, storage, PostgresTypes.Declared(storage));
        }

        if (storage.Holder == TypeCode.Empty && storage.Kind is not (ValueKind.Decimal or ValueKind.Single or ValueKind.Double))
        {
            return value;
        }

        // The checks name the value several times, and a subquery would run for each.
        var isCostly = value.Text.Contains("SELECT ", StringComparison.OrdinalIgnoreCase);
        var check = Checked(isCostly ? new("fit.v", storage, FragmentKind.Atom) : value, column);
        return Fragment.Of(isCostly ? $"(SELECT {check} FROM (SELECT {value.Text} AS v OFFSET 0) AS fit)" : check, storage);
    }

    // SQL has no way to raise an error, but a cast that fails shows its text.
    public override string Refusal(Fragment value, ColumnMapping column) =>
        $"CAST({CannotHold(column)} || {value}::text AS integer)::{PostgresTypes.Name(column.Storage)}";

    public override Fragment Typed(string expression, Storage storage) => Typed(expression, storage, PostgresTypes.Name(storage));

    private static Fragment Typed(string expression, Storage storage, string type) => new($"CAST({expression} AS {type})", storage, FragmentKind.Atom);

    private string Checked(Fragment value, ColumnMapping column)
    {
        var storage = column.Storage;
        var (fits, fitted) = storage.Kind switch
        {
            _ when RangeOf(storage.Holder) is var (least, most) => (Invariant($"{value} BETWEEN {least} AND {most}"), value.Text),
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
