using System.Globalization;

namespace OrmGen.Internal;

/// <summary>
/// A DateTime is sent as an instant in UTC, and PostgreSQL would move it by the session's zone on its way to a wall-clock column.
/// So one of unspecified kind is sent as a wall-clock time where <see cref="TimeColumns"/> knows that it meets one.
/// </summary>
internal static class UnzonedTimes
{
    private static readonly Storage WallClock = new(ValueKind.WallClock);

    /// <summary>For a whole statement, which may name any table of the database.</summary>
    public static RawNode In(RawNode raw, Database database)
    {
        if (!database.Dialect.HasSessionZone || !Array.Exists(raw.Holes, IsUnzoned))
        {
            return raw;
        }

        var layout = new RawLayout(raw);
        var columns = new TimeColumns(raw, layout, database.Models.Where(model => layout.Mentions(model.Table)));
        return new(raw.Texts, [.. raw.Holes.Select((hole, i) => IsUnzoned(hole) ? Sent((ValueNode)hole, i, layout, columns) : hole)], raw.Storage);
    }

    /// <summary>For an expression, whose tables are known only once its query is compiled. The mark gives that query a plan of its own.</summary>
    public static RawNode Marked(RawNode raw) => Array.Exists(raw.Holes, IsUnzoned)
        ? new(raw.Texts, [.. raw.Holes.Select(hole => IsUnzoned(hole) && hole.Storage.Element is null ? new MarkedNode((ValueNode)hole) : hole)], raw.Storage)
        : raw;

    /// <summary>A marked hole as a wall-clock time; null if it is to stay as it is.</summary>
    public static Fragment? AsWallClock(StatementWriter statement, RawNode raw, RawLayout layout, int hole) =>
        raw.Holes[hole] is MarkedNode time && statement.Dialect.HasSessionZone
        && new TimeColumns(raw, layout, statement.Tables.Keys.Select(table => table.Model)).MeetWallClock(hole) == true
            ? statement.Operations.Convert(statement.Parameter(time), WallClock)
            : null;

    private static bool IsUnzoned(Node hole) => (hole.Storage.Element ?? hole.Storage) is { Kind: ValueKind.Instant, Converter: null } && hole switch
    {
        ValueNode<DateTime> time => time.Value.Kind == DateTimeKind.Unspecified,
        ValueNode<DateTime?> time => time.Value?.Kind == DateTimeKind.Unspecified,
        ListNode<DateTime> list => Array.Exists(list.Items, time => time.Kind == DateTimeKind.Unspecified),
        ListNode<DateTime?> list => Array.Exists(list.Items, time => time?.Kind == DateTimeKind.Unspecified),
        _ => false,
    };

    private static ValueNode Sent(ValueNode value, int hole, RawLayout layout, TimeColumns columns) => (value.StoredForm(), columns.MeetWallClock(hole)) switch
    {
        // Here the server knows the column, and nothing is lost if that is a date.
        (DateTime time, _) when layout.IsInserted(hole) => new UntypedNode(time),
        (DateTime time, null) => new UntypedNode(time),
        (DateTime time, true) => new StoredFormNode(WallClock, WithoutZone(time)),
        (object?[] times, true) => new StoredFormNode(new(ValueKind.Array) { Element = WallClock.OrNull() }, Array.ConvertAll(times, WithoutZone)),
        _ => value,
    };

    private static object? WithoutZone(object? stored) => stored is DateTime time ? DateTime.SpecifyKind(time, DateTimeKind.Unspecified) : null;

    private sealed class MarkedNode(ValueNode time) : ValueNode(null)
    {
        public override Storage Storage => time.Storage;

        public override long TypeShape => ~time.TypeShape;

        protected override void WriteValue(ValueWriter writer) => time.Write(writer);
    }

    /// <summary>Text in UTC, whose type the server infers. An instant honours the offset, and a wall-clock time ignores it.</summary>
    private sealed class UntypedNode(DateTime time) : ValueNode(null)
    {
        public override Storage Storage => TextType.Default.Storage;

        public override long TypeShape => long.MinValue;

        // The driver stores the first instant as an infinity.
        protected override void WriteValue(ValueWriter writer) =>
            writer.WriteUntyped(time == DateTime.MinValue ? "-infinity" : time.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture));
    }
}
