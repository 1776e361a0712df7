namespace OrmGen.Sqlite;

internal sealed partial class SqliteDialect
{
    private static readonly Fragment Zero = new("0", ScalarType<int>.Default.Storage, FragmentKind.Atom);

    public override string Apply(SqlOp op, Storage result, Fragment[] x) => op switch
    {
        <= SqlOp.GreaterOrEqual => Comparison(op, x[0], x[1]),
        SqlOp.In or SqlOp.NotIn => Among(op, x[0], x[1]),
        (>= SqlOp.Add and <= SqlOp.Cast) or SqlOp.Sum => Spell(op, result, Array.ConvertAll(x, AsOperand)),
        _ => Spell(op, result, x),
    };

    private static string Spell(SqlOp op, Storage result, Fragment[] x) => op switch
    {
        // SQLite finds the range of a pattern by itself only if it is planned anew for each one.
        SqlOp.LikeWithPrefix when x[0].Kind == FragmentKind.Column =>
            $"({x[0]} COLLATE BINARY >= {Wrap(x[1], "like_from")} AND {x[0]} COLLATE BINARY < {Wrap(x[1], "like_to")} AND {Glob(x[0], x[1], ignoreCase: false)})",
        SqlOp.Like or SqlOp.LikeWithPrefix or SqlOp.ILike => Glob(x[0], x[1], op == SqlOp.ILike),

        // "1 IN" is true, false or unknown exactly when PostgreSQL's ANY is.
        >= SqlOp.LikeAny and <= SqlOp.NotILikeAny =>
            $"{(op is SqlOp.LikeAny or SqlOp.ILikeAny ? 1 : 0)} IN (SELECT {Glob(x[0], new("value", x[0].Storage, FragmentKind.Atom), op >= SqlOp.ILikeAny)} FROM json_each({x[1]}))",
        SqlOp.TextContains => $"{Call("instr", x)} > 0",
        SqlOp.TextStartsWith => $"{Call("instr", x)} = 1",
        SqlOp.TextEndsWith => $"substr({x[0].Text}, -length({x[1].Text}), length({x[1].Text})) = {x[1]}",
        SqlOp.Lower => Own("lower", x),
        SqlOp.Upper => Own("upper", x),
        SqlOp.Trim => Call("trim", x),

        SqlOp.Add => Own("add", x, StorageCodes.Of(result)),
        SqlOp.Subtract => Own("subtract", x, StorageCodes.Of(result)),
        SqlOp.Multiply => Own("multiply", x, StorageCodes.Of(result)),
        SqlOp.Divide => Own("divide", x, StorageCodes.Of(result)),
        SqlOp.Remainder => Own("remainder", x, StorageCodes.Of(result)),
        SqlOp.Negate => Own("subtract", [Zero, x[0]], StorageCodes.Of(result)),
        SqlOp.Abs when result.Kind == ValueKind.Decimal => $"ltrim({AsRead(x[0]).Text}, '-')",
        SqlOp.Abs when result.Kind is ValueKind.Int16 or ValueKind.Int32 => Cast(Fragment.Of(Standard(op, x), ScalarType<long>.Default.Storage), result),
        SqlOp.Cast => Cast(x[0], result),
        >= SqlOp.Year and <= SqlOp.Second => DatePart(op, x[0]),

        SqlOp.ArrayContainsAll => OverItems("array_contains", x),
        SqlOp.ArrayOverlaps => OverItems("array_overlaps", x),
        SqlOp.ArrayContainsItem => OverItems("array_has", x),
        SqlOp.ArrayContainsNull => OverItems("array_has_null", x),
        SqlOp.ArrayLength => OverItems("array_length", x),

        SqlOp.RangeContains => OverItems("range_contains", x),
        SqlOp.RangeContainsPoint => OverItems("range_has", x),
        SqlOp.RangeOverlaps => OverItems("range_overlaps", x),
        SqlOp.RangeAdjacent => OverItems("range_adjacent", x),
        SqlOp.RangeLeftOf => OverItems("range_left_of", x),
        SqlOp.RangeRightOf => OverItems("range_right_of", x),
        SqlOp.RangeDoesNotExtendRight => OverItems("range_not_right_of", x),
        SqlOp.RangeDoesNotExtendLeft => OverItems("range_not_left_of", x),
        SqlOp.RangeLower => OverItems("range_lower", x),
        SqlOp.RangeUpper => OverItems("range_upper", x),
        SqlOp.RangeLowerInclusive => OverItems("range_lower_inclusive", x),
        SqlOp.RangeUpperInclusive => OverItems("range_upper_inclusive", x),
        SqlOp.RangeIsEmpty => OverItems("range_is_empty", x),

        SqlOp.JsonAt => Own("json_at", x),
        SqlOp.JsonValue => Own("json_value", x, StorageCodes.Of(result)),
        SqlOp.JsonContains => Own("json_contains", x),
        SqlOp.JsonHasKey => Own("json_has_key", x),
        SqlOp.JsonLength => Own("json_length", x),

        SqlOp.Sum when result.Kind == ValueKind.Decimal => Own("sum_decimal", x),
        SqlOp.Sum when result.Kind == ValueKind.Double => Own("sum_real", x),
        SqlOp.Sum when x[0].Storage.Kind == ValueKind.Int64 => Cast(Fragment.Of(Own("sum_decimal", x), ScalarType<decimal>.Default.Storage), result),
        SqlOp.Min or SqlOp.Max when ExactKey(x[0]) is var key && key != x[0] => Own(op == SqlOp.Min ? "min_by" : "max_by", [x[0], key]),
        _ => Standard(op, x),
    };

    private static string Glob(Fragment text, Fragment pattern, bool ignoreCase) =>
        ignoreCase ? Glob(Wrap(text, "lower"), Wrap(pattern, "lower"), false) : $"{text} GLOB {Wrap(pattern, "glob")}";

    private static string OverItems(string function, Fragment[] x) => Own(function, x, StorageCodes.Of(x[0].Storage.Element!));

    private static string Cast(Fragment value, Storage to) => (value.Storage, to.Kind) switch
    {
        _ when value.Storage.Kind == to.Kind && to.Kind is ValueKind.Text or ValueKind.Bytes => value.Text,
        ({ Kind: ValueKind.Boolean, Format: StorageFormat.Default } or { IsInteger: true }, _) when to.IsInteger && value.Storage.Kind <= to.Kind => $"+{value}",
        ({ Kind: ValueKind.Single }, ValueKind.Double) => $"+{value}",
        ({ IsInteger: true }, ValueKind.Double) => Approximate(value.Text),
        ({ IsInteger: true }, ValueKind.Text) => $"CAST({value.Text} AS TEXT)",
        _ => Own("cast", [value], $"{StorageCodes.Of(value.Storage)}, {StorageCodes.Of(to)}"),
    };

    private static string DatePart(SqlOp op, Fragment value)
    {
        var text = value.Storage.Format is StorageFormat.DateTimeMixed or StorageFormat.UnixSeconds or StorageFormat.UnixMilliseconds
            ? Cast(value, value.Storage with { Format = StorageFormat.Default })
            : Aligned(value).Text;
        var time = value.Storage.Kind == ValueKind.Time ? 1 : 12;

        // Cutting the text is exact, whereas strftime rounds the last microseconds of a day into the next.
        var digits = op switch
        {
            SqlOp.Year => $"substr({text}, 1, 4)",
            SqlOp.Month => $"substr({text}, 6, 2)",
            SqlOp.Day => $"substr({text}, 9, 2)",
            SqlOp.DayOfWeek => $"strftime('%w', substr({text}, 1, 10))",
            SqlOp.DayOfYear => $"strftime('%j', substr({text}, 1, 10))",
            _ => $"substr({text}, {time + (3 * (op - SqlOp.Hour))}, 2)",
        };
        return $"CAST({digits} AS INTEGER)";
    }
}
