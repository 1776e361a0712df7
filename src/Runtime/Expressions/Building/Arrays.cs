namespace OrmGen.Internal;

/// <summary>Builds the nodes behind the array operators.</summary>
internal static class Arrays
{
    public static Node Of(IExpr array) => Guard.Stored(array, ValueKind.Array);

    // A list of one item, unlike "= ANY", can use a GIN index.
    public static Condition Contains<TCollection, T>(IExpr<TCollection?> array, T item) => item is null && !IsJson(array)
        ? Condition.Call(SqlOp.ArrayContainsNull, Of(array))
        : ContainsAll(array, [item]);

    public static Condition ContainsAll<TCollection, T>(IExpr<TCollection?> array, IEnumerable<T> items) =>
        Condition.Call(Containment(array), Guard.NodeOf(array), List(array, items));

    public static Condition ContainedBy<TCollection, T>(IExpr<TCollection?> array, IEnumerable<T> items) =>
        Condition.Call(Containment(array), List(array, items), array.Node);

    public static Condition Overlaps<TCollection, T>(IExpr<TCollection?> array, IEnumerable<T> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        return IsJson(array) ? Condition.Any(items.Select(item => Contains(array, item))) : Condition.Call(SqlOp.ArrayOverlaps, Of(array), List(array, items));
    }

    public static Condition Relate(SqlOp op, Node left, Node right)
    {
        if (op == SqlOp.ArrayContainsItem)
        {
            return left.Storage.Converter is null ? Condition.Call(op, left, right) : throw Guard.HiddenByConverter("Contains", left);
        }

        return left.Storage.Element!.IsStoredLike(right.Storage.Element!)
            ? Condition.Call(op, left, right)
            : throw new InvalidQueryException($"The items of {left.Description} and {right.Description} are stored differently. Give both the same attributes.");
    }

    /// <summary>A list inside JSON has the C# type of an array column, so the same operators compile for it.</summary>
    private static bool IsJson<TCollection>(IExpr<TCollection?> array) => array is Expr<TCollection> { Type: { Storage.Kind: ValueKind.Json, IsConverted: false } };

    private static SqlOp Containment<TCollection>(IExpr<TCollection?> array) => IsJson(array) ? SqlOp.JsonContains : SqlOp.ArrayContainsAll;

    private static Node List<TCollection, T>(IExpr<TCollection?> array, IEnumerable<T> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        return IsJson(array)
            ? ((Expr<TCollection>)array).ValueBeside((TCollection)(typeof(TCollection).IsArray ? items.ToArray() : (object)items.ToList()))
            : Comparisons.List(ItemType<TCollection, T>(array), items.ToArray(), array.Node);
    }

    private static SqlType<T> ItemType<TCollection, T>(IExpr<TCollection?> array)
    {
        var node = Of(array);
        var type = ((Expr<TCollection>)array).Type;
        return ((type as NullableReferenceType<TCollection>)?.Inner ?? type) is CollectionType<TCollection, T> collection
            ? collection.Item
            : throw new InvalidQueryException($"The array operators cannot see through the converter of {node.Description}. Compare the whole value with ==.");
    }
}
