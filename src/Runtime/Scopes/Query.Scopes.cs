namespace OrmGen;

public partial class Query<TResult, TColumns>
{
    /// <summary>Lifts this table's default scopes, except boundaries. Soft-deleted rows stay hidden.</summary>
    public Query<TResult, TColumns> Unscoped() => With(QueryOptions.Unscoped);

    /// <summary>Lifts one default scope or boundary, from this table and from the to-one paths of its lambdas.</summary>
    public Query<TResult, TColumns> Unscoped(string name) => With(ScopeSteps.Unscoped(Clauses, name));

    /// <summary>Keeps this table's soft-deleted rows.</summary>
    public Query<TResult, TColumns> WithDeleted() => With(QueryOptions.WithDeleted);
}

public partial class ToMany<TModel, TColumns>
{
    /// <inheritdoc cref="Query{TResult, TColumns}.Unscoped()"/>
    public ToMany<TModel, TColumns> Unscoped() => new(new OptionClause(Clauses, QueryOptions.Unscoped));

    /// <inheritdoc cref="Query{TResult, TColumns}.Unscoped(string)"/>
    public ToMany<TModel, TColumns> Unscoped(string name) => new(ScopeSteps.Unscoped(Clauses, name));

    /// <inheritdoc cref="Query{TResult, TColumns}.WithDeleted"/>
    public ToMany<TModel, TColumns> WithDeleted() => new(new OptionClause(Clauses, QueryOptions.WithDeleted));
}

public sealed partial class ToOne<TColumns>
{
    /// <inheritdoc cref="Query{TResult, TColumns}.Unscoped()"/>
    public ToOne<TColumns> Unscoped() => new(new OptionClause(Clauses, QueryOptions.Unscoped));

    /// <inheritdoc cref="Query{TResult, TColumns}.Unscoped(string)"/>
    public ToOne<TColumns> Unscoped(string name) => new(ScopeSteps.Unscoped(Clauses, name));

    /// <inheritdoc cref="Query{TResult, TColumns}.WithDeleted"/>
    public ToOne<TColumns> WithDeleted() => new(new OptionClause(Clauses, QueryOptions.WithDeleted));
}
