namespace OrmGen.Internal;

/// <summary>Validation and hooks around one write to an object, in Sequelize's order.</summary>
internal static class Lifecycle
{
    private static readonly long ValidationEvents = HookRegistry.MaskOf(On.BeforeValidate, On.AfterValidate, On.ValidationFailed);

    /// <summary>The event that follows a write, given the one before it.</summary>
    public static On After(On before) => before + 1;

    public static bool HasHooks(Database database, ModelMapping model, On before, bool validates = false) =>
        database.Core.Hooks.Has(model, HookRegistry.MaskOf(before, After(before)) | (validates ? ValidationEvents : 0));

    /// <summary>Runs the hooks of an event. In a write to objects, what they assign goes into <see cref="HookContext.Edits"/>.</summary>
    public static Task RunAsync(On on, HookContext context) => context.Edits?.RunAsync(on, context) ?? context.Database.Core.Hooks.RunAsync(on, context);

    /// <summary>Runs work between a pair of hooks, in a transaction that any of them can undo by throwing.</summary>
    public static Task<long> AroundAsync(Database database, On before, Func<Database, HookContext> createContext, Func<HookContext, Task<long>> work, CancellationToken cancellationToken) =>
        database.AtomicallyAsync(view => BetweenAsync(before, createContext(view), work), cancellationToken);

    /// <summary>Runs work between a pair of hooks, in the caller's transaction.</summary>
    public static async Task<long> BetweenAsync(On before, HookContext context, Func<HookContext, Task<long>> work)
    {
        await RunAsync(before, context).ConfigureAwait(false);
        context.Count = await work(context).ConfigureAwait(false);
        context.Clauses = null;
        await RunAsync(After(before), context).ConfigureAwait(false);
        return context.Count;
    }

    /// <summary>Validates without hooks, and throws if the object fails.</summary>
    public static void Validate(Database database, ModelMapping model, object instance, ColumnMapping[]? only, PropertyRules[]? inputs = null)
    {
        if (model.Rules is not null || model.LimitedColumns.Length > 0)
        {
            var run = new ValidationRun(model, database.Services);
            run.Check(instance, only, inputs);
            run.ThrowIfFailed();
        }
    }

    /// <summary>Validates between the validation hooks, and leaves the failures in <paramref name="run"/>.</summary>
    public static async Task ValidateAsync(HookContext context, ValidationRun run, Action check)
    {
        await RunAsync(On.BeforeValidate, context).ConfigureAwait(false);
        check();
        await (run.HasFailedRow ? ReportFailuresAsync(context, run) : RunAsync(On.AfterValidate, context)).ConfigureAwait(false);
    }

    /// <summary>Validates the columns that a hook has changed, and throws if one fails.</summary>
    public static async Task ValidateEditsAsync(HookContext context, ColumnMapping[] edited, bool asWhole = true)
    {
        if (edited.Length > 0)
        {
            var run = new ValidationRun(context.Mapping!, context.Services) { ChecksWhole = asWhole };
            run.Check(context.Model!, edited);
            await ReportFailuresAsync(context, run).ConfigureAwait(false);
            run.ThrowIfFailed();
        }
    }

    /// <summary>Raises <see cref="On.ValidationFailed"/> if the current object has failed.</summary>
    public static async Task ReportFailuresAsync(HookContext context, ValidationRun run)
    {
        if (run.HasFailedRow)
        {
            context.Failures = run.RowFailures;
            await RunAsync(On.ValidationFailed, context).ConfigureAwait(false);
        }
    }
}
