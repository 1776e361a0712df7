namespace OrmGen.Internal;

/// <summary>Turns a lambda into the next step of a query or of an association.</summary>
internal static class Steps
{
    public static Clause Filter<TColumns>(this ColumnSet<TColumns> columns, Clause previous, Func<TColumns, Expr<bool>> filter)
    {
        var condition = Guard.NodeOf(columns.Run(filter, out var sources));
        return new FilterClause(previous, sources, condition);
    }

    public static Clause Order<TColumns>(this ColumnSet<TColumns> columns, Clause previous, Func<TColumns, IExpr> key, bool descending, Nulls nulls, bool restarts)
    {
        var node = Guard.NodeOf(columns.Run(key, out var sources));
        return new OrderClause(previous, sources, node, descending, nulls, restarts);
    }

    public static Clause Reduce<TColumns, T>(this ColumnSet<TColumns> columns, Clause previous, Func<TColumns, Expr<T>> aggregate, out Expr<T> value)
    {
        value = columns.Run(aggregate, out var sources);
        return new ReduceClause(previous, sources, Guard.NodeOf(value));
    }

    public static Clause Include<TColumns>(this ColumnSet<TColumns> columns, Clause previous, Func<TColumns, IIncludable> association)
    {
        var included = (columns.Run(association, out var sources) ?? throw Guard.NullExpression()).Clauses;

        // "p.Owner.Company" stands for "p.Owner.Include(u => u.Company)".
        for (var owner = included.From.Owner!; owner.Parent is not null; owner = owner.Parent)
        {
            included = new IncludeClause(FromClause.ForToOne(owner), [owner], included);
        }

        return new IncludeClause(previous, sources, included);
    }

    public static Clause IncludeAll(Clause previous)
    {
        var model = previous.From.Model;
        return model.Associations.Aggregate(previous, (clause, association) =>
            new IncludeClause(clause, model.OwnSource, new FromClause(association, model.OwnSource[0])));
    }

    /// <summary>The model's own columns that a lambda names, as in <c>p => [p.Title, p.Rank]</c>.</summary>
    public static ColumnMapping[] Named<TColumns>(this ColumnSet<TColumns> columns, Func<TColumns, IExpr[]> lambda)
    {
        var expressions = columns.Run(lambda, out var sources) ?? throw Guard.NullExpression();
        return [.. expressions.Select(expression => OwnColumn(expression, sources[0])).Distinct()];
    }

    public static ColumnMapping OwnColumn(IExpr expression, Source source) => Guard.NodeOf(expression) is ColumnNode column && column.Source == source
        ? column.Column
        : throw new InvalidQueryException($"Only a column of {source.Model.Name} itself can be named here, not {expression.Node.Description}. Write a lambda such as p => p.Title.");
}
