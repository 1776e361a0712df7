namespace OrmGen.Internal;

/// <summary>Deletes and restores of one object, softly or not, with the cascades that have asked for hooks.</summary>
internal sealed class Deletes(CancellationToken cancellationToken)
{
    /// <summary>The rows that a cascade has reached, since they may refer to each other in a circle.</summary>
    private readonly HashSet<object?[]> _reached = new(CapturingWriter.Comparer);

    public static ColumnMapping RequireDeletedAt(ModelMapping model) =>
        model.DeletedAt ?? throw new InvalidQueryException($"{model.Name} is not soft-deleted, so there is nothing to restore. Mark a nullable date with [DeletedAt].");

    public static async Task RestoreAsync(Database database, RowOf row, CancellationToken cancellationToken)
    {
        RequireDeletedAt(row.Model);
        await AroundAsync(database, row, On.BeforeRestore, isAtomic: false, (view, hooks) => MarkAsync(view, row, hooks, isDeleted: false, cancellationToken), cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// Deletes the row, unless a cascade of this same operation already has. One that <paramref name="wasJustRead"/> and
    /// is missing at its turn went with an earlier one, through the database's own cascade.
    /// </summary>
    public async Task DeleteAsync(Database database, RowOf row, bool force, bool wasJustRead = false)
    {
        if (_reached.Add([row.Model.Id, .. row.Model.Key.StoredForms(row.Key)]))
        {
            var cascades = Array.FindAll(row.Model.Associations, association => association.CascadesHooks);
            await AroundAsync(database, row, On.BeforeDelete, cascades.Length > 0, (view, hooks) => RemoveAsync(view, row, hooks, force, wasJustRead, cascades), cancellationToken).ConfigureAwait(false);
        }
    }

    private static Task<long> AroundAsync(Database database, RowOf row, On before, bool isAtomic, Func<Database, HookContext?, Task<long>> work, CancellationToken cancellationToken)
    {
        async Task<long> WithHooksAsync(Database view)
        {
            // A hook may write to the row itself, and so raise its version before the delete checks it.
            await row.ClaimAsync(view, cancellationToken).ConfigureAwait(false);
            var context = new HookContext(view, row.Model, cancellationToken) { Model = row.Instance, Edits = new() };
            return await Lifecycle.BetweenAsync(before, context, _ => work(view, context)).ConfigureAwait(false);
        }

        return isAtomic || Lifecycle.HasHooks(database, row.Model, before) ? database.AtomicallyAsync(WithHooksAsync, cancellationToken) : work(database, null);
    }

    private static async Task<long> MarkAsync(Database database, RowOf row, HookContext? hooks, bool isDeleted, CancellationToken cancellationToken)
    {
        var edited = Array.FindAll(hooks?.Edits!.Of(row.Instance) ?? [], column => column != row.Model.DeletedAt);
        if (hooks is not null)
        {
            // The object may be a stub with only a key, which is not valid as a whole.
            await Lifecycle.ValidateEditsAsync(hooks, edited, asWhole: false).ConfigureAwait(false);
        }

        var (deletedAt, now) = (row.Model.DeletedAt!, database.Core.Time.GetUtcNow());
        var update = row.Unchanged
            .Where(Condition.Call(isDeleted ? SqlOp.IsNull : SqlOp.IsNotNull, deletedAt.Own()).Node)
            .Set(edited, edited.ValuesOf(row.Instance))
            .Set([deletedAt], [isDeleted ? Stamps.ValueOf(deletedAt, now) : null]);
        return await InstanceWrites.ChangeAsync(database, row, update, [deletedAt], now, cancellationToken).ConfigureAwait(false) ? 1 : throw row.Missed(isDeleted ? "deleted" : "restored");
    }

    private async Task<long> RemoveAsync(Database database, RowOf row, HookContext? hooks, bool force, bool wasJustRead, AssociationMapping[] cascades)
    {
        // A row that can be restored must not take along children that cannot.
        var isSoft = !force && row.Model.DeletedAt is not null;
        foreach (var association in cascades.Where(association => !isSoft || association.Target.DeletedAt is not null))
        {
            var children = new OptionClause(Links.RowsOf(association, row.Instance, lifted: row.Lifted), isSoft ? QueryOptions.EveryLiveRow : QueryOptions.EveryRow);
            foreach (var child in await children.LoadAsync(database, cancellationToken).ConfigureAwait(false))
            {
                await DeleteAsync(database, new(association.Target, child) { Lifted = row.Lifted }, force: !isSoft, wasJustRead: true).ConfigureAwait(false);
            }
        }

        return isSoft ? await MarkAsync(database, row, hooks, isDeleted: true, cancellationToken).ConfigureAwait(false)
            : await RowWrite.DeleteAsync(database, row.Unchanged, cancellationToken).ConfigureAwait(false) is > 0 and var count ? count
            : wasJustRead && (await row.ByKey.ReadAsync(database, Purpose.First, row.Model.Key, cancellationToken).ConfigureAwait(false)).Count == 0 ? 1
            : throw row.Missed("deleted");
    }
}
