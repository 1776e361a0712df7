namespace OrmGen.Internal;

internal static class Guard
{
    public static Node NodeOf(ISelection? selection) => (selection ?? throw NullExpression()).Node;

    public static ArgumentNullException NullExpression() => new(
        null, "A query was given null where it needs a column, expression or condition. To compare with NULL, write == null; to match every row, Condition.True.");

    /// <summary>The node of an expression whose stored form is what an operation expects.</summary>
    public static Node Plain<T>(Expr<T> expression, string operation)
    {
        var node = NodeOf(expression);
        return expression.Type.IsConverted
            ? throw new InvalidQueryException($"{operation} cannot see through the converter of {node.Description}. Use Cast<T>() to work on the stored value.")
            : node;
    }

    /// <summary>The node of an expression that must be stored as <paramref name="kind"/>, which a converter can prevent.</summary>
    public static Node Stored(ISelection expression, ValueKind kind)
    {
        var node = NodeOf(expression);
        return node.Storage.Kind == kind
            ? node
            : throw new InvalidQueryException($"This operator needs a value stored as {kind}, but {node.Description} is stored as {node.Storage.Kind}. Use Cast<T>() first.");
    }

    /// <summary>The type under a nullable value type.</summary>
    public static SqlType<T> Underlying<T>(Expr<T?> expression)
        where T : struct
    {
        var node = NodeOf(expression);
        return (expression.Type as NullableValueType<T>)?.Inner
            ?? throw new InvalidQueryException($"This operator does not apply to {node.Description}, which is JSON. Read it with AsNumber(), AsText() or AsBool() first.");
    }
}
