namespace OrmGen.Internal;

/// <summary>One key of a page's order.</summary>
internal sealed record PageKey(Source[] Sources, Node Node, bool Descending = false, bool NullsFirst = false)
{
    public Storage Storage => Node.Storage.IsPredicate ? Storage.Boolean : Node.Storage;

    /// <summary>Only a column is known never to be NULL.</summary>
    public bool CanBeNull => Node is not ColumnNode { Storage.IsNullable: false };

    public PageKey Reversed() => this with { Descending = !Descending, NullsFirst = !NullsFirst };

    /// <summary>The same key, which if it is a time sorts by its value however that is stored.</summary>
    public PageKey InAnyFormat() => Storage.Kind is ValueKind.Instant or ValueKind.WallClock
        ? this with { Node = new CallNode(SqlOp.Cast, Storage with { Format = StorageFormat.DateTimeMixed }, Node) }
        : this;
}

/// <summary>A query's order, completed so that no two rows tie. It is the order that <see cref="OrderWriter"/> gives the whole query.</summary>
internal sealed class PageOrder
{
    public PageOrder(Clause clauses)
    {
        var steps = clauses.InOrder().ToList();
        Model = clauses.From.Model;
        if (steps.Exists(step => step is PageClause))
        {
            throw new InvalidQueryException($"PageAsync pages the query on {Model.Name} itself. Remove its Limit and Offset.");
        }

        var orders = steps.OfType<OrderClause>().ToList();
        Keys = [.. orders.Skip(Math.Max(orders.FindLastIndex(order => order.Restarts), 0)).Select(order => new PageKey(order.Sources, order.Key, order.Descending, order.NullsFirst))];
        IsGrouped = steps.Exists(step => step is GroupClause);
        var selection = steps.Exists(step => step is OptionClause { Options: QueryOptions.Distinct }) ? steps.OfType<SelectClause>().LastOrDefault() : null;
        IsOneTable = !clauses.Groups && !steps.Exists(step => step is JoinClause);
        Keys.AddRange(selection is not null ? Leaves(selection.Selection).Select(node => new PageKey(selection.Sources, node))
            : IsGrouped ? steps.OfType<GroupClause>().Select(group => new PageKey(group.Sources, group.Key))
            : [.. RootKey(), .. steps.OfType<JoinClause>().SelectMany(JoinedKey)]);

        // A quotient has more digits than a cursor could give back, and a row would then come after its own cursor.
        Keys = Keys.ConvertAll(key => HasQuotient(key.Node) ? key with { Node = new CallNode(SqlOp.Cast, ScalarType<double>.Default.Storage with { IsNullable = true }, key.Node) } : key);
    }

    public ModelMapping Model { get; }

    public List<PageKey> Keys { get; }

    public bool IsGrouped { get; }

    /// <summary>Whether each row is one row of the model's table.</summary>
    public bool IsOneTable { get; }

    private static bool HasQuotient(Node node)
    {
        Guard.RoomToNest();
        return node.Storage.Kind == ValueKind.Decimal && Divides(node);
    }

    private static bool Divides(Node node) => node switch
    {
        CallNode call => call.Op == SqlOp.Divide || Array.Exists(call.Operands, HasQuotient),
        SubqueryNode subquery => subquery.Clauses.InOrder().Any(step => step is ReduceClause reduce ? HasQuotient(reduce.Value) : step is SelectClause select && HasQuotient(select.Selection)),
        _ => false,
    };

    private static IEnumerable<Node> Leaves(Node node) => node switch
    {
        RowNode row => row.Parts.SelectMany(Leaves),
        ModelNode model => model.Source.Model.Columns.Select(model.Source.Node),
        _ => [node],
    };

    private static IEnumerable<PageKey> JoinedKey(JoinClause join)
    {
        var joined = join.IsLeft ? join.Sources[^1].Model.MissableSource : join.Sources[^1];
        return joined.Model.RequireKey("paging").Select(column => new PageKey([.. join.Sources[..^1], joined], joined.Node(column)));
    }

    private PageKey[] RootKey()
    {
        var sorted = Keys.Where(key => !key.CanBeNull && ((ColumnNode)key.Node).Source == key.Sources[0]).Select(key => ((ColumnNode)key.Node).Column).ToList();
        return Model.IsUniqueOn(sorted) ? [] : [.. Model.RequireKey("paging").Except(sorted).Select(column => new PageKey(Model.OwnSource, column.Own()))];
    }
}
