namespace OrmGen.Internal;

internal enum SetWrite
{
    Update,
    Delete,
    ForceDelete,
    Restore,
}

/// <summary>Updates, deletes and restores of a query's rows, with their stamps, validation and hooks.</summary>
internal static class SetWrites
{
    public static Task<long> CountAsync(Database database, Clause clauses, SetWrite write, CancellationToken cancellationToken) => RunAsync(
        database, clauses, write, (view, statement, purpose) => statement.WriteAsync(view, purpose, cancellationToken), cancellationToken);

    public static async Task<List<T>> ReturningAsync<T>(Database database, Clause clauses, SetWrite write, Selection<T> selection, CancellationToken cancellationToken)
    {
        if (HasRowHooks(clauses))
        {
            throw new InvalidQueryException($"A write to {clauses.From.Model.Name} with row hooks cannot return its rows. Collect them in an after hook instead.");
        }

        var model = clauses.From.Model;
        var runsAfterFind = selection.ModelUse != ModelUse.None && FindHooks.RunAfter(database, model);
        List<T> rows = [];
        async Task<long> WriteAsync(Database view, Clause statement, Purpose purpose)
        {
            var returning = purpose == Purpose.Update ? Purpose.UpdateReturning : Purpose.DeleteReturning;
            if (!runsAfterFind)
            {
                rows = await QueryRunner.ListAsync(view, statement, selection, cancellationToken, returning).ConfigureAwait(false);
                return rows.Count;
            }

            var find = new StagedFind<T>(view, model, selection, cancellationToken);
            var unfinished = await QueryRunner.ListAsync(view, statement, find, cancellationToken, returning).ConfigureAwait(false);
            rows = await find.FinishAsync(unfinished).ConfigureAwait(false);
            return rows.Count;
        }

        // An AfterFind that throws must undo the write.
        await (runsAfterFind
            ? database.AtomicallyAsync(view => RunAsync(view, clauses, write, WriteAsync, cancellationToken), cancellationToken)
            : RunAsync(database, clauses, write, WriteAsync, cancellationToken)).ConfigureAwait(false);
        return rows;
    }

    /// <summary>The one statement that carries a write out.</summary>
    public static (Clause Clauses, Purpose Purpose) Statement(Database database, Clause clauses, SetWrite write)
    {
        var (rows, deletedAt) = (RowsFor(clauses, write), clauses.From.Model.DeletedAt);
        if (write == SetWrite.ForceDelete || (write == SetWrite.Delete && deletedAt is null))
        {
            return (rows, Purpose.Delete);
        }

        var now = database.Core.Time.GetUtcNow();
        var update = write == SetWrite.Update ? rows : rows.Set([deletedAt!], [write == SetWrite.Delete ? Stamps.ValueOf(deletedAt!, now) : null]);
        return (Stamps.OnUpdate(update, now), Purpose.Update);
    }

    private static Clause RowsFor(Clause clauses, SetWrite write)
    {
        if (write == SetWrite.Restore)
        {
            Deletes.RequireDeletedAt(clauses.From.Model);
        }

        return write switch
        {
            SetWrite.Restore => new OptionClause(clauses, QueryOptions.OnlyDeleted),
            SetWrite.ForceDelete => new OptionClause(clauses, QueryOptions.WithDeleted),

            // Deleting a row again must not move the time of its deletion.
            SetWrite.Delete => new OptionClause(clauses, QueryOptions.OnlyLive),
            _ => clauses,
        };
    }

    private static bool HasRowHooks(Clause clauses) => clauses.InOrder().Any(clause => clause is OptionClause { Options: QueryOptions.RowHooks });

    /// <summary>The steps that set a column, leaving out those that a later one replaces.</summary>
    private static SetClause[] SetsOf(Clause clauses) => [.. clauses.InOrder().OfType<SetClause>().Reverse().DistinctBy(set => set.Column).Reverse()];

    private static async Task<long> RunAsync(Database database, Clause clauses, SetWrite write, Func<Database, Clause, Purpose, Task<long>> run, CancellationToken cancellationToken)
    {
        var (model, sets) = (clauses.From.Model, SetsOf(clauses));
        var (statement, purpose) = Statement(database, clauses, write);
        var before = write switch { SetWrite.Update => On.BeforeBulkUpdate, SetWrite.Restore => On.BeforeBulkRestore, _ => On.BeforeBulkDelete };
        var hasRowHooks = HasRowHooks(clauses);
        if (!hasRowHooks)
        {
            Validate(database, model, sets);
            if (!Lifecycle.HasHooks(database, model, before))
            {
                return await run(database, statement, purpose).ConfigureAwait(false);
            }
        }

        // Compiling first refuses a write without a filter before a hook can add one.
        Planner.Prepare(database, purpose, statement);
        return await Lifecycle.AroundAsync(
            database,
            before,
            view => new(view, model, cancellationToken) { Clauses = hasRowHooks ? clauses : statement, Columns = Array.ConvertAll(sets, set => set.Column) },
            context => hasRowHooks ? RowByRow.WriteAsync(context, RowsFor(context.Clauses!, write), write, sets) : run(context.Database, context.Clauses!, purpose),
            cancellationToken).ConfigureAwait(false);
    }

    private static void Validate(Database database, ModelMapping model, SetClause[] sets)
    {
        var run = new ValidationRun(model, database.Services);
        foreach (var set in sets)
        {
            if (set.Value is IStoredValue given)
            {
                run.CheckValue(set.Column, given.Value);
            }
        }

        run.ThrowIfFailed();
    }
}
