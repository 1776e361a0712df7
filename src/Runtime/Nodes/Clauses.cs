namespace OrmGen.Internal;

/// <summary>One step of a query, linked to the steps before it. Adding a step copies nothing.</summary>
internal abstract class Clause(Clause? previous)
{
    public Clause? Previous { get; } = previous;

    /// <summary>Whether this or an earlier step groups rows or makes them distinct.</summary>
    public bool Groups { get; protected init; } = previous?.Groups ?? false;

    public FromClause From
    {
        get
        {
            var clause = this;
            while (clause.Previous is not null)
            {
                clause = clause.Previous;
            }

            return (FromClause)clause;
        }
    }

    /// <summary>The steps from the first to this one.</summary>
    public Stack<Clause> InOrder()
    {
        var steps = new Stack<Clause>();
        for (var clause = this; clause is not null; clause = clause.Previous)
        {
            steps.Push(clause);
        }

        return steps;
    }

    /// <summary>Writes everything that decides this step's SQL, leaving out the steps before it.</summary>
    public abstract void WriteShape(ShapeWriter shape);
}

/// <summary>The first step: a whole table, or the rows that an association reaches from its owner.</summary>
internal sealed class FromClause : Clause
{
    public FromClause(ModelMapping model)
        : base(null)
    {
        Model = model;
    }

    public FromClause(AssociationMapping association, Source owner)
        : this(association.Target)
    {
        Association = association;
        Owner = owner;
    }

    public ModelMapping Model { get; }

    public AssociationMapping? Association { get; }

    public Source? Owner { get; }

    public static FromClause ForToOne(Source source) => source.Via is { } association
        ? new(association, source.Parent!)
        : throw new InvalidQueryException($"This {source.Model.Name} is the query's own row, not an association. Name one, as in Include(p => p.Author).");

    public override void WriteShape(ShapeWriter shape)
    {
        shape.Write(ShapeTag.From, Model);
        if (Association is not null)
        {
            shape.Write(ShapeTag.Association, Owner!);
            shape.Write(Association.Id);
            shape.Touch(Association.Through);
        }
    }
}

/// <summary>A step made by a lambda. Its <see cref="Sources"/> are the lambda's tables, in the order that the query has them.</summary>
internal abstract class LambdaClause(Clause previous, Source[] sources) : Clause(previous)
{
    public Source[] Sources => sources;
}

internal sealed class FilterClause(Clause previous, Source[] sources, Node condition) : LambdaClause(previous, sources)
{
    public Node Condition => condition;

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Filter, Sources, condition);
}

internal sealed class HavingClause(Clause previous, Source[] sources, Node condition) : LambdaClause(previous, sources)
{
    public Node Condition => condition;

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Having, Sources, condition);
}

internal sealed class GroupClause : LambdaClause
{
    public GroupClause(Clause previous, Source[] sources, Node key)
        : base(previous, sources)
    {
        Key = key;
        Groups = true;
    }

    public Node Key { get; }

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Group, Sources, Key);
}

internal sealed class OrderClause(Clause previous, Source[] sources, Node key, bool descending, Nulls nulls, bool restarts)
    : LambdaClause(previous, sources)
{
    public Node Key => key;

    public bool Descending => descending;

    public bool NullsFirst { get; } = nulls == Nulls.Default ? descending : nulls == Nulls.First;

    /// <summary>Whether the earlier order is dropped.</summary>
    public bool Restarts => restarts;

    public override void WriteShape(ShapeWriter shape) =>
        shape.Write(ShapeTag.Order, Sources, key, (descending ? 1 : 0) | (NullsFirst ? 2 : 0) | (restarts ? 4 : 0));
}

internal sealed class SelectClause(Clause previous, Source[] sources, Node selection) : LambdaClause(previous, sources)
{
    public Node Selection => selection;

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Select, Sources, selection);
}

/// <summary>Reduces the query's rows, after paging, to one value. The expression's aggregates take those rows.</summary>
internal sealed class ReduceClause(Clause previous, Source[] sources, Node value) : LambdaClause(previous, sources)
{
    public Node Value => value;

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Reduce, Sources, value);
}

internal sealed class SetClause(Clause previous, Source[] sources, ColumnMapping column, Node value) : LambdaClause(previous, sources)
{
    public ColumnMapping Column => column;

    public Node Value => value;

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Set, Sources, value, column.Index);
}

internal sealed class IncludeClause(Clause previous, Source[] sources, Clause included) : LambdaClause(previous, sources)
{
    public Clause Included => included;

    public override void WriteShape(ShapeWriter shape)
    {
        shape.Write(ShapeTag.Include, Sources);
        shape.Write(included);
    }
}

/// <summary>Adds a table, which is the last of the sources.</summary>
internal sealed class JoinClause(Clause previous, Source[] sources, Clause other, Node on, bool isLeft) : LambdaClause(previous, sources)
{
    public Clause Other => other;

    public Node On => on;

    public bool IsLeft => isLeft;

    public override void WriteShape(ShapeWriter shape)
    {
        shape.Write(ShapeTag.Join, Sources, on, isLeft ? 1 : 0);
        shape.Write(other);
    }
}

internal sealed class PageClause : Clause
{
    public PageClause(Clause previous, bool isLimit, long count)
        : base(previous)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        IsLimit = isLimit;
        Count = new ValueNode<long>(ScalarType<long>.Default, count, null);
    }

    public bool IsLimit { get; }

    public ValueNode Count { get; }

    public override void WriteShape(ShapeWriter shape)
    {
        shape.Write(ShapeTag.Page, IsLimit ? 1 : 0);
        Count.WriteShape(shape);
    }
}

[Flags]
internal enum QueryOptions
{
    None = 0,
    Distinct = 1,
    Required = 2,
    AllRows = 4,
    ForUpdate = 8,
    ForShare = 16,
    SkipLocked = 32,
    NoWait = 64,
    Unscoped = 128,
    WithDeleted = 256,
    OnlyDeleted = 512,
    OnlyLive = 1024,
    RowHooks = 2048,
    OnPrimary = 4096,
    OnStandby = 8192,

    /// <summary>The lock that an update takes by itself, which unlike <see cref="ForUpdate"/> lets others refer to the row.</summary>
    AsUpdate = 16384,

    /// <summary>The values of an update are an object's, and so may be just what was read from the row.</summary>
    SavesObject = 32768,
    Servers = OnPrimary | OnStandby,
    Locks = ForUpdate | ForShare | AsUpdate | SkipLocked | NoWait,

    /// <summary>Every row in its boundary.</summary>
    EveryRow = Unscoped | WithDeleted,

    /// <summary>Every row in its boundary that is not soft-deleted itself, whatever has become of its parents.</summary>
    EveryLiveRow = EveryRow | OnlyLive,
}

internal sealed class OptionClause : Clause
{
    public OptionClause(Clause previous, QueryOptions options)
        : base(previous)
    {
        Options = options;
        Groups |= options.HasFlag(QueryOptions.Distinct);
    }

    public QueryOptions Options { get; }

    public override void WriteShape(ShapeWriter shape) => shape.Write(ShapeTag.Option, (int)Options);
}
