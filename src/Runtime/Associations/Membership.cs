namespace OrmGen.Internal;

/// <summary>Changes which rows are associated with one object. Each change is atomic.</summary>
internal sealed class Membership(Database database, AssociationMapping association, object owner)
{
    /// <summary>
    /// The members of an association with no join model. A hidden row can be added, so it must also be found to be taken out, and a
    /// soft-deleted one would come back with its restore. Only if its foreign key cannot be cleared is it left to its owner.
    /// </summary>
    private Clause Linked => new OptionClause(
        Links.RowsOf(association, owner),
        Array.Exists(association.TargetKey, column => column.Storage.IsNullable) ? QueryOptions.EveryRow : QueryOptions.EveryLiveRow);

    public static object[] Checked<T>(IEnumerable<T> targets)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(targets);
        return [.. targets.Select(target => target ?? throw new ArgumentException("The list holds a null. Remove it.", nameof(targets)))];
    }

    public async Task<bool> HasAsync(object[] targets, CancellationToken cancellationToken) =>
        (await Links.MembersAsync(database, association, Links.RowsOf(association, owner, forKnownKeys: true), Own(targets), cancellationToken).ConfigureAwait(false)).Count == targets.Length;

    public Task AddAsync(object[] targets, CancellationToken cancellationToken) => AtomicallyAsync(targets, view => AddAsync(view, targets, cancellationToken), cancellationToken);

    public Task AddAsync(object target, object link, CancellationToken cancellationToken) =>
        AtomicallyAsync([target], view => JoinRows.AddWithAsync(view, association, owner, target, link, cancellationToken), cancellationToken);

    public Task RemoveAsync(object[] targets, CancellationToken cancellationToken) => association.Through is not null
        ? AtomicallyAsync(targets, view => RemoveAsync(view, targets, cancellationToken), cancellationToken)
        : AtomicallyAsync(
            [],
            async view => await RemoveAsync(view, [.. await Links.MembersAsync(view, association, Linked, Own(targets), cancellationToken).ConfigureAwait(false)], cancellationToken).ConfigureAwait(false),
            cancellationToken);

    /// <summary>Makes the objects the only members. For a to-one association there is at most one.</summary>
    public Task SetAsync(object[] targets, CancellationToken cancellationToken) => AtomicallyAsync(targets, view => SetAsync(view, targets, cancellationToken), cancellationToken);

    public Task CreateAsync(object target, object? link, CancellationToken cancellationToken) => AtomicallyAsync(
        [],
        async view =>
        {
            association.Target.RequireOwn(view, target);
            if (association.Kind == AssociationKind.HasOne)
            {
                // Soft-deleted rows are the owner's history, and stay with it.
                await SetAsync(view, [], cancellationToken, new OptionClause(Linked, QueryOptions.EveryLiveRow)).ConfigureAwait(false);
            }

            var (columns, values) = association.Kind is AssociationKind.HasOne or AssociationKind.HasMany ? LinkTo(owner) : association.Fixed(AssociationSide.Target);
            Undo.Assign(view, target, columns, values);
            Task JoinAsync(Database inner) =>
                link is null ? AddAsync(inner, [target], cancellationToken) : JoinRows.AddWithAsync(inner, association, owner, target, link, cancellationToken);

            await (association.Through is null
                ? GraphCreator.CreateAsync(view, association.Target, target, columns, cancellationToken)
                : GraphCreator.CreateGraphAsync(view, association.Target, target, columns, JoinAsync, cancellationToken)).ConfigureAwait(false);
            if (association.Kind == AssociationKind.BelongsTo)
            {
                await SetAsync(view, [target], cancellationToken).ConfigureAwait(false);
            }
        },
        cancellationToken);

    private object[] Own(object[] targets)
    {
        Array.ForEach(targets, target => association.Target.RequireOwn(database, target));
        return targets;
    }

    private (ColumnMapping[] Columns, object?[] Values) LinkTo(object referred)
    {
        Links.ReferredKey(association, association.Kind == AssociationKind.BelongsTo ? association.TargetKey : association.OwnerKey, referred);
        return Links.ForeignKey(association, referred);
    }

    private Task<bool> AtomicallyAsync(object[] linked, Func<Database, Task> work, CancellationToken cancellationToken) => database.AtomicallyAsync(
        async view =>
        {
            await Links.RequireInsideAsync(view, association.Owner, [owner], cancellationToken).ConfigureAwait(false);
            await Links.RequireInsideAsync(view, association.Target, Own(linked), cancellationToken).ConfigureAwait(false);
            await work(view).ConfigureAwait(false);
            return true;
        },
        cancellationToken);

    private async Task AddAsync(Database view, object[] targets, CancellationToken cancellationToken)
    {
        if (association.Through is not null)
        {
            await JoinRows.AddAsync(view, association, owner, targets, ownerIsNew: false, cancellationToken).ConfigureAwait(false);
            return;
        }

        foreach (var target in targets)
        {
            await MoveAsync(view, target, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task MoveAsync(Database view, object child, CancellationToken cancellationToken)
    {
        // A key that the application chooses can be taken by chance. A child that knows its parent has been loaded.
        var link = LinkTo(owner);
        if (association.Target.GeneratedKey is null && Array.Exists(association.TargetKey, column => column.IsUnset(child)))
        {
            await GraphGuards.MustMoveAsync(view, association, child, link, cancellationToken).ConfigureAwait(false);
        }

        await Links.PointAsync(view, child, link, cancellationToken).ConfigureAwait(false);
    }

    private async Task RemoveAsync(Database view, object[] members, CancellationToken cancellationToken)
    {
        if (association.Through is not null)
        {
            await JoinRows.RemoveAsync(view, association, owner, members, cancellationToken).ConfigureAwait(false);
            return;
        }

        foreach (var member in members)
        {
            await Links.ClearAsync(view, association, member, association.TargetKey, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task SetAsync(Database view, object[] targets, CancellationToken cancellationToken, Clause? replaced = null)
    {
        if (association.Kind == AssociationKind.BelongsTo)
        {
            // Without the association's fixed values, the key refers to another model.
            await (targets is [var parent] ? Links.PointAsync(view, owner, LinkTo(parent), cancellationToken)
                : Links.HasFixedValues(association, AssociationSide.Owner, owner) ? Links.ClearAsync(view, association, owner, association.OwnerKey, cancellationToken)
                : Task.CompletedTask).ConfigureAwait(false);
            return;
        }

        await LinkRivals.WaitToReplaceAsync(view, association, owner, cancellationToken).ConfigureAwait(false);
        if (association.Through is not null)
        {
            await JoinRows.SetAsync(view, association, owner, targets, cancellationToken).ConfigureAwait(false);
            return;
        }

        var key = association.Target.RequireKey($"changing {association.Description}");
        var current = await (replaced ?? Linked).LoadAsync(view, cancellationToken).ConfigureAwait(false);
        var members = current.Select(key.StoredFormsIn).ToHashSet<object?[]>(CapturingWriter.Comparer);
        var respelled = await KeyMatches.RespelledAsync(view, replaced ?? Linked, key, current, key, targets, cancellationToken).ConfigureAwait(false);
        members.UnionWith(respelled);
        await RemoveAsync(view, [.. current.ExceptBy(targets.Select(key.StoredFormsIn).Concat(respelled), key.StoredFormsIn, CapturingWriter.Comparer)], cancellationToken).ConfigureAwait(false);

        var (columns, values) = LinkTo(owner);
        foreach (var target in targets)
        {
            if (members.Add(key.StoredFormsIn(target)))
            {
                await MoveAsync(view, target, cancellationToken).ConfigureAwait(false);
            }
            else
            {
                // The row needs no write, but an object that is behind it would move it back at its next update.
                Undo.Assign(view, target, columns, values);
            }
        }
    }
}
