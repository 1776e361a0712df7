namespace OrmGen.Internal;

/// <summary>A node together with the tables that its lambda could see.</summary>
internal sealed record Term(Node Node, Scope Scope);

/// <summary>Says which of a query's tables each parameter of a lambda stands for, from the innermost lambda outwards.</summary>
internal sealed record Scope(Source[] Sources, QueryModel Query, Scope? Outer)
{
    /// <summary>The scope of raw SQL that stands outside any query.</summary>
    public static Scope Empty { get; } = new([], null!, null);

    public QueryTable? Find(Source source) => Array.IndexOf(Sources, source) is >= 0 and var at ? Query.Tables[at] : Outer?.Find(source);
}

/// <summary>A table of a query, before any statement gives it an alias.</summary>
internal sealed class QueryTable(ModelMapping model)
{
    public ModelMapping Model => model;

    public List<QueryModel> Includes { get; } = [];

    /// <summary>The table whose rows include this one's.</summary>
    public QueryTable? IncludedBy { get; set; }
}

internal sealed record JoinModel(QueryModel Other, Term On, bool IsLeft);

// The compiler's lists hold classes, not tuples: the framework ships code for those, whereas each struct costs the first query a JIT run.
internal sealed record OrderModel(Term Key, OrderClause Clause);

internal sealed record SetModel(ColumnMapping Column, Term Value);

/// <summary>A query's steps, gathered by kind.</summary>
internal sealed class QueryModel
{
    private QueryModel(ModelMapping model, AssociationMapping? association)
    {
        Association = association;
        Tables = [new(model)];
        OwnScope = new(model.OwnSource, this, null);
        Selection = [new(new ModelNode(model.OwnSource[0]), OwnScope)];
    }

    public AssociationMapping? Association { get; }

    public List<QueryTable> Tables { get; }

    public QueryTable Root => Tables[0];

    public ModelMapping Model => Root.Model;

    /// <summary>The scope of nodes over <see cref="ModelMapping.OwnSource"/>.</summary>
    public Scope OwnScope { get; }

    public List<JoinModel> Joins { get; } = [];

    public List<Term> Filters { get; } = [];

    public List<Term> Groups { get; } = [];

    public List<Term> Having { get; } = [];

    public List<OrderModel> Order { get; } = [];

    public List<Term> Selection { get; }

    public bool HasSelect { get; private set; }

    public Term? Reduce { get; set; }

    public List<SetModel> Sets { get; } = [];

    public ValueNode? Limit { get; set; }

    public ValueNode? Offset { get; set; }

    public QueryOptions Options { get; set; }

    /// <summary>The names of the default scopes that do not apply.</summary>
    public List<string> Lifted { get; private init; } = [];

    public bool IsPaged => Limit is not null || Offset is not null;

    public bool IsGrouped => Groups.Count > 0 || Having.Count > 0;

    public bool IsDistinct => Options.HasFlag(QueryOptions.Distinct);

    public bool LocksRows => (Options & QueryOptions.Locks) != 0;

    public bool IsRequired => Options.HasFlag(QueryOptions.Required);

    public static QueryModel For(AssociationMapping association) => new(association.Target, association);

    /// <summary>A table that a query reaches with no steps of its own. It has no other way to lift a scope, so it follows that query.</summary>
    public static QueryModel Implied(ModelMapping model, AssociationMapping? association, QueryModel? by, QueryOptions options = QueryOptions.None) =>
        new(model, association) { Lifted = by?.Lifted ?? [], Options = options };

    public static QueryModel Of(Clause clauses, Scope? outer)
    {
        var from = clauses.From;
        var query = new QueryModel(from.Model, from.Association);
        query.Add(clauses, outer);
        return query;
    }

    private void Add(Clause clauses, Scope? outer)
    {
        foreach (var clause in clauses.InOrder())
        {
            switch (clause)
            {
                case LambdaClause lambda:
                    Add(lambda, new Scope(lambda.Sources, this, outer));
                    break;
                case PageClause { IsLimit: true } page:
                    Limit = page.Count;
                    break;
                case PageClause page:
                    Offset = page.Count;
                    break;
                case LiftClause lift:
                    Lifted.Add(lift.Name);
                    break;
                case OptionClause option:
                    // A later lock, or choice of server, replaces an earlier one.
                    var replaced = (option.Options & QueryOptions.Locks) != 0 ? QueryOptions.Locks : (option.Options & QueryOptions.Servers) != 0 ? QueryOptions.Servers : 0;
                    Options = (Options & ~replaced) | option.Options;
                    break;
            }
        }
    }

    private void Add(LambdaClause clause, Scope scope)
    {
        switch (clause)
        {
            case FilterClause filter:
                Filters.Add(new(filter.Condition, scope));
                break;
            case GroupClause group:
                Groups.Add(new(group.Key, scope));
                break;
            case HavingClause having:
                Having.Add(new(having.Condition, scope));
                break;
            case OrderClause order:
                Order.RemoveRange(0, order.Restarts ? Order.Count : 0);
                Order.Add(new(new(order.Key, scope), order));
                break;
            case SelectClause select:
                Selection.Clear();
                Selection.Add(new(select.Selection, scope));
                HasSelect = true;
                break;
            case AlsoSelectClause also:
                Selection.Add(new(also.Value, scope));
                break;
            case ReduceClause reduce:
                Reduce = new(reduce.Value, scope);
                break;
            case SetClause set:
                Sets.RemoveAll(earlier => earlier.Column == set.Column);
                Sets.Add(new(set.Column, new(set.Value, scope)));
                break;
            case IncludeClause include:
                AddInclude(include.Included, scope);
                break;
            case JoinClause join:
                AddJoin(join, scope);
                break;
        }
    }

    private void AddInclude(Clause included, Scope scope)
    {
        var from = included.From;
        var owner = scope.Find(from.Owner!);
        if (owner is null || !Tables.Contains(owner))
        {
            throw new InvalidQueryException($"{from.Association!.Description} belongs to another query. Include an association of the lambda's own parameter.");
        }

        // Including an association twice loads it once, with both sets of steps.
        var query = owner.Includes.Find(include => include.Association == from.Association);
        if (query is null)
        {
            query = For(from.Association!);
            query.Root.IncludedBy = owner;
            owner.Includes.Add(query);
        }

        query.Add(included, scope);
    }

    private void AddJoin(JoinClause join, Scope scope)
    {
        var other = Of(join.Other, scope.Outer);
        if (other.IsGrouped || other.HasSelect || other.Joins.Count > 0)
        {
            throw new InvalidQueryException($"The query on {other.Model.Name} that is joined cannot be grouped or have a Select. Join the table, then group or select.");
        }

        Tables.Add(other.Root);
        Joins.Add(new(other, new(join.On, scope), join.IsLeft));
        Selection.Add(other.Selection[0]);
    }
}
