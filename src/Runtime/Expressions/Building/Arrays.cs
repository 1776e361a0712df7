namespace OrmGen.Internal;

/// <summary>Builds the nodes behind the array operators.</summary>
internal static class Arrays
{
    public static Node Of(IExpr array) => Guard.Stored(array, ValueKind.Array);

    public static Node List<TCollection, T>(IExpr<TCollection?> array, IEnumerable<T> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        return Comparisons.List(ItemType<TCollection, T>(array), items.ToArray(), array.Node);
    }

    // A list of one item, unlike "= ANY", can use a GIN index.
    public static Condition Contains<TCollection, T>(IExpr<TCollection?> array, T item) => item is null
        ? Condition.Call(SqlOp.ArrayContainsNull, Of(array))
        : Condition.Call(SqlOp.ArrayContainsAll, Of(array), List(array, [item]));

    public static Condition Relate(SqlOp op, Node left, Node right) =>
        op == SqlOp.ArrayContainsItem || left.Storage.Element!.IsStoredLike(right.Storage.Element!)
            ? Condition.Call(op, left, right)
            : throw new InvalidQueryException($"The items of {left.Description} and {right.Description} are stored differently. Give both the same attributes.");

    private static SqlType<T> ItemType<TCollection, T>(IExpr<TCollection?> array)
    {
        var node = Of(array);
        var type = ((Expr<TCollection>)array).Type;
        return ((type as NullableReferenceType<TCollection>)?.Inner ?? type) is CollectionType<TCollection, T> collection
            ? collection.Item
            : throw new InvalidQueryException($"The array operators cannot see through the converter of {node.Description}. Compare the whole value with ==.");
    }
}
