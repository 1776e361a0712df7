namespace OrmGen.Postgres;

internal sealed partial class PostgresDialect
{
    private const string MultipleOfFour = "(0[48]|[2468][048]|[13579][26])";

    /// <summary>Only days that exist, since a cast of any other would fail the statement.</summary>
    private const string DatePattern = "(?!0000)([0-9]{4}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)"
        + $"|([0-9]{{2}}{MultipleOfFour}|{MultipleOfFour}00)-02-29)";

    private const string TimePattern = "T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]([.][0-9]+)?(Z|[+-](0[0-9]|1[0-5]):[0-5][0-9])?";

    public override string Apply(SqlOp op, Storage result, Fragment[] x) => AgainstLastInstant(op, x)
        ?? TextColumns.Spell(op, x, own => Spell(op, result, own))
        ?? Spell(op, result, NativeTypes.Operands(op, op is <= SqlOp.GreaterOrEqual or SqlOp.ArrayContainsAll or SqlOp.ArrayContainsItem or SqlOp.ArrayOverlaps ? Array.ConvertAll(x, AsTextArray) : x));

    /// <summary>No operator takes a varchar[] beside a text[]. On a text[] column the cast is nothing, and its index still applies.</summary>
    private static Fragment AsTextArray(Fragment value) => value is { Kind: not FragmentKind.Parameter, Storage: { Kind: ValueKind.Array, Element.Kind: ValueKind.Text, HoldsAddresses: false } }
        ? new($"{value}::text[]", value.Storage, FragmentKind.Atom)
        : value;

    private static string Spell(SqlOp op, Storage result, Fragment[] x) => op switch
    {
        SqlOp.In => $"{x[0]} = ANY({x[1]})",
        SqlOp.NotIn => $"{x[0]} <> ALL({x[1]})",
        SqlOp.Like or SqlOp.LikeWithPrefix => $"{x[0]} LIKE {x[1]}",
        SqlOp.ILike => $"{x[0]} ILIKE {x[1]}",
        SqlOp.LikeAny => $"{x[0]} LIKE ANY({x[1]})",
        SqlOp.NotLikeAny => $"{x[0]} NOT LIKE ANY({x[1]})",
        SqlOp.ILikeAny => $"{x[0]} ILIKE ANY({x[1]})",
        SqlOp.NotILikeAny => $"{x[0]} NOT ILIKE ANY({x[1]})",
        SqlOp.TextContains => $"{Call("strpos", x)} > 0",
        SqlOp.TextStartsWith => Call("starts_with", x),
        SqlOp.TextEndsWith => $"right({x[0].Text}, length({x[1].Text})) = {x[1]}",
        SqlOp.Lower => Call("lower", x),
        SqlOp.Upper => Call("upper", x),
        SqlOp.Trim => Call("btrim", x),

        // The server would pick a number of places from the operands' sizes, often fewer than a decimal has.
        SqlOp.Divide when result.Kind == ValueKind.Decimal => $"round(div({x[0]} * 1e29, {x[1]}) * 1e-29, 28)",
        SqlOp.Remainder when result.Kind is ValueKind.Single or ValueKind.Double => $"{x[0]} - trunc({x[0]} / {x[1]})::{PostgresTypes.Name(result)} * {x[1]}",
        SqlOp.Cast => Cast(x[0], result),
        SqlOp.Year => DatePart("year", x[0]),
        SqlOp.Month => DatePart("month", x[0]),
        SqlOp.Day => DatePart("day", x[0]),
        SqlOp.DayOfWeek => DatePart("dow", x[0]),
        SqlOp.DayOfYear => DatePart("doy", x[0]),
        SqlOp.Hour => DatePart("hour", x[0]),
        SqlOp.Minute => DatePart("minute", x[0]),
        SqlOp.Second => DatePart("second", x[0]),

        SqlOp.ArrayContainsAll => $"{x[0]} @> {x[1]}",
        SqlOp.ArrayContainsItem => $"CASE WHEN {x[1]} IS NOT NULL THEN {x[0]} @> ARRAY[{x[1].Text}]::{PostgresTypes.Name(x[0].Storage)} END",
        SqlOp.ArrayContainsNull => $"cardinality(array_positions({x[0].Text}, NULL)) > 0",
        SqlOp.ArrayLength => Call("cardinality", x),

        SqlOp.RangeContains or SqlOp.RangeContainsPoint or SqlOp.JsonContains => $"{x[0]} @> {x[1]}",
        SqlOp.ArrayOverlaps or SqlOp.RangeOverlaps => $"{x[0]} && {x[1]}",
        SqlOp.RangeAdjacent => $"{x[0]} -|- {x[1]}",
        SqlOp.RangeLeftOf => $"{x[0]} << {x[1]}",
        SqlOp.RangeRightOf => $"{x[0]} >> {x[1]}",
        SqlOp.RangeDoesNotExtendRight => $"{x[0]} &< {x[1]}",
        SqlOp.RangeDoesNotExtendLeft => $"{x[0]} &> {x[1]}",
        SqlOp.RangeLower => Call("lower", x),
        SqlOp.RangeUpper => Call("upper", x),
        SqlOp.RangeLowerInclusive => Call("lower_inc", x),
        SqlOp.RangeUpperInclusive => Call("upper_inc", x),
        SqlOp.RangeIsEmpty => Call("isempty", x),

        SqlOp.JsonAt => $"nullif({x[0]} #> {x[1]}, 'null')",
        SqlOp.JsonValue => JsonValue($"({x[0]} #> {x[1]})", $"({x[0]} #>> {x[1]})", result),
        SqlOp.JsonHasKey => $"{x[0]} ? {x[1]}",
        SqlOp.JsonLength => $"CASE WHEN jsonb_typeof({x[0].Text}) = 'array' THEN jsonb_array_length({x[0].Text}) END",

        SqlOp.Sum when result.IsInteger && x[0].Storage.Kind == ValueKind.Int64 => $"{Standard(op, x)}::bigint",
        SqlOp.Min or SqlOp.Max => Extreme(op, x[0]),
        _ => Standard(op, x),
    };

    private static string Extreme(SqlOp op, Fragment value) => value.Storage.Kind switch
    {
        ValueKind.Boolean => Call(op == SqlOp.Min ? "bool_and" : "bool_or", value),

        // These types have an order but no min or max.
        ValueKind.Guid => $"{(op == SqlOp.Min ? "min" : "max")}({value}::text COLLATE \"C\")::uuid",
        ValueKind.Bytes or ValueKind.Range or ValueKind.Json => $"(array_agg({value.Text} ORDER BY {value}{(op == SqlOp.Min ? "" : " DESC NULLS LAST")}))[1]",
        _ => Standard(op, [value]),
    };

    private static string Cast(Fragment value, Storage to) => (value.Storage.Kind, to.Kind) switch
    {
        _ when value.Storage.Address != to.Address => to.Address == AddressKind.None ? Addresses.AsText(value.ToString(), to) : $"{value}::{PostgresTypes.Name(to)}",

        // Formats matter only where a type is not native.
        var (from, target) when from == target => value.ToString(),
        (ValueKind.Boolean, not ValueKind.Text) or (_, ValueKind.Boolean) => to.Kind == ValueKind.Boolean ? $"{value} <> 0" : $"{value}::integer::{PostgresTypes.Name(to)}",
        (ValueKind.Decimal, ValueKind.Text) when value.Storage.Scale > 0 => FormattableString.Invariant($"round({value.Text}, {value.Storage.Scale})::text"),
        (ValueKind.Decimal or ValueKind.Single or ValueKind.Double, ValueKind.Text) => $"trim_scale({value}::numeric)::text",
        (ValueKind.Date, ValueKind.Text) => $"to_char({WallClock(value)}, 'YYYY-MM-DD')",
        (ValueKind.Date, ValueKind.Instant) => $"timezone('UTC', {Midnight(value)})",
        (ValueKind.Date, ValueKind.WallClock) => Midnight(value),
        (ValueKind.WallClock, ValueKind.Instant) => $"timezone('UTC', {value}::timestamp)",
        (ValueKind.Instant or ValueKind.WallClock, ValueKind.Time) => $"{WallClock(value)}::time",
        (ValueKind.Instant or ValueKind.WallClock, ValueKind.Date) => AsSent($"{WallClock(value)}::date", ValueKind.Date),
        (ValueKind.Instant, _) => $"timezone('UTC', {value.Text})",
        _ => $"{value}::{PostgresTypes.Name(to)}",
    };

    /// <summary>Npgsql sends the first instant and the first and last dates as infinities, so a computed one must be the same to equal them.</summary>
    private static string AsSent(string value, ValueKind kind) => kind == ValueKind.Date
        ? $"CASE {value} WHEN '0001-01-01' THEN '-infinity' WHEN '9999-12-31' THEN 'infinity' ELSE {value} END"
        : $"CASE {value} WHEN '0001-01-01 00:00Z' THEN '-infinity' ELSE {value} END";

    private static string Midnight(Fragment date) => $"(CASE {date} WHEN 'infinity' THEN '9999-12-31' ELSE {date} END)::timestamp";

    private static string DatePart(string part, Fragment value) =>
        $"floor(extract({part} FROM {(value.Storage.Kind == ValueKind.Time ? value.Text : WallClock(value))}))::integer";

    /// <summary>The value as a finite time in UTC. Npgsql stores MinValue and MaxValue as infinities, which have no parts.</summary>
    private static string WallClock(Fragment value)
    {
        var finite = value.Storage.Kind == ValueKind.Instant ? $"timezone('UTC', {value.Text})" : $"{value}::timestamp";
        return $"(CASE {value} WHEN '-infinity' THEN '0001-01-01' WHEN 'infinity' THEN '9999-12-31 23:59:59.999999' ELSE {finite} END)";
    }

    private static string JsonValue(string json, string text, Storage type)
    {
        string When(string test, string value) => $"CASE WHEN {test} THEN {value} END";
        string If(string jsonType, string value) => When($"jsonb_typeof{json} = '{jsonType}'", value);
        var name = PostgresTypes.Name(type);
        var largest = type.Kind == ValueKind.Int16 ? short.MaxValue : type.Kind == ValueKind.Int32 ? int.MaxValue : long.MaxValue;
        return type.Kind switch
        {
            ValueKind.Boolean => If("boolean", $"{json}::boolean"),
            ValueKind.Text => If("string", text),
            _ when type.IsInteger => If("number", When(FormattableString.Invariant($"{json}::numeric % 1 = 0 AND {json}::numeric BETWEEN {-largest - 1} AND {largest}"), $"{json}::{name}")),
            _ when type.IsNumber => If("number", $"{json}::{name}"),
            ValueKind.Guid => When($"{text} ~* '^[0-9a-f]{{8}}(-[0-9a-f]{{4}}){{3}}-[0-9a-f]{{12}}$'", $"{text}::uuid"),
            ValueKind.Date => When($"{text} ~ '^{DatePattern}$'", AsSent($"{text}::date", type.Kind)),

            // Digits past the microsecond are cut, not rounded, and a time without an offset is UTC.
            _ => When(
                $"{text} ~ '^{DatePattern}{TimePattern}$'",
                AsSent($@"regexp_replace(regexp_replace({text}, '([.][0-9]{{6}})[0-9]+', E'\\1'), '(T[0-9:.]+)$', E'\\1Z')::timestamptz", type.Kind)),
        };
    }
}
