namespace OrmGen.Internal;

/// <summary>A node from another lambda of the same query, with that lambda's tables.</summary>
internal sealed class BoundNode(Source[] sources, Node inner) : Node
{
    public Source[] Sources => sources;

    public Node Inner => inner;

    public override Storage Storage => inner.Storage;

    public override string Description => inner.Description;

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Bound, sources, inner);
}

/// <summary>Whether the query's row is one that any of some other queries on its table returns.</summary>
internal sealed class AmongNode(Clause[] queries) : Node
{
    public Clause[] Queries => queries;

    public override Storage Storage => Storage.Predicate;

    public override void WriteShape(ShapeWriter shape)
    {
        shape.Write(ShapeTag.Among, queries.Length);
        Array.ForEach(queries, shape.Write);
    }
}

/// <summary>Selects one more value, after whatever the query selects.</summary>
internal sealed class AlsoSelectClause(Clause previous, Source[] sources, Node value) : LambdaClause(previous, sources)
{
    public Node Value => value;

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.AlsoSelect, Sources, value);
}
