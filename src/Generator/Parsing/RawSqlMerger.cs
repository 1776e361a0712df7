namespace OrmGen.Generator.Parsing;

/// <summary>Leaves one registration for each type, in an order that does not depend on where the type is used.</summary>
internal static class RawSqlMerger
{
    public static EquatableArray<RegistrationSpec> Merge(RegistrationSpec[] types) =>
    [
        .. types.GroupBy(type => type.Value.Type.Name)
            .OrderBy(group => group.Key, StringComparer.Ordinal)
            .Select(group => group.OrderBy(type => type.Value.Factory, StringComparer.Ordinal).First()),
    ];

    public static EquatableArray<RowSpec> Merge(IEnumerable<RowSpec> rows) =>
        [.. rows.GroupBy(row => row.RuntimeType).OrderBy(group => group.Key, StringComparer.Ordinal).Select(group => group.Aggregate(Widen))];

    /// <summary><c>string</c> and <c>string?</c> are one type at run time, so they share a reader, which must allow null.</summary>
    private static RowSpec Widen(RowSpec first, RowSpec second) => first is ValuesRowSpec left && second is ValuesRowSpec right
        ? left with { Values = [.. left.Values.Zip(right.Values, Widen)] }
        : first;

    private static ValueSpec Widen(ValueSpec first, ValueSpec second)
    {
        // Two names for one runtime type differ only in the question mark of an array's items.
        var wider = second.Type.Name.Length > first.Type.Name.Length ? second : first;
        return first.Type.IsNullable || second.Type.IsNullable ? wider.OrNull() : wider;
    }
}
