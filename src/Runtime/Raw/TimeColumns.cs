namespace OrmGen.Internal;

/// <summary>What the models say about the times that a piece of raw SQL works with.</summary>
internal sealed class TimeColumns(RawNode raw, RawLayout layout, IEnumerable<ModelMapping> tables)
{
    private static readonly string[] InstantWords = ["now", "current_timestamp", "clock_timestamp", "statement_timestamp", "to_timestamp", "timestamptz", "timezone", "zone"];

    private readonly ModelMapping[] _tables = [.. tables];
    private bool? _areAllWallClock;

    private IEnumerable<ColumnMapping> Columns => _tables.SelectMany(table => table.Columns);

    /// <summary>Whether a time in this hole meets wall-clock times; null if it is compared with a name that columns of both kinds have.</summary>
    public bool? MeetWallClock(int hole)
    {
        if (layout.After(hole) == "::" || (layout.Before(hole, 2) == "CAST" && layout.After(hole) == "AS"))
        {
            return layout.After(hole, 2) is "TIMESTAMP" or "DATE" or "TIME" && layout.After(hole, 3) != "WITH";
        }

        var other = layout.ComparedWith(hole);
        return Columns.Where(column => IsSame(column.Name, other)).Select(column => column.Storage.Kind).Distinct().Order().ToList() switch
        {
            [ValueKind.WallClock] => true,
            [ValueKind.Instant, ValueKind.WallClock] => null,
            [ValueKind.Instant or ValueKind.Date] => false,
            _ => _areAllWallClock ??= AreAllWallClock(),
        };
    }

    private static bool IsSame(string name, string? token) => name.Equals(token, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the SQL names a wall-clock column, and nothing that is or could hide an instant.</summary>
    private bool AreAllWallClock()
    {
        var named = Columns.Where(column => layout.Mentions(column.Name)).Select(column => column.Storage);
        var inHoles = raw.Holes.Where(hole => hole is not (ValueNode or IdentifierNode)).Select(hole => hole.Storage);
        var kinds = named.Concat(inHoles).Select(storage => (storage.Element ?? storage).Kind).ToList();
        return kinds.Contains(ValueKind.WallClock)
            && !kinds.Contains(ValueKind.Instant)
            && !Array.Exists(InstantWords, layout.Mentions)
            && !Array.Exists(raw.Holes, hole => hole is SubqueryNode { Kind: SubqueryKind.Rows })
            && layout.Sources().All(IsKnown);
    }

    // A column follows FROM in extract and in IS DISTINCT FROM.
    private bool IsKnown(string source) =>
        Array.Exists(_tables, table => IsSame(table.Table, source) || IsSame(table.Schema ?? "public", source)) || Columns.Any(column => IsSame(column.Name, source));
}
