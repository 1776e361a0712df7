namespace OrmGen.Internal;

/// <summary>A comparison. It is the commonest node, so it does without an array of operands.</summary>
internal sealed class CompareNode(SqlOp op, Node left, Node right) : Node
{
    public SqlOp Op => op;

    public Node Left => left;

    public Node Right => right;

    public override Storage Storage => Storage.Predicate;

    public override void WriteShape(ShapeWriter shape)
    {
        if (left is not ColumnNode || right is not ValueNode)
        {
            Guard.RoomToNest();
        }

        shape.Write(ShapeTag.Compare, (int)op);
        left.WriteShape(shape);
        right.WriteShape(shape);
    }
}

internal sealed class CallNode(SqlOp op, Storage result, params Node[] operands) : Node
{
    public SqlOp Op => op;

    public Node[] Operands => operands;

    public bool IsAggregate => op >= SqlOp.CountAll;

    public override Storage Storage => result;

    public override string Description => operands.Length == 0 ? "an expression" : $"an expression over {Innermost().Description}";

    public override void WriteShape(ShapeWriter shape)
    {
        shape.Write(ShapeTag.Call, (int)op);
        shape.Write(result.Shape);
        shape.Write(operands);
    }

    private Node Innermost()
    {
        var node = operands[0];
        while (node is CallNode { Operands: [var first, ..] })
        {
            node = first;
        }

        return node;
    }
}

/// <summary>AND or OR of two conditions.</summary>
internal sealed class JunctionNode(bool isAnd, Node left, Node right) : Node
{
    public bool IsAnd => isAnd;

    public Node Left => left;

    public Node Right => right;

    public override Storage Storage => Storage.Predicate;

    public override void WriteShape(ShapeWriter shape) => shape.WriteJunction(this);

    /// <summary>The terms of a run of the same operator. A run built in a loop is too deep for recursion.</summary>
    public List<Node> Terms()
    {
        var terms = new List<Node>();
        var pending = new Stack<Node>([this]);
        while (pending.TryPop(out var node))
        {
            if (node is JunctionNode junction && junction.IsAnd == isAnd)
            {
                pending.Push(junction.Right);
                pending.Push(junction.Left);
            }
            else
            {
                terms.Add(node);
            }
        }

        return terms;
    }
}

internal enum SubqueryKind
{
    Exists,
    Scalar,
    In,

    /// <summary>The query as written, in a raw SQL hole.</summary>
    Rows,
}

/// <summary>A query inside an expression. For <see cref="SubqueryKind.In"/>, <paramref name="subject"/> is the value looked for.</summary>
internal sealed class SubqueryNode(SubqueryKind kind, Clause clauses, Storage result, Node? subject = null) : Node
{
    public SubqueryKind Kind => kind;

    public Clause Clauses => clauses;

    public Node? Subject => subject;

    public override Storage Storage => result;

    public override void WriteShape(ShapeWriter shape)
    {
        Guard.RoomToNest();
        shape.Write(ShapeTag.Subquery, (int)kind);
        shape.Write(result.Shape);
        subject?.WriteShape(shape);
        shape.Write(clauses);
    }
}

/// <summary>SQL from the application: one more piece of text than there are holes.</summary>
internal sealed class RawNode(string[] texts, Node[] holes, Storage result) : Node
{
    public string[] Texts => texts;

    public Node[] Holes => holes;

    public override Storage Storage => result;

    public override void WriteShape(ShapeWriter shape)
    {
        shape.Write(ShapeTag.Raw, 0);
        shape.Write(result.Shape);
        shape.Write(holes);
        foreach (var text in texts)
        {
            shape.Write(text);
        }
    }
}

/// <summary>A name from <see cref="Sql.Identifier(string)"/>, in a raw SQL hole.</summary>
internal sealed class IdentifierNode(string? schema, string name) : Node
{
    public string? Schema => schema;

    public string Name => name;

    public override Storage Storage => TextType.Default.Storage;

    public override void WriteShape(ShapeWriter shape)
    {
        shape.Write(ShapeTag.Identifier, 0);
        shape.Write(schema ?? "");
        shape.Write(name);
    }
}
