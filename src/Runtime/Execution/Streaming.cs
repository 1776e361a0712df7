using System.Runtime.CompilerServices;

namespace OrmGen.Internal;

/// <summary>Runs a query a batch at a time, so that memory does not grow with its rows.</summary>
internal static class Streaming
{
    public static async IAsyncEnumerable<T> RowsAsync<T>(Database database, Clause clauses, Selection<T> selection, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var prepared = QueryRunner.Prepare(database, Purpose.Rows, clauses);
        for (var attempt = 0; ; attempt++)
        {
            var graph = GraphLoader.For(prepared);
            var rows = RunAsync(database, new ListCommand<T>(prepared, selection, graph), prepared.Plan.HasCollections ? graph : null, cancellationToken).GetAsyncEnumerator(cancellationToken);
            await using var closing = rows.ConfigureAwait(false);
            bool hasRow;
            try
            {
                hasRow = await rows.MoveNextAsync().ConfigureAwait(false);
            }
            catch (DatabaseException error) when (database.CanReadAgain(error, attempt))
            {
                // Until a row has been handed out, starting again does no harm.
                continue;
            }

            for (; hasRow; hasRow = await rows.MoveNextAsync().ConfigureAwait(false))
            {
                yield return rows.Current;
            }

            yield break;
        }
    }

    // An iterator of its own, so that each enumeration has its own rows.
    public static async IAsyncEnumerable<T> RawRowsAsync<T>(Database database, Prepared prepared, RawRow<T> shape, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await foreach (var row in RunAsync(database, new RawCommand<T>(prepared, shape), null, cancellationToken).ConfigureAwait(false))
        {
            yield return row;
        }
    }

    private static async IAsyncEnumerable<T> RunAsync<T>(Database database, RowsCommand<T> command, GraphLoader? lists, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var transaction = database.CurrentTransaction;
        var readsAhead = transaction is null && !database.Core.Provider.HasManyConnections;
        var own = transaction is { IsOpenInEngine: true } || (transaction is not null && lists is null)
            ? null
            : await DatabaseTransaction.HoldAsync(database, command.Statement, asSnapshot: lists is not null, cancellationToken).ConfigureAwait(false);
        var paused = transaction is { IsOpenInEngine: true } ? null : (database.Core.Provider as IPausedStreamOwner)?.Streams;
        RowStream? stream = null;
        StreamBatches<T>? batches = null;
        try
        {
            stream = await (own ?? transaction!).OpenStreamAsync(command, cancellationToken).ConfigureAwait(false);
            batches = new(stream, command, lists, own, cancellationToken);
            while (await batches.MoveNextAsync(readsAhead, paused).ConfigureAwait(false))
            {
                foreach (var row in batches.Rows)
                {
                    // A call that throws must have stored nothing.
                    if (!command.HasWritten)
                    {
                        cancellationToken.ThrowIfCancellationRequested();
                    }

                    batches.Taken++;
                    yield return row;
                }
            }
        }
        finally
        {
            if (batches is not null)
            {
                await batches.StopAsync().ConfigureAwait(false);
            }

            if (own is not null)
            {
                await own.ReleaseAsync().ConfigureAwait(false);
            }
            else if (stream is not null)
            {
                await stream.DisposeAsync().ConfigureAwait(false);
            }
        }
    }
}
