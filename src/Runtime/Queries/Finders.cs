using System.Runtime.CompilerServices;

namespace OrmGen.Internal;

/// <summary>An application's finders. Most go straight to <see cref="QueryRunner"/>; hooks and shaped includes take a <see cref="StagedFind{T}"/>.</summary>
internal static class Finders
{
    public static Task<List<T>> ListAsync<T>(Database database, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) =>
        StagedFind<T>.IsNeeded(database, clauses, selection)
            ? StagedListAsync(database, clauses, selection, cancellationToken)
            : QueryRunner.ListAsync(database, clauses, selection, cancellationToken);

    public static Task<T> ValueAsync<T>(Database database, Purpose purpose, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) =>
        StagedFind<T>.IsNeeded(database, clauses, selection)
            ? StagedValueAsync(database, purpose, clauses, selection, cancellationToken)
            : QueryRunner.ValueAsync(database, purpose, clauses, selection, cancellationToken);

    public static Task<(long Count, List<T> Rows)> ListAndCountAsync<T>(Database database, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) =>
        StagedFind<T>.IsNeeded(database, clauses, selection)
            ? StagedListAndCountAsync(database, clauses, selection, cancellationToken)
            : QueryRunner.ListAndCountAsync(database, clauses, selection, cancellationToken);

    public static Task<Page<T>> PageAsync<T>(Database database, Clause clauses, Selection<T> selection, int size, string? cursor, CancellationToken cancellationToken) =>
        StagedFind<T>.IsNeeded(database, clauses, selection)
            ? StagedPageAsync(database, clauses, selection, size, cursor, cancellationToken)
            : Pager.ReadAsync(database, clauses, selection, size, cursor, cancellationToken);

    public static IAsyncEnumerable<T> StreamAsync<T>(Database database, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) =>
        StagedFind<T>.IsNeeded(database, clauses, selection)
            ? StagedStreamAsync(database, clauses, selection, cancellationToken)
            : Streaming.RowsAsync(database, clauses, selection, cancellationToken);

    private static async Task<(Clause Query, StagedFind<T> Find)> StartAsync<T>(Database database, Clause clauses, Selection<T> selection, CancellationToken cancellationToken) =>
        (await FindHooks.BeforeAsync(database, clauses, cancellationToken).ConfigureAwait(false), new(database, clauses.From.Model, selection, cancellationToken));

    private static async Task<List<T>> StagedListAsync<T>(Database database, Clause clauses, Selection<T> selection, CancellationToken cancellationToken)
    {
        var (query, find) = await StartAsync(database, clauses, selection, cancellationToken).ConfigureAwait(false);
        var rows = await QueryRunner.ListAsync(database, query, find, cancellationToken).ConfigureAwait(false);
        return await find.FinishAsync(rows).ConfigureAwait(false);
    }

    private static async Task<T> StagedValueAsync<T>(Database database, Purpose purpose, Clause clauses, Selection<T> selection, CancellationToken cancellationToken)
    {
        var (query, find) = await StartAsync(database, clauses, selection, cancellationToken).ConfigureAwait(false);
        var row = await QueryRunner.ValueAsync(database, purpose, query, find, cancellationToken).ConfigureAwait(false);
        return row is null ? default! : await find.FinishAsync(row).ConfigureAwait(false);
    }

    private static async Task<(long, List<T>)> StagedListAndCountAsync<T>(Database database, Clause clauses, Selection<T> selection, CancellationToken cancellationToken)
    {
        var (query, find) = await StartAsync(database, clauses, selection, cancellationToken).ConfigureAwait(false);
        var (count, rows) = await QueryRunner.ListAndCountAsync(database, query, find, cancellationToken).ConfigureAwait(false);
        return (count, await find.FinishAsync(rows).ConfigureAwait(false));
    }

    private static async Task<Page<T>> StagedPageAsync<T>(Database database, Clause clauses, Selection<T> selection, int size, string? cursor, CancellationToken cancellationToken)
    {
        var (query, find) = await StartAsync(database, clauses, selection, cancellationToken).ConfigureAwait(false);
        var page = await Pager.ReadAsync(database, query, find, size, cursor, cancellationToken).ConfigureAwait(false);
        return new(await find.FinishAsync(page.Items).ConfigureAwait(false), page.Next, page.Previous);
    }

    private static async IAsyncEnumerable<T> StagedStreamAsync<T>(
        Database database, Clause clauses, Selection<T> selection, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var (query, find) = await StartAsync(database, clauses, selection, cancellationToken).ConfigureAwait(false);
        await foreach (var row in Streaming.RowsAsync(database, query, find, cancellationToken).ConfigureAwait(false))
        {
            yield return await find.FinishAsync(row).ConfigureAwait(false);
        }
    }
}
