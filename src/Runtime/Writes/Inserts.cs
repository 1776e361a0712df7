namespace OrmGen.Internal;

/// <summary>Inserts rows, and gives the objects their generated values in a way that a failure or a rollback takes back.</summary>
internal static class Inserts
{
    public static Task<long> OneAsync(Database database, ModelMapping model, object instance, Conflict? conflict, CancellationToken cancellationToken)
    {
        var kind = new InsertKind(model, GeneratesKey: false, ReturnsValues: true, conflict);
        return RunAsync(database, kind with { GeneratesKey = GeneratesKey(kind, instance) }, [instance], null, null, cancellationToken);
    }

    /// <summary>Inserts inside the caller's transaction. Objects that were ignored as duplicates are added to <paramref name="skipped"/>.</summary>
    public static async Task<long> ManyAsync(Database database, InsertKind kind, IReadOnlyList<object> instances, WeakJournal? journal, HashSet<object>? skipped, CancellationToken cancellationToken)
    {
        var written = 0L;
        foreach (var part in PartsWithLikeKeys(kind, instances))
        {
            written += await RunAsync(database, kind with { GeneratesKey = GeneratesKey(kind, part[0]) }, part, journal, skipped, cancellationToken).ConfigureAwait(false);
        }

        return written;
    }

    /// <summary>Splits the objects so that in each part all keys are chosen or all are generated.</summary>
    private static List<IReadOnlyList<object>> PartsWithLikeKeys(InsertKind kind, IReadOnlyList<object> instances)
    {
        var generated = instances.Count(instance => GeneratesKey(kind, instance));
        if (generated == 0 || generated == instances.Count)
        {
            return instances.Count == 0 ? [] : [instances];
        }

        // Chosen keys go first, so that generated ones continue after them; unless the order decides which upsert wins.
        var keepsOrder = kind.Conflict?.On is { } on && !on.Contains(kind.Model.GeneratedIntegerKey);
        List<List<object>> parts = [];
        foreach (var instance in keepsOrder ? instances : (IEnumerable<object>)instances.OrderBy(instance => GeneratesKey(kind, instance)))
        {
            if (parts.Count == 0 || GeneratesKey(kind, parts[^1][0]) != GeneratesKey(kind, instance))
            {
                parts.Add([]);
            }

            parts[^1].Add(instance);
        }

        return [.. parts];
    }

    private static bool GeneratesKey(InsertKind kind, object instance) =>
        kind.Model.GeneratedIntegerKey is not null ? kind.Model.LacksKey(instance) : kind.GeneratedTarget?.IsUnset(instance) == true;

    private static async Task<long> RunAsync(Database database, InsertKind kind, IReadOnlyList<object> instances, WeakJournal? journal, HashSet<object>? skipped, CancellationToken cancellationToken)
    {
        var (plan, values) = Planner.PrepareInsert(database, kind);
        var undo = Undo.Remember(plan.Changed, instances);
        var transaction = database.CurrentTransaction;
        try
        {
            Stamps.OnInsert(database, kind, instances);
            var command = new InsertCommand(plan, values, instances);
            var written = instances.Count == 1
                ? await database.ExecuteAsync(command, cancellationToken).ConfigureAwait(false)
                : await transaction!.InsertManyAsync(command, cancellationToken).ConfigureAwait(false);
            if (written < instances.Count && kind.Conflict != Conflict.Ignore)
            {
                throw NotWritten(kind, plan);
            }

            for (var i = 0; written < instances.Count && i < instances.Count; i++)
            {
                if (command.WasSkipped(i))
                {
                    undo?.Restore(i);
                    skipped?.Add(instances[i]);
                }
            }

            // An upsert may have met the row whose key is 0.
            for (var i = 0; kind.Conflict?.On is not null && i < instances.Count; i++)
            {
                kind.Model.NoteStored(instances[i]);
            }

            if (journal is not null)
            {
                undo?.MoveTo(journal);
            }
            else if (undo is not null && transaction is not null)
            {
                // A bulk write's own transaction ends before the caller gets its list back, unless it is part of another.
                if (transaction.IsSavepoint)
                {
                    undo.Detach();
                }

                transaction.OnRollback(undo.Restore);
            }

            return written;
        }
        catch
        {
            undo?.Restore();
            throw;
        }
    }

    private static OrmGenException NotWritten(InsertKind kind, InsertPlan plan) => kind.Conflict is not null && plan.Statement.BoundaryAt >= 0
        ? ScopeException.Crossed(kind.Model)
        : new DatabaseException(
            $"The database accepted a {kind.Model.Name} but stored no row in table \"{kind.Model.Table}\", so the write was undone. Check its triggers, rules and conflict clauses. "
            + "If one sends the row to another table, map that table, or insert with ExecuteAsync.",
            null);
}
