namespace OrmGen.Internal;

/// <summary>An application's finders: <see cref="QueryRunner"/>, with any hooks around it. The lambdas stand apart so that a query without hooks allocates no closure.</summary>
internal static class Finders
{
    public static Task<List<T>> ListAsync<T>(Database database, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) => FindHooks.Exist(database, clauses)
        ? HookedListAsync(database, clauses, selection, cancellationToken)
        : QueryRunner.ListAsync(database, clauses, selection, cancellationToken);

    public static Task<T> ValueAsync<T>(Database database, Purpose purpose, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) => FindHooks.Exist(database, clauses)
        ? HookedValueAsync(database, purpose, clauses, selection, cancellationToken)
        : QueryRunner.ValueAsync(database, purpose, clauses, selection, cancellationToken);

    public static Task<(long Count, List<T> Rows)> ListAndCountAsync<T>(Database database, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) =>
        FindHooks.Exist(database, clauses)
            ? FindHooks.AroundAsync(database, clauses, query => QueryRunner.ListAndCountAsync(database, query, selection, cancellationToken), page => page.Rows.Cast<object?>(), cancellationToken)
            : QueryRunner.ListAndCountAsync(database, clauses, selection, cancellationToken);

    public static IAsyncEnumerable<T> StreamAsync<T>(Database database, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) => FindHooks.Exist(database, clauses)
        ? FindHooks.StreamAsync(database, clauses, selection, cancellationToken)
        : Streaming.RowsAsync(database, clauses, selection, cancellationToken);

    private static Task<List<T>> HookedListAsync<T>(Database database, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) =>
        FindHooks.AroundAsync(database, clauses, query => QueryRunner.ListAsync(database, query, selection, cancellationToken), rows => rows.Cast<object?>(), cancellationToken);

    private static Task<T> HookedValueAsync<T>(Database database, Purpose purpose, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) =>
        FindHooks.AroundAsync(database, clauses, query => QueryRunner.ValueAsync(database, purpose, query, selection, cancellationToken), row => [row], cancellationToken);
}
