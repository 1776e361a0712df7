using System.Runtime.CompilerServices;

namespace OrmGen.Internal;

internal static class Guard
{
    public static Node NodeOf(ISelection? selection) => (selection ?? throw NullExpression()).Node;

    public static ArgumentNullException NullExpression() => new(
        null, "A query was given null where it needs a column, expression or condition. To compare with NULL, write == null; to match every row, Condition.True.");

    /// <summary>Stops a walk over an expression before it overflows the stack, which would end the process.</summary>
    public static void RoomToNest()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw NestedTooDeep();
        }
    }

    public static InvalidQueryException NestedTooDeep() =>
        new($"An expression is nested more than {ExpressionWriter.DeepestNesting} deep. Combine many conditions with Condition.All or Condition.Any.");

    public static InvalidQueryException HiddenByConverter(string operation, Node node) =>
        new($"{operation} cannot see through the converter of {node.Description}. Use Cast<T>() to the stored type to work on the stored value.");

    /// <summary>The node of an expression whose stored form is what an operation expects.</summary>
    public static Node Plain<T>(Expr<T> expression, string operation)
    {
        var node = NodeOf(expression);
        return expression.Type.IsConverted ? throw HiddenByConverter(operation, node) : node;
    }

    /// <summary>The node of an expression that must be stored as <paramref name="kind"/>, which a converter can prevent.</summary>
    public static Node Stored(ISelection expression, ValueKind kind)
    {
        var node = NodeOf(expression);
        var storage = node.Storage;
        if (storage.Kind != kind)
        {
            throw new InvalidQueryException($"This operator needs a value stored as {kind}, but {node.Description} is stored as {storage.Kind}. Use Cast<T>() first.");
        }

        return kind != ValueKind.Array && storage.Converter is { ReadsAsStored: false } ? throw HiddenByConverter("This operator", node) : node;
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
