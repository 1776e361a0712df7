namespace OrmGen.Internal;

/// <summary>Inserts rows, and gives the objects their generated values in a way that a failure or a rollback takes back.</summary>
internal static class Inserts
{
    /// <summary>How many objects of a sequence are held at once.</summary>
    private const int Chunk = 10_000;

    public static Task<long> OneAsync(Database database, ModelMapping model, object instance, Conflict? conflict, CancellationToken cancellationToken) =>
        RunAsync(database, new(model, GeneratesKey(model, instance), ReturnsValues: true, conflict), [instance], isUndoable: true, cancellationToken);

    public static Task<long> ManyAsync(Database database, InsertKind kind, IEnumerable<object> instances, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(instances);
        return instances is IReadOnlyList<object> list
            ? database.AtomicallyAsync(view => ChunkAsync(view, kind, list, isUndoable: true, cancellationToken), cancellationToken)
            : ManyAsync(database, kind, instances.ToAsyncEnumerable(), cancellationToken);
    }

    public static async Task<long> ManyAsync(Database database, InsertKind kind, IAsyncEnumerable<object> instances, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(instances);
        var source = instances.GetAsyncEnumerator(cancellationToken);
        await using var closing = source.ConfigureAwait(false);
        List<object> chunk = [];

        async ValueTask<bool> FillAsync()
        {
            chunk.Clear();
            while (chunk.Count < Chunk && await source.MoveNextAsync().ConfigureAwait(false))
            {
                chunk.Add(source.Current);
            }

            return chunk.Count == Chunk;
        }

        // The sequence starts before the transaction does, so that it may itself be a stream from the database.
        var isFull = await FillAsync().ConfigureAwait(false);
        return await database.AtomicallyAsync(
            async view =>
            {
                var written = 0L;
                for (; isFull; isFull = await FillAsync().ConfigureAwait(false))
                {
                    // Remembering full chunks for a rollback would hold the whole sequence in memory.
                    written += await ChunkAsync(view, kind, chunk, isUndoable: false, cancellationToken).ConfigureAwait(false);
                }

                return written + await ChunkAsync(view, kind, chunk, isUndoable: true, cancellationToken).ConfigureAwait(false);
            },
            cancellationToken).ConfigureAwait(false);
    }

    private static bool GeneratesKey(ModelMapping model, object instance) => model.GeneratedIntegerKey?.IsUnset(instance) == true;

    private static async Task<long> ChunkAsync(Database database, InsertKind kind, IReadOnlyList<object> instances, bool isUndoable, CancellationToken cancellationToken)
    {
        var generated = 0;
        for (var i = 0; i < instances.Count; i++)
        {
            var instance = instances[i] ?? throw new ArgumentException($"A {kind.Model.Name} to be written is null. Remove it from the list.", nameof(instances));
            generated += GeneratesKey(kind.Model, instance) ? 1 : 0;
        }

        // Chosen keys go first, so that generated ones continue after them.
        var written = 0L;
        foreach (var generatesKey in (bool[])[false, true])
        {
            var count = generatesKey ? generated : instances.Count - generated;
            if (count > 0)
            {
                var part = count == instances.Count ? instances : [.. instances.Where(instance => GeneratesKey(kind.Model, instance) == generatesKey)];
                written += await RunAsync(database, kind with { GeneratesKey = generatesKey }, part, isUndoable, cancellationToken).ConfigureAwait(false);
            }
        }

        return written;
    }

    private static async Task<long> RunAsync(Database database, InsertKind kind, IReadOnlyList<object> instances, bool isUndoable, CancellationToken cancellationToken)
    {
        var plan = Planner.PrepareInsert(database.Dialect, kind);
        var guidKey = kind.Model.GeneratedKey is { Storage.Kind: ValueKind.Guid } key ? key : null;
        var undo = Undo.Remember(guidKey is null ? plan.Returned : [guidKey, .. plan.Returned], instances);
        var transaction = database.CurrentTransaction;
        try
        {
            var given = guidKey is null ? [] : GiveGuids(guidKey, instances);
            var command = new InsertCommand(plan, instances);
            var written = instances.Count == 1
                ? await database.ExecuteAsync(command, cancellationToken).ConfigureAwait(false)
                : await transaction!.InsertManyAsync(command, cancellationToken).ConfigureAwait(false);
            if (written < instances.Count && kind.Conflict != Conflict.Ignore)
            {
                throw new DatabaseException($"The database accepted a {kind.Model.Name} but stored no row. Check the triggers and rules on table \"{kind.Model.Table}\".", null);
            }

            foreach (var index in given)
            {
                if (command.WasSkipped(index))
                {
                    guidKey!.Unset(instances[index]);
                }
            }

            if (isUndoable && undo is not null)
            {
                transaction?.OnRollback(undo.Restore);
            }

            return written;
        }
        catch
        {
            undo?.Restore();
            throw;
        }
    }

    private static int[] GiveGuids(ColumnMapping key, IReadOnlyList<object> instances)
    {
        int[] unset = [.. Enumerable.Range(0, instances.Count).Where(index => key.IsUnset(instances[index]))];
        foreach (var index in unset)
        {
            key.SetFromStored(instances[index], Guid.CreateVersion7());
        }

        return unset;
    }
}
