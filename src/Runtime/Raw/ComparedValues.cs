namespace OrmGen.Internal;

/// <summary>Sends a value in raw SQL the way that the expression it is compared with is stored, where its own way could not match.</summary>
internal static class ComparedValues
{
    public static RawNode In(RawNode raw)
    {
        if (!Array.Exists(raw.Holes, hole => hole is not (ValueNode or IdentifierNode) && IsUnusual(hole.Storage)))
        {
            return raw;
        }

        var layout = new RawLayout(raw);
        var holes = raw.Holes.Select((hole, i) =>
            hole is ValueNode value && layout.HoleComparedWith(i) is >= 0 and var at && raw.Holes[at] is not ValueNode ? Like(raw.Holes[at], value) : hole);
        return new(raw.Texts, [.. holes], raw.Storage);
    }

    private static bool IsUnusual(Storage storage) =>
        storage is { Converter: not null } or { Names: not null } or { Format: not StorageFormat.Default } or { Kind: ValueKind.WallClock or ValueKind.Instant };

    private static Node Like(Node other, ValueNode value)
    {
        var (target, own) = (other.Storage, value.Storage.Element ?? value.Storage);
        if (target.Converter is { } converter)
        {
            // A decimal beside a column of cents may well be the stored value, which is what raw SQL sees.
            var mayBeStored = own is { Converter: null, NumberedEnum: null, Names: null } && (own.Kind == target.Kind || (own.IsNumber && target.IsNumber));
            return mayBeStored ? value : value.Through(converter, other) ?? value;
        }

        var needsNames = target.Names is not null && own.NumberedEnum is not null;
        var needsFormat = own.Kind == target.Kind ? own.Format != target.Format : (own.Kind, target.Kind) is (ValueKind.Instant, ValueKind.WallClock);
        if (!needsNames && !needsFormat)
        {
            return value;
        }

        var stored = value.StoredForm();
        return stored is object?[] items
            ? new StoredFormNode(new(ValueKind.Array) { Element = target }, Array.ConvertAll(items, item => As(target, item, other)))
            : new StoredFormNode(target, As(target, stored, other));
    }

    private static object? As(Storage target, object? stored, Node other) => stored switch
    {
        DateTime time when target.Kind == ValueKind.WallClock => DateTime.SpecifyKind(time, DateTimeKind.Unspecified),
        not null when target.Names is { } names => Array.IndexOf(names.Values, Convert.ToInt64(stored, null)) is >= 0 and var at
            ? names.Names[at]
            : throw new ValueRefusedException($"has no name to compare. Use one of {string.Join(", ", names.Names)}.").For(other.Description),
        _ => stored,
    };
}
