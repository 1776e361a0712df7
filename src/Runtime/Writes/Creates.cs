namespace OrmGen.Internal;

/// <summary>Creates and upserts: validation and hooks around <see cref="Inserts"/>.</summary>
internal static class Creates
{
    /// <summary>How many objects of a sequence are held at once.</summary>
    private const int Part = 10_000;

    public static Task<long> OneAsync(Database database, ModelMapping model, object instance, Conflict? conflict, CancellationToken cancellationToken)
    {
        if (Lifecycle.HasHooks(database, model, conflict is null ? On.BeforeCreate : On.BeforeUpsert, validates: true))
        {
            return WithRowHooksAsync(database, new(model, GeneratesKey: false, ReturnsValues: true, conflict), instance, cancellationToken);
        }

        Lifecycle.Validate(database, model, instance, null);
        return Inserts.OneAsync(database, model, instance, conflict, cancellationToken);
    }

    public static Task<long> ManyAsync(Database database, InsertKind kind, IEnumerable<object> instances, bool rowHooks, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(instances);

        // A collection is in memory already, so a rollback can restore all of it. A hook might change the caller's own list.
        return ((rowHooks ? null : instances as IReadOnlyList<object>) ?? (instances as IReadOnlyCollection<object>)?.ToList()) is { } list
            ? database.AtomicallyAsync(view => PartAsync(view, kind, new(list, 0, new()), rowHooks, cancellationToken), cancellationToken)
            : ManyAsync(database, kind, instances.ToAsyncEnumerable(), rowHooks, cancellationToken);
    }

    public static async Task<long> ManyAsync(Database database, InsertKind kind, IAsyncEnumerable<object> instances, bool rowHooks, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(instances);
        var source = instances.GetAsyncEnumerator(cancellationToken);
        await using var closing = source.ConfigureAwait(false);

        async ValueTask<List<object>> TakeAsync()
        {
            List<object> part = [];
            while (part.Count < Part && await source.MoveNextAsync().ConfigureAwait(false))
            {
                cancellationToken.ThrowIfCancellationRequested();
                part.Add(source.Current);
            }

            return part;
        }

        // The sequence starts before the transaction does, so that it may itself be a stream from the database.
        var part = await TakeAsync().ConfigureAwait(false);
        return await database.AtomicallyAsync(
            async view =>
            {
                var written = 0L;
                var journal = part.Count < Part ? null : new WeakJournal(view.CurrentTransaction!);
                for (var first = 0L; part.Count > 0; first += Part)
                {
                    written += await PartAsync(view, kind, new(part, first, new() { Journal = journal }), rowHooks, cancellationToken).ConfigureAwait(false);
                    part = part.Count < Part ? [] : await TakeAsync().ConfigureAwait(false);
                }

                return written;
            },
            cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Validates an object of a graph and runs its hooks up to the insert, which is left to the caller, as is <c>AfterCreate</c>.</summary>
    public static async Task<HookContext> PrepareAsync(Database database, ModelMapping model, object instance, CancellationToken cancellationToken) =>
        (await PrepareAsync(database, model, On.BeforeCreate, new([instance], null, new() { IsInGraph = true }), cancellationToken).ConfigureAwait(false))[0];

    private static Task<long> WithRowHooksAsync(Database database, InsertKind kind, object instance, CancellationToken cancellationToken) =>
        database.AtomicallyAsync(view => WriteAsync(view, kind, new([instance], null, new()), rowHooks: true, cancellationToken), cancellationToken);

    private static Task<long> PartAsync(Database database, InsertKind kind, Batch batch, bool rowHooks, CancellationToken cancellationToken)
    {
        foreach (var instance in batch.Instances)
        {
            kind.Model.RequireOwn(database, instance ?? throw new ArgumentException($"A {kind.Model.Name} to be written is null. Remove it from the list."));
        }

        var before = kind.Conflict?.On is null ? On.BeforeBulkCreate : On.BeforeBulkUpsert;
        return !Lifecycle.HasHooks(database, kind.Model, before) ? WriteAsync(database, kind, batch, rowHooks, cancellationToken) : Lifecycle.BetweenAsync(
            before,
            new(database, kind.Model, cancellationToken) { Models = batch.Instances, Edits = batch.Edits },
            _ => WriteAsync(database, kind, batch, rowHooks, cancellationToken));
    }

    private static async Task<long> WriteAsync(Database database, InsertKind kind, Batch batch, bool rowHooks, CancellationToken cancellationToken)
    {
        var before = kind.Conflict?.On is null ? On.BeforeCreate : On.BeforeUpsert;
        List<HookContext> contexts = [];
        if (rowHooks)
        {
            contexts = await PrepareAsync(database, kind.Model, before, batch, cancellationToken).ConfigureAwait(false);
        }
        else
        {
            Validate(database, kind.Model, batch);
        }

        var skipped = rowHooks ? new HashSet<object>(ReferenceEqualityComparer.Instance) : null;
        var written = 0L;
        foreach (var (runKind, instances) in RunsWithLikeEdits(kind, batch))
        {
            written += await Inserts.ManyAsync(database, runKind, instances, batch.Edits.Journal, skipped, cancellationToken).ConfigureAwait(false);
        }

        foreach (var context in contexts.Where(context => !skipped!.Contains(context.Model!)))
        {
            await Lifecycle.RunAsync(Lifecycle.After(before), context).ConfigureAwait(false);
        }

        return written;
    }

    private static void Validate(Database database, ModelMapping model, Batch batch)
    {
        var run = new ValidationRun(model, database.Services);
        for (var i = 0; i < batch.Instances.Count; i++)
        {
            run.StartRow(batch.FirstRow + i);
            run.Check(batch.Instances[i], null);
        }

        run.ThrowIfFailed();
    }

    private static async Task<List<HookContext>> PrepareAsync(Database database, ModelMapping model, On before, Batch batch, CancellationToken cancellationToken)
    {
        var contexts = batch.Instances.Select(instance => new HookContext(database, model, cancellationToken) { Model = instance, Edits = batch.Edits }).ToList();
        var hookMayFill = database.Core.Hooks.Has(model, HookRegistry.MaskOf(before));
        var run = new ValidationRun(model, database.Services);
        foreach (var (i, context) in contexts.Index())
        {
            run.StartRow(batch.FirstRow + i);
            await Lifecycle.ValidateAsync(context, run, () => run.Check(context.Model!, null, hookMayFill: hookMayFill)).ConfigureAwait(false);
        }

        run.ThrowIfFailed();
        foreach (var (i, context) in contexts.Index())
        {
            await Lifecycle.RunAsync(before, context).ConfigureAwait(false);

            // The attributes are about what the application gave, such as a password, and not about what a hook made of it.
            run.StartRow(batch.FirstRow + i);
            run.CheckColumns(context.Model!, null);
            await Lifecycle.ReportFailuresAsync(context, run).ConfigureAwait(false);
        }

        run.ThrowIfFailed();
        return contexts;
    }

    /// <summary>An upsert of chosen columns also writes what hooks assigned, which can differ from one object to the next.</summary>
    private static List<(InsertKind Kind, IReadOnlyList<object> Instances)> RunsWithLikeEdits(InsertKind kind, Batch batch)
    {
        if (kind.Conflict is not { On: { } on, Update: var chosen } || batch.Edits.IsEmpty)
        {
            return [(kind, batch.Instances)];
        }

        List<(ColumnMapping[] Update, List<object> Instances)> runs = [];
        foreach (var instance in batch.Instances)
        {
            ColumnMapping[] update = [.. chosen.Union(batch.Edits.Of(instance).Where(column => !column.IsKey).Except(on))];
            if (runs is [] || !runs[^1].Update.SequenceEqual(update))
            {
                runs.Add((update, []));
            }

            runs[^1].Instances.Add(instance);
        }

        return [.. runs.Select(run => (kind with { Conflict = new(on, run.Update) }, (IReadOnlyList<object>)run.Instances))];
    }

    /// <summary>Objects that are written together. <paramref name="FirstRow"/> is their place in a bulk write.</summary>
    private sealed record Batch(IReadOnlyList<object> Instances, long? FirstRow, HookEdits Edits);
}
