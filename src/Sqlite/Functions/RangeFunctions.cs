namespace OrmGen.Sqlite;

/// <summary>PostgreSQL's range operators over text. The last argument of each is the type of the bounds, which all become decimals here.</summary>
internal static class RangeFunctions
{
    public static void AddTo(FunctionHost host)
    {
        void Relation(string name, Func<Range<decimal>, Range<decimal>, bool> holds) =>
            host.Add($"range_{name}", 3, call => call.WriteBoolean(holds(Range(call, 0, call.Storage(2)), Range(call, 1, call.Storage(2)))));

        void Property(string name, Action<Range<decimal>, Storage, Call> write) =>
            host.Add($"range_{name}", 2, call => write(Range(call, 0, call.Storage(1)), call.Storage(1), call));

        Relation("contains", (a, b) => a.Contains(b));
        Relation("overlaps", (a, b) => a.Overlaps(b));
        Relation("adjacent", (a, b) => a.AdjacentTo(b));
        Relation("left_of", (a, b) => a.StrictlyLeftOf(b));
        Relation("right_of", (a, b) => a.StrictlyRightOf(b));
        Relation("not_right_of", (a, b) => a.DoesNotExtendRightOf(b));
        Relation("not_left_of", (a, b) => a.DoesNotExtendLeftOf(b));
        Property("lower", (range, bound, call) => WriteBound(range.Lower, bound, call));
        Property("upper", (range, bound, call) => WriteBound(range.Upper, bound, call));
        Property("lower_inclusive", (range, _, call) => call.WriteBoolean(range.LowerInclusive));
        Property("upper_inclusive", (range, _, call) => call.WriteBoolean(range.UpperInclusive));
        Property("is_empty", (range, _, call) => call.WriteBoolean(range.IsEmpty));
        Property("key", (range, _, call) => KeyOf(range).WriteTo(call));

        // Another program may have written the same range as (0,4] where we write [1,5).
        host.Add("range", 2, call => call.WriteText(call.Stored(0, ValueKind.Range, cell => call.Storage(1).Kind switch
        {
            ValueKind.Decimal => Range<decimal>.Parse(cell.ToText()).ToString(),
            ValueKind.Date => Range<DateOnly>.Parse(cell.ToText()).ToString(),
            ValueKind.Instant => Range<DateTime>.Parse(cell.ToText()).ToString(),
            _ => Range<long>.Parse(cell.ToText()).ToString(),
        })));
        host.Add("range_has", 3, call =>
        {
            var bound = call.Storage(2);
            call.WriteBoolean(Range(call, 0, bound).Contains(call.Stored(1, bound.Kind, cell => Point(cell, bound))));
        });
    }

    private static Range<decimal> Range(Call call, int index, Storage bound) => call.Stored(index, ValueKind.Range, cell => bound.Kind switch
    {
        ValueKind.Decimal => Range<decimal>.Parse(cell.ToText()),
        ValueKind.Date => Range<DateOnly>.Parse(cell.ToText()).Convert(date => (decimal)date.DayNumber),
        ValueKind.Instant => Range<DateTime>.Parse(cell.ToText()).Convert(instant => (decimal)instant.Ticks),
        _ => Range<long>.Parse(cell.ToText()).Convert(number => (decimal)number),
    });

    private static decimal Point(Cell cell, Storage bound) => bound.Kind switch
    {
        ValueKind.Date => cell.ToDate().DayNumber,
        ValueKind.Instant => cell.ToDateTime(bound.Format).Ticks,
        _ => cell.ToDecimal(bound),
    };

    private static void WriteBound(decimal? value, Storage bound, Call call) => CapturingWriter.Replay(
        value is not { } number ? null : bound.Kind switch
        {
            ValueKind.Decimal => number,
            ValueKind.Date => DateOnly.FromDayNumber((int)number),
            ValueKind.Instant => new DateTime((long)number),
            _ => (object)(long)number,
        },
        bound,
        call);

    private static SortKey KeyOf(Range<decimal> range)
    {
        var key = new SortKey().Rank(range.IsEmpty ? 0 : 1);
        _ = range.Lower is { } lower ? key.Rank(1).Number(BigDecimal.Of(lower)).Rank(range.LowerInclusive ? 0 : 1) : key.Rank(0);
        return range.Upper is { } upper ? key.Rank(0).Number(BigDecimal.Of(upper)).Rank(range.UpperInclusive ? 1 : 0) : key.Rank(1);
    }
}
