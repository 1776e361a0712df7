namespace OrmGen;

/// <summary>The rows that a to-many association reaches from one parent. It can be included, or reduced to a value.</summary>
/// <typeparam name="TModel">The associated model.</typeparam>
/// <typeparam name="TColumns">Its columns.</typeparam>
public partial class ToMany<TModel, TColumns> : IIncludable
    where TModel : class
    where TColumns : ModelColumns<TModel, TColumns>
{
    internal ToMany(Clause clauses) => Clauses = clauses;

    internal Clause Clauses { get; }

    Clause IIncludable.Clauses => Clauses;

    private ColumnSet<TColumns> Columns => ColumnSet<TColumns>.Of(Clauses);

    private bool IsPaged => Clauses.InOrder().Any(clause => clause is PageClause);

    /// <summary>Keeps the rows that match. The filter may use the columns of the rows above it.</summary>
    public ToMany<TModel, TColumns> Where(Func<TColumns, Expr<bool>> filter) => new(Columns.Filter(Clauses, filter));

    /// <summary>Adds the filter only if <paramref name="condition"/> is true.</summary>
    public ToMany<TModel, TColumns> WhereIf(bool condition, Func<TColumns, Expr<bool>> filter) => condition ? Where(filter) : this;

    /// <summary>Sorts each parent's list ascending, dropping any earlier order.</summary>
    public ToMany<TModel, TColumns> OrderBy(Func<TColumns, IExpr> key, Nulls nulls = Nulls.Default) =>
        new(Columns.Order(Clauses, key, descending: false, nulls, restarts: true));

    /// <summary>Sorts each parent's list descending, dropping any earlier order.</summary>
    public ToMany<TModel, TColumns> OrderByDescending(Func<TColumns, IExpr> key, Nulls nulls = Nulls.Default) =>
        new(Columns.Order(Clauses, key, descending: true, nulls, restarts: true));

    /// <summary>Sorts ascending among rows that the order so far leaves tied.</summary>
    public ToMany<TModel, TColumns> ThenBy(Func<TColumns, IExpr> key, Nulls nulls = Nulls.Default) =>
        new(Columns.Order(Clauses, key, descending: false, nulls, restarts: false));

    /// <summary>Sorts descending among rows that the order so far leaves tied.</summary>
    public ToMany<TModel, TColumns> ThenByDescending(Func<TColumns, IExpr> key, Nulls nulls = Nulls.Default) =>
        new(Columns.Order(Clauses, key, descending: true, nulls, restarts: false));

    /// <summary>Takes at most this many rows for each parent.</summary>
    public ToMany<TModel, TColumns> Limit(long count) => new(new PageClause(Clauses, isLimit: true, count));

    /// <summary>Skips this many rows for each parent.</summary>
    public ToMany<TModel, TColumns> Offset(long count) => new(new PageClause(Clauses, isLimit: false, count));

    /// <summary>In an include, drops the parents whose list would be empty.</summary>
    public ToMany<TModel, TColumns> Required() => new(new OptionClause(Clauses, QueryOptions.Required));

    /// <summary>Loads an association of each of these rows too.</summary>
    public ToMany<TModel, TColumns> Include(Func<TColumns, IIncludable> association) => new(Columns.Include(Clauses, association));

    /// <summary>Loads every association of these rows, one level deep.</summary>
    public ToMany<TModel, TColumns> IncludeAll() => new(Steps.IncludeAll(Clauses));

    /// <summary>Whether there is any row.</summary>
    public Condition Any() => new(new SubqueryNode(SubqueryKind.Exists, Clauses, Storage.Predicate));

    /// <summary>Whether any row matches.</summary>
    public Condition Any(Func<TColumns, Expr<bool>> filter) => IsPaged ? Comparisons.WithValue(SqlOp.NotEqual, Count(filter), 0) : Where(filter).Any();

    /// <summary>Whether the filter is true for every row, as it is when there are none.</summary>
    public Condition All(Func<TColumns, Expr<bool>> filter)
    {
        ArgumentNullException.ThrowIfNull(filter);
        return !Any(row => filter(row).IsNotTrue());
    }

    /// <summary>The number of rows.</summary>
    public Expr<long> Count() => Reduce(static _ => Sql.Count());

    /// <summary>The number of rows that match.</summary>
    public Expr<long> Count(Func<TColumns, Expr<bool>> filter)
    {
        ArgumentNullException.ThrowIfNull(filter);

        // A filter applies before paging, but this one is about the rows of the page.
        return IsPaged ? Reduce(row => Sql.Count(Sql.Case(filter(row), Sql.Value<int?>(1), Sql.Value<int?>(null)))) : Where(filter).Count();
    }

    private Expr<T> Reduce<T>(Func<TColumns, Expr<T>> aggregate)
    {
        var clauses = Columns.Reduce(Clauses, aggregate, out var value);
        return new(new SubqueryNode(SubqueryKind.Scalar, clauses, value.Node.Storage), value.Type);
    }
}

/// <summary>The rows that a many-to-many association reaches from one parent.</summary>
/// <typeparam name="TModel">The associated model.</typeparam>
/// <typeparam name="TColumns">Its columns.</typeparam>
/// <typeparam name="TJoin">The join model.</typeparam>
public sealed class ManyToMany<TModel, TColumns, TJoin> : ToMany<TModel, TColumns>
    where TModel : class
    where TColumns : ModelColumns<TModel, TColumns>
    where TJoin : class
{
    internal ManyToMany(Clause clauses)
        : base(clauses)
    {
    }
}
