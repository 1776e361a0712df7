using System.Runtime.CompilerServices;

namespace OrmGen.Internal;

/// <summary>Runs the hooks around an application's queries. The runtime's own reads have none.</summary>
internal static class FindHooks
{
    private static readonly long Events = HookRegistry.MaskOf(On.BeforeFind, On.AfterFind);

    public static bool Exist(Database database, Clause clauses) => database.Core.Hooks.Has(clauses.From.Model, Events);

    public static async Task<T> AroundAsync<T>(Database database, Clause clauses, Func<Clause, Task<T>> find, Func<T, IEnumerable<object?>> rowsOf, CancellationToken cancellationToken)
    {
        var result = await find(await BeforeAsync(database, clauses, cancellationToken).ConfigureAwait(false)).ConfigureAwait(false);
        foreach (var row in rowsOf(result))
        {
            await AfterAsync(database, clauses, row, cancellationToken).ConfigureAwait(false);
        }

        return result;
    }

    public static async IAsyncEnumerable<T> StreamAsync<T>(Database database, Clause clauses, Selection<T> selection, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var narrowed = await BeforeAsync(database, clauses, cancellationToken).ConfigureAwait(false);
        await foreach (var row in Streaming.RowsAsync(database, narrowed, selection, cancellationToken).ConfigureAwait(false))
        {
            await AfterAsync(database, clauses, row, cancellationToken).ConfigureAwait(false);
            yield return row;
        }
    }

    private static async Task<Clause> BeforeAsync(Database database, Clause clauses, CancellationToken cancellationToken)
    {
        var context = new HookContext(database, clauses.From.Model, cancellationToken) { Clauses = clauses };
        await database.Core.Hooks.RunAsync(On.BeforeFind, context).ConfigureAwait(false);
        return context.Clauses!;
    }

    private static async Task AfterAsync(Database database, Clause clauses, object? row, CancellationToken cancellationToken)
    {
        var model = clauses.From.Model;
        for (var i = 0; row is ITuple items && i < items.Length; i++)
        {
            await AfterAsync(database, clauses, items[i], cancellationToken).ConfigureAwait(false);
        }

        if (row?.GetType() == model.Type)
        {
            await database.Core.Hooks.RunAsync(On.AfterFind, new(database, model, cancellationToken) { Model = row }).ConfigureAwait(false);
        }
    }
}
