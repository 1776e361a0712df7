namespace OrmGen.Internal;

/// <summary>Builds joins that follow no association.</summary>
internal static class Joins
{
    public static Query<(TResult, TModel), (TColumns, TOther)> Inner<TResult, TColumns, TModel, TOther>(
        Query<TResult, TColumns> query, Query<TModel, TOther> other, Func<TColumns, TOther, Expr<bool>> on)
        where TModel : class
        where TOther : ModelColumns<TModel, TOther> =>
        Pair<TResult, TColumns, TModel, TOther>(query, Step(query, other, on, isLeft: false), other.Columns);

    public static Query<(TResult, TModel?), (TColumns, TOptional)> Left<TResult, TColumns, TModel, TOther, TOptional>(
        Query<TResult, TColumns> query, Query<TModel, TOther> other, Func<TColumns, TOther, Expr<bool>> on, Func<Source, TOptional> createOptional)
        where TModel : class
        where TOther : ModelColumns<TModel, TOther>
        where TOptional : ModelColumns<TModel?, TOther>
    {
        var step = Step(query, other, on, isLeft: true);
        var model = other.Clauses.From.Model;
        var optional = (ColumnSet<TOptional>)(model.OptionalColumnSet ??= new TableColumnSet<TOptional>(model, createOptional, isOptional: true));
        return Pair<TResult, TColumns, TModel?, TOptional>(query, step, optional);
    }

    private static JoinClause Step<TResult, TColumns, TModel, TOther>(
        Query<TResult, TColumns> query, Query<TModel, TOther> other, Func<TColumns, TOther, Expr<bool>> on, bool isLeft)
    {
        ArgumentNullException.ThrowIfNull(query);
        ArgumentNullException.ThrowIfNull(other);
        ArgumentNullException.ThrowIfNull(on);
        var condition = new JoinedColumnSet<TColumns, TOther>(query.Columns, other.Columns).Run(pair => on(pair.Item1, pair.Item2), out var sources);
        return new(query.Clauses, sources, other.Clauses, Guard.NodeOf(condition), isLeft);
    }

    private static Query<(TResult, TModel), (TColumns, TOther)> Pair<TResult, TColumns, TModel, TOther>(
        Query<TResult, TColumns> query, JoinClause step, ColumnSet<TOther> other)
        where TOther : Selection<TModel>
    {
        var pair = new CompositeSelection<(TResult, TModel)>(
            [query.Selection, other.At(0).Columns], null, static row => (row.Read<TResult>(0), row.Read<TModel>(1)));
        return new(query.Database, new JoinedColumnSet<TColumns, TOther>(query.Columns, other), step, pair);
    }
}
