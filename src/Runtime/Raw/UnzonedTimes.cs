using System.Globalization;

namespace OrmGen.Internal;

/// <summary>
/// A DateTime of unspecified kind may be meant for a column of instants or of wall-clock times, and PostgreSQL would move it from
/// one to the other by the session's zone. So where the other side gives it a type, it is sent without one, as text in UTC: an
/// instant honours the offset, and a wall-clock time ignores it.
/// </summary>
internal static class UnzonedTimes
{
    public static RawNode In(RawNode raw, Database database)
    {
        if (database.Dialect.InUntypedList(negated: false) is null || !Array.Exists(raw.Holes, hole => TextOf(hole) is not null))
        {
            return raw;
        }

        var layout = new RawLayout(raw);
        var (texts, holes) = (raw.Texts.ToArray(), raw.Holes.ToArray());
        for (var i = 0; i < holes.Length; i++)
        {
            var isList = holes[i] is ListNode<DateTime> or ListNode<DateTime?>;
            if (TextOf(holes[i]) is { } text && GetsType(layout, i, database) && (!isList || TakesList(layout, i, texts, database.Dialect)))
            {
                holes[i] = new UntypedNode(text);
            }
        }

        return new(texts, holes, raw.Storage);
    }

    private static bool GetsType(RawLayout layout, int hole, Database database)
    {
        var isCast = layout.After(hole) == "::" || (layout.Before(hole, 2) == "CAST" && layout.After(hole) == "AS");
        if (isCast)
        {
            return layout.After(hole, 2) is "TIMESTAMP" or "DATE" or "TIME";
        }

        // Beside a date, the time of day would be cut off.
        return layout.IsInserted(hole) || (layout.ComparedWith(hole) is { } name && !IsDate(name, layout, database));
    }

    private static bool IsDate(string name, RawLayout layout, Database database) => name is "DATE" or "CURRENT_DATE"
        || (name == ")" && layout.Mentions("date"))
        || database.Models.Any(model => layout.Mentions(model.Table) && Array.Exists(
            model.Columns, column => column.Storage.Kind == ValueKind.Date && column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)));

    /// <summary>Whether a list without a type can stand here, once an IN before it has been rewritten.</summary>
    private static bool TakesList(RawLayout layout, int hole, string[] texts, SqlDialect dialect)
    {
        if (layout.Before(hole, 2) is "ANY" or "ALL")
        {
            return true;
        }

        var isEnclosed = layout.Before(hole) == "(";
        var negated = layout.Before(hole, isEnclosed ? 3 : 2) == "NOT";
        var start = texts[hole].AsSpan().TrimEnd();
        foreach (var word in (string[])[isEnclosed ? "(" : "", "IN", negated ? "NOT" : ""])
        {
            if (!start.EndsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return false;
            }

            start = start[..^word.Length].TrimEnd();
        }

        texts[hole] = $"{texts[hole][..start.Length]}\n{dialect.InUntypedList(negated)}(";
        texts[hole + 1] = isEnclosed ? texts[hole + 1] : $"){texts[hole + 1]}";
        return true;
    }

    private static string? TextOf(Node hole) => hole switch
    {
        ValueNode<DateTime> { Value.Kind: DateTimeKind.Unspecified } time => TextOf(time.Value),
        ValueNode<DateTime?> { Value.Kind: DateTimeKind.Unspecified } time => TextOf(time.Value),
        ListNode<DateTime> list => TextOf([.. list.Items.Cast<DateTime?>()]),
        ListNode<DateTime?> list => TextOf(list.Items),
        _ => null,
    };

    private static string? TextOf(DateTime?[] times) => Array.Exists(times, time => time?.Kind == DateTimeKind.Unspecified)
        ? $"{{{string.Join(',', times.Select(time => time is null ? "NULL" : TextOf(time)))}}}"
        : null;

    // The driver stores the first instant as an infinity.
    private static string TextOf(DateTime? time) => Microseconds.Of(time!.Value, DateTimeKind.Utc) is var utc && utc == DateTime.MinValue
        ? "-infinity"
        : utc.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);

    private sealed class UntypedNode(string text) : ValueNode(null)
    {
        public override Storage Storage => TextType.Default.Storage;

        public override long TypeShape => long.MinValue;

        protected override void WriteValue(ValueWriter writer) => writer.WriteUntyped(text);
    }
}
