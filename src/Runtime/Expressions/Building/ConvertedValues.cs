namespace OrmGen.Internal;

/// <summary>Sends a value through the converter of the expression that it stands beside, also from within a Case or a Coalesce.</summary>
internal static class ConvertedValues
{
    public static Node Beside(Node other, Node node) =>
        node is ValueNode or CallNode { Op: SqlOp.Case or SqlOp.Coalesce } && other is not ValueNode && other.Storage.Converter is { } converter
            ? Through(converter, other, node) ?? node
            : node;

    /// <summary>A Case or a Coalesce, whose values all go through the converter of its result.</summary>
    public static Expr<T> Choice<T>(SqlOp op, SqlType<T> type, params Node[] operands)
    {
        type = type.Unrounded;
        for (var i = FirstChoice(op); i < operands.Length && type.Storage.Converter is { } converter; i++)
        {
            operands[i] = Through(converter, operands[FirstChoice(op)], operands[i]) ?? operands[i];
        }

        return Functions.Call(op, type, operands);
    }

    private static int FirstChoice(SqlOp op) => op == SqlOp.Case ? 1 : 0;

    /// <summary>Null if the node is not made of values and of expressions that have this converter.</summary>
    private static Node? Through(Converter converter, Node other, Node node)
    {
        Guard.RoomToNest();
        if (node.Storage.Converter?.Id == converter.Id)
        {
            return node;
        }

        if (node is not CallNode { Op: SqlOp.Case or SqlOp.Coalesce } choice)
        {
            return (node as ValueNode)?.Through(converter, other);
        }

        Node?[] operands = [.. choice.Operands.Select((operand, i) => i < FirstChoice(choice.Op) ? operand : Through(converter, other, operand))];
        return operands.Contains(null) ? null : new CallNode(choice.Op, converter.Storage.OrNull(), operands!);
    }
}
