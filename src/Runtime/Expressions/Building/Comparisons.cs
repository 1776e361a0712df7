namespace OrmGen.Internal;

/// <summary>Builds the nodes behind the comparison operators.</summary>
internal static class Comparisons
{
    public static Condition WithValue<T>(SqlOp op, Expr<T> left, T? value)
    {
        var node = Guard.NodeOf(left);
        return (value is null ? NullTest(op, node) : null) ?? new(new CompareNode(op, node, left.ValueBeside(value!)));
    }

    public static Condition Between(SqlOp op, IExpr left, IExpr right) => OfExpressions(op, Guard.NodeOf(left), Guard.NodeOf(right));

    public static Condition WithArgument<T>(SqlOp op, Expr<T> left, Argument<T> right)
        where T : struct => WithArgument(op, Guard.NodeOf(left), left.Type, right);

    public static Condition WithArgument<T>(SqlOp op, Expr<T?> left, Argument<T> right)
        where T : struct => right.Node is null ? WithValue(op, left, right.Value) : OfExpressions(op, Guard.NodeOf(left), right.Node);

    /// <summary>Compares with a number of another type, or with NULL when there is no <paramref name="right"/>.</summary>
    public static Condition WithNumber<T>(SqlOp op, Expr<T> left, Node? right)
    {
        var node = Guard.Plain(left, "A comparison with another type of number");
        return (right is null ? NullTest(op, node) : null) ?? new(new CompareNode(op, node, right ?? Sql.Value<long?>(null).Node));
    }

    public static Condition In<T>(Expr<T> subject, IEnumerable<T> values, bool negated) => In(Guard.NodeOf(subject), subject.Type, values, negated);

    public static Condition In<T>(Node subject, SqlType<T> type, IEnumerable<T> values, bool negated)
    {
        ArgumentNullException.ThrowIfNull(values);
        var items = values.ToArray();
        var hasNull = default(T) is null && Array.Exists(items, static item => item is null);
        if (hasNull)
        {
            items = Array.FindAll(items, static item => item is not null);
        }

        var condition = type.Storage.Kind is ValueKind.Array or ValueKind.Range or ValueKind.Json
            ? AnyEqual(subject, type, items, negated)
            : Condition.Call(negated ? SqlOp.NotIn : SqlOp.In, subject, List(type, items, subject));
        return hasNull ? Condition.Join(negated, condition, Condition.Call(negated ? SqlOp.IsNotNull : SqlOp.IsNull, subject)) : condition;
    }

    public static Condition In(IExpr subject, IQuery query)
    {
        ArgumentNullException.ThrowIfNull(query);
        return new(new SubqueryNode(SubqueryKind.In, query.Clauses, Storage.Predicate, Guard.NodeOf(subject)));
    }

    /// <summary>Takes over <paramref name="items"/> as one parameter.</summary>
    public static ListNode<T> List<T>(SqlType<T> type, T[] items, Node? subject)
    {
        if (type.Storage.Converter is { } converter)
        {
            converter.Observe(items.Length > 0 ? items[0] : (object?)null);
            return new(type, items, subject) { Frozen = ValueNodes.Freeze(new ArrayType<T>(type), items, subject) };
        }

        return new(type, type.Storage.Kind == ValueKind.Bytes ? Copies(type, items, subject) : items, subject);
    }

    private static T[] Copies<T>(SqlType<T> type, T[] items, Node? subject) => Array.ConvertAll(items, item => ValueNodes.Copy(type, item, subject));

    private static Condition WithArgument<T>(SqlOp op, Node left, SqlType<T> type, Argument<T> right)
        where T : struct => right.Node is not null
            ? OfExpressions(op, left, right.Node)
            : (right.Value is null ? NullTest(op, left) : null) ?? new(new CompareNode(op, left, right.ToNode(type, left)));

    private static Condition OfExpressions(SqlOp op, Node left, Node right) =>
        new(new CompareNode(op, ConvertedValues.Beside(right, left), ConvertedValues.Beside(left, right)));

    private static Condition? NullTest(SqlOp op, Node node) => op switch
    {
        SqlOp.Equal or SqlOp.IsNotDistinctFrom => Condition.Call(SqlOp.IsNull, node),
        SqlOp.NotEqual or SqlOp.IsDistinctFrom => Condition.Call(SqlOp.IsNotNull, node),
        _ => null,
    };

    // PostgreSQL has no array of arrays, so values with parts of their own are compared one by one.
    private static Condition AnyEqual<T>(Node subject, SqlType<T> type, T[] items, bool negated)
    {
        var any = Condition.Any(items.Select(item => new Condition(new CompareNode(SqlOp.Equal, subject, new ValueNode<T>(type, item, subject)))));
        return negated ? !any : any;
    }
}
