namespace OrmGen.Internal;

/// <summary>The hooks around an application's queries. The runtime's own reads run only <c>AfterFind</c>, for objects that it hands out.</summary>
internal static class FindHooks
{
    private static readonly long After = HookRegistry.MaskOf(On.AfterFind);
    private static readonly long Events = HookRegistry.MaskOf(On.BeforeFind, On.AfterFind);

    public static bool Exist(Database database, ModelMapping model) => database.Core.Hooks.Has(model, Events);

    public static bool RunAfter(Database database, ModelMapping model) => database.Core.Hooks.Has(model, After);

    /// <summary>Returns the query as the hooks have narrowed it.</summary>
    public static async Task<Clause> BeforeAsync(Database database, Clause clauses, CancellationToken cancellationToken)
    {
        var context = new HookContext(database, clauses.From.Model, cancellationToken) { Clauses = clauses };
        await database.Core.Hooks.RunAsync(On.BeforeFind, context).ConfigureAwait(false);
        return context.Clauses!;
    }

    public static Task AfterAsync(Database database, ModelMapping model, object instance, CancellationToken cancellationToken) => RunAfter(database, model)
        ? database.Core.Hooks.RunAsync(On.AfterFind, new(database, model, cancellationToken) { Model = instance })
        : Task.CompletedTask;
}
