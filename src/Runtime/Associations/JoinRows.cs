namespace OrmGen.Internal;

/// <summary>Adds and removes the join rows of a many-to-many association. Callers provide the transaction.</summary>
internal static class JoinRows
{
    /// <summary>One owner's join rows.</summary>
    public static Clause Of(AssociationMapping association, object owner) =>
        association.Through!.From.Where(association.ThroughOwnerKey, association.OwnerKey.ValuesOf(owner)).WhereFixed(association, AssociationSide.Through);

    /// <summary>Adds those that are missing. No rival can see an owner that <paramref name="ownerIsNew"/>.</summary>
    public static async Task AddAsync(Database database, AssociationMapping association, object owner, object[] targets, bool ownerIsNew, CancellationToken cancellationToken)
    {
        var through = association.Through!;
        await PrepareAsync(database, association, owner, targets, ownerIsNew, cancellationToken).ConfigureAwait(false);

        // A rival may add the same link after it was looked for. A row that is skipped for any other reason is tried again, to raise its error.
        foreach (var conflict in (Conflict?[])[Conflict.Ignore, null])
        {
            var rows = Live(association, owner);
            var linked = await KeyMatches.FindAsync(database, rows, association.ThroughTargetKey, association.TargetKey, targets, cancellationToken).ConfigureAwait(false);
            List<object> links = [];
            foreach (var target in targets.Where(target => linked.Add(association.TargetKey.StoredFormsIn(target))))
            {
                links.Add(Filled(database, association, owner, target, through.CreateLink() ?? throw new InvalidQueryException(
                    $"{through.Name} needs values of its own, so {association.Description} cannot make one. Use Related(...).AddAsync(item, through: new {through.Name} {{ ... }}).")));
            }

            var kind = new InsertKind(through, GeneratesKey: false, ReturnsValues: true, conflict);
            if (links.Count == 0 || await Creates.ManyAsync(database, kind, links, rowHooks: true, cancellationToken).ConfigureAwait(false) == links.Count)
            {
                return;
            }
        }
    }

    /// <summary>Adds a join row with the values of <paramref name="link"/>, or gives them to the one that is there.</summary>
    public static async Task AddWithAsync(Database database, AssociationMapping association, object owner, object target, object link, CancellationToken cancellationToken)
    {
        var through = association.Through!;
        through.RequireOwn(database, link);
        Filled(database, association, owner, target, link);
        await PrepareAsync(database, association, owner, [target], ownerIsNew: false, cancellationToken).ConfigureAwait(false);

        var pair = Live(association, owner).Where(association.ThroughTargetKey, association.TargetKey.ValuesOf(target));
        ColumnMapping[] kept = [.. through.RequireKey($"giving values to a link of {association.Description}"), .. through.Columns.Where(column => column.Role != ColumnRole.None || column.IsGeneratedCheck)];
        async Task<bool> TryUpdateAsync()
        {
            if (await pair.ReadAsync(database, Purpose.First, kept, cancellationToken).ConfigureAwait(false) is not [var existing])
            {
                return false;
            }

            Undo.Assign(database, link, kept, existing);
            return await InstanceWrites.UpdateAsync(database, new(through, link), new(null), cancellationToken).ConfigureAwait(false);
        }

        if (await TryUpdateAsync().ConfigureAwait(false))
        {
            return;
        }

        try
        {
            await database.AtomicallyAsync(view => Creates.OneAsync(view, through, link, null, cancellationToken), cancellationToken).ConfigureAwait(false);
        }
        catch (UniqueConstraintException)
        {
            // A rival may have added the link after it was looked for.
            if (!await TryUpdateAsync().ConfigureAwait(false))
            {
                throw;
            }
        }
    }

    public static Task RemoveAsync(Database database, AssociationMapping association, object owner, object[] targets, CancellationToken cancellationToken) =>
        WriteAsync(database, association, InScope(association, owner), association.TargetKey, targets, SetWrite.Delete, cancellationToken);

    /// <summary>Makes the targets the only ones. It goes by the join rows, whose targets may be soft-deleted, hidden or gone.</summary>
    public static async Task SetAsync(Database database, AssociationMapping association, object owner, object[] targets, CancellationToken cancellationToken)
    {
        var (rows, linkKey, targetKey) = (InScope(association, owner), association.ThroughTargetKey, association.TargetKey);
        var current = await QueryRunner.ListAsync(database, rows, new WholeModel(association.Through!), cancellationToken).ConfigureAwait(false);
        current.RemoveAll(link => linkKey.ValuesOf(link).Contains(null));

        var respelled = await KeyMatches.RespelledAsync(database, rows, linkKey, current, targetKey, targets, cancellationToken).ConfigureAwait(false);
        object[] unwanted = [.. current.ExceptBy(targets.Select(targetKey.StoredFormsIn).Concat(respelled), linkKey.StoredFormsIn, CapturingWriter.Comparer)];
        await WriteAsync(database, association, rows, linkKey, unwanted, SetWrite.Delete, cancellationToken).ConfigureAwait(false);

        object[] missing = [.. targets.ExceptBy(current.Select(linkKey.StoredFormsIn).Concat(respelled), targetKey.StoredFormsIn, CapturingWriter.Comparer)];
        await AddAsync(database, association, owner, missing, ownerIsNew: false, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Also those that a default scope hides.</summary>
    private static OptionClause Live(AssociationMapping association, object owner) => new(Of(association, owner), QueryOptions.EveryLiveRow);

    /// <summary>Leaves out the links to another association's targets, and to another tenant's.</summary>
    private static Clause InScope(AssociationMapping association, object owner)
    {
        var links = Live(association, owner);
        if (association.Fixed(AssociationSide.Target).Columns is [] && !association.Target.HasBoundary)
        {
            return links;
        }

        // The join model may be the target itself, so the links get a source that the subquery does not hide.
        var link = association.Through!.OuterSource;
        var targets = association.Target.AnyRow.WhereFixed(association, AssociationSide.Target);
        foreach (var (targetColumn, linkColumn) in association.TargetKey.Zip(association.ThroughTargetKey))
        {
            targets = targets.Where(new CompareNode(SqlOp.Equal, targetColumn.Own(), link[0].Node(linkColumn)));
        }

        return new FilterClause(links, link, new SubqueryNode(SubqueryKind.Exists, targets, Storage.Predicate));
    }

    /// <summary>Gives the targets the association's fixed values, and brings back soft-deleted join rows, whose keys new ones would collide with.</summary>
    private static async Task PrepareAsync(Database database, AssociationMapping association, object owner, object[] targets, bool ownerIsNew, CancellationToken cancellationToken)
    {
        if (association.CanRepeatLinks && !ownerIsNew && targets.Length > 0)
        {
            await LinkRivals.WaitAsync(database, association, owner, targets, cancellationToken).ConfigureAwait(false);
        }

        foreach (var target in targets.Where(target => !Links.HasFixedValues(association, AssociationSide.Target, target)))
        {
            await Links.PointAsync(database, target, association.Fixed(AssociationSide.Target), cancellationToken).ConfigureAwait(false);
        }

        if (association.Through!.DeletedAt is not null && !association.CanRepeatLinks)
        {
            await WriteAsync(database, association, Live(association, owner), association.TargetKey, targets, SetWrite.Restore, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Writes the links whose target is named by the <paramref name="from"/> properties of any of the objects.</summary>
    private static async Task WriteAsync(
        Database database, AssociationMapping association, Clause links, ColumnMapping[] from, object[] instances, SetWrite write, CancellationToken cancellationToken)
    {
        foreach (var some in Links.Batches(from, instances))
        {
            await SetWrites.CountAsync(database, links.WhereAmong(association.ThroughTargetKey, from, some), write, cancellationToken).ConfigureAwait(false);
        }
    }

    private static object Filled(Database database, AssociationMapping association, object owner, object target, object link)
    {
        Undo.Assign(database, link, association.ThroughOwnerKey, Links.ReferredKey(association, association.OwnerKey, owner));
        Undo.Assign(database, link, association.ThroughTargetKey, Links.ReferredKey(association, association.TargetKey, target));
        var (columns, values) = association.Fixed(AssociationSide.Through);
        Undo.Assign(database, link, columns, values);
        return link;
    }
}
