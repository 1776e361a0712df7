namespace OrmGen;

public partial class Query<TResult, TColumns>
{
    /// <summary>Adds a filter that an application's user wrote in Sequelize's syntax, such as <c>{"rank":{"$gt":6}}</c>.</summary>
    /// <param name="json">The filter. Null or blank text is no filter.</param>
    /// <param name="allow">The only columns that it may name, each by its property's name.</param>
    /// <param name="limits">How large it may be. By default <see cref="DatabaseOptions.FilterLimits"/>.</param>
    /// <exception cref="FilterException">It is malformed, names anything else, has a value of the wrong type, or is past a limit.</exception>
    public Query<TResult, TColumns> WhereJson(string? json, Func<TColumns, IExpr[]> allow, FilterLimits? limits = null)
    {
        var fields = new AllowedFields(Columns.Run(allow, out var sources));
        return With(new FilterClause(Clauses, sources, FilterParser.Parse(json, fields, LimitsOr(limits))));
    }

    /// <summary>Sorts by fields that an application's user named, such as <c>-rank,title</c> or <c>rank desc, title</c>.</summary>
    /// <param name="text">The order, which replaces any earlier one. Null or blank text leaves the earlier one.</param>
    /// <param name="allow">The only columns that it may name, each by its property's name.</param>
    /// <exception cref="FilterException">It names anything else, or one field twice.</exception>
    public Query<TResult, TColumns> OrderByText(string? text, Func<TColumns, IExpr[]> allow)
    {
        var fields = new AllowedFields(Columns.Run(allow, out var sources));
        var terms = OrderParser.Parse(text, fields, LimitsOr(null));
        return With(terms.Index().Aggregate(Clauses, (clauses, term) =>
            new OrderClause(clauses, sources, term.Item.Column, term.Item.Descending == true, term.Item.Nulls, restarts: term.Index == 0)));
    }

    /// <summary>
    /// One page of the rows, found by the values of the row before it instead of by an offset. With an index that matches
    /// the order, a late page costs about what the first does. The key breaks ties.
    /// </summary>
    /// <param name="size">The most rows on the page.</param>
    /// <param name="cursor">The <c>Next</c> or <c>Previous</c> of another page of the same order; null or empty for the first page.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="FilterException">The cursor is damaged, or belongs to another order.</exception>
    public Task<Page<TResult>> PageAsync(int size, string? cursor = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        return Finders.PageAsync(Database, Clauses, Selection, size, cursor, cancellationToken);
    }

    // The query that a scope is handed has no database.
    private FilterLimits LimitsOr(FilterLimits? given) => given ?? Database?.Core.FilterLimits ?? FilterLimits.Default;
}
