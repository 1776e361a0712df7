namespace OrmGen.Internal;

/// <summary>An immutable part of a query.</summary>
internal abstract class Node
{
    public abstract Storage Storage { get; }

    /// <summary>Names the node in an error message.</summary>
    public virtual string Description => "an expression";

    /// <summary>Writes everything that decides this node's SQL, and hands over its values.</summary>
    public abstract void WriteShape(ShapeWriter shape);
}

internal sealed class ColumnNode(Source source, ColumnMapping column) : Node
{
    public Source Source => source;

    public ColumnMapping Column => column;

    public override Storage Storage => source.IsOptional ? column.Storage.OrNull() : column.Storage;

    public override string Description => column.Description;

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Column, source, column.Index);
}

/// <summary>All the columns of a model, in a selection.</summary>
internal sealed class ModelNode(Source source) : Node
{
    public Source Source => source;

    public override Storage Storage => throw new InvalidQueryException($"A whole {source.Model.Name} is not one value. Select one of its columns.");

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Model, source);
}

/// <summary>Several selected things, with the names of a projection's members if they have any.</summary>
internal sealed class RowNode(Node[] parts, string[]? names) : Node
{
    public Node[] Parts => parts;

    public string[]? Names => names;

    public override Storage Storage => throw new InvalidQueryException("A tuple or projection is not one value. Select a single column.");

    public override void WriteShape(ShapeWriter shape)
    {
        shape.Write(ShapeTag.Row, names?.Length ?? 0);
        shape.Write(parts);
        foreach (var name in names ?? [])
        {
            shape.Write(name);
        }
    }
}

/// <summary>The constant true or false.</summary>
internal sealed class TruthNode : Node
{
    public static readonly TruthNode True = new();
    public static readonly TruthNode False = new();

    public override Storage Storage => Storage.Boolean;

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Truth, this == True ? 1 : 0);
}
