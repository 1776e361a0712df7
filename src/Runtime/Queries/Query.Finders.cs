namespace OrmGen;

public partial class Query<TResult, TColumns>
{
    /// <summary>Every row.</summary>
    public Task<List<TResult>> FindAllAsync(CancellationToken cancellationToken = default) =>
        Finders.ListAsync(Database, Clauses, Selection, cancellationToken);

    /// <summary>The rows of this page, and the number there would be without <c>Limit</c> and <c>Offset</c>. Both come from one snapshot.</summary>
    public Task<(long Count, List<TResult> Rows)> FindAndCountAllAsync(CancellationToken cancellationToken = default) =>
        Finders.ListAndCountAsync(Database, Clauses, Selection, cancellationToken);

    /// <summary>The rows as they arrive, without holding them all. The connection is busy until the loop ends.</summary>
    public IAsyncEnumerable<TResult> StreamAsync(CancellationToken cancellationToken = default) =>
        Finders.StreamAsync(Database, Clauses, Selection, cancellationToken);

    /// <summary>Whether there is any row.</summary>
    public Task<bool> ExistsAsync(CancellationToken cancellationToken = default) =>
        Finders.ValueAsync(Database, Purpose.Exists, Clauses, Condition.True, cancellationToken);

    /// <summary>The number of rows that <see cref="FindAllAsync"/> would return.</summary>
    public Task<long> CountAsync(CancellationToken cancellationToken = default) => ReduceAsync(static _ => Sql.Count(), cancellationToken);

    /// <summary>The SQL and parameters of <see cref="FindAllAsync"/>, without running it.</summary>
    public SqlStatement ToSql() => SqlStatement.Of(Planner.Prepare(Database, Purpose.Rows, Clauses));

    private Task<T> ReduceAsync<T>(Func<TColumns, Expr<T>> aggregate, CancellationToken cancellationToken) =>
        Finders.ValueAsync(Database, Purpose.Rows, Columns.Reduce(Clauses, aggregate, out var value), value, cancellationToken);
}
