namespace OrmGen.Internal;

/// <summary>Makes and breaks the links of associations. Callers provide the transaction.</summary>
internal static class Links
{
    /// <summary>How many composite keys go into one statement, each taking several parameters.</summary>
    private const int KeysAtOnce = 500;

    /// <summary>The rows that are associated with an object.</summary>
    public static Clause RowsOf(AssociationMapping association, object owner)
    {
        var key = association.OwnerKey.ValuesOf(owner);
        if (association.Through is not { } through)
        {
            return association.Target.From.Where(association.TargetKey, key);
        }

        // The join model may be the target itself, so the outer rows get a source that the subquery does not hide.
        var target = association.Target.OuterSource;
        var links = association.ThroughTargetKey.Zip(association.TargetKey).Aggregate(
            through.From.Where(association.ThroughOwnerKey, key),
            (query, pair) => query.Where(new CompareNode(SqlOp.Equal, pair.First.Own(), target[0].Node(pair.Second))));
        return new FilterClause(association.Target.From, target, new SubqueryNode(SubqueryKind.Exists, links, Storage.Predicate));
    }

    /// <summary>Those of the objects that are associated with the owner.</summary>
    public static async Task<List<object>> MembersAsync(Database database, AssociationMapping association, object owner, object[] targets, CancellationToken cancellationToken)
    {
        var key = association.Target.RequireKey($"changing {association.Description}");
        var found = await FindAsync(database, RowsOf(association, owner), key, key, targets, cancellationToken).ConfigureAwait(false);
        return [.. targets.Where(target => found.Contains(key.StoredForms(key.ValuesOf(target))))];
    }

    /// <summary>Writes a foreign key of one object, in its row and in the object.</summary>
    public static Task PointAsync(Database database, object instance, ColumnMapping[] foreignKey, object?[] values, CancellationToken cancellationToken)
    {
        var model = foreignKey[0].Model;
        var key = model.RequireKey("changing an association").ValuesOf(instance);
        Undo.Assign(database, instance, foreignKey, values);
        return InstanceWrites.UpdateAsync(database, model, instance, foreignKey, key, cancellationToken);
    }

    /// <summary>The columns to make null in order to break a link.</summary>
    public static ColumnMapping[] Clearable(AssociationMapping association, ColumnMapping[] foreignKey) =>
        Array.FindAll(foreignKey, column => column.Storage.IsNullable) is [_, ..] nullable ? nullable : throw new InvalidQueryException(
            $"A row cannot be taken out of {association.Description}, because {foreignKey[0].Description} is not nullable. Delete the row, or give it another owner.");

    public static Task ClearAsync(Database database, AssociationMapping association, object instance, ColumnMapping[] foreignKey, CancellationToken cancellationToken)
    {
        var columns = Clearable(association, foreignKey);
        return PointAsync(database, instance, columns, new object?[columns.Length], cancellationToken);
    }

    /// <summary>Adds the join rows that are missing.</summary>
    public static async Task JoinAsync(Database database, AssociationMapping association, object owner, object[] targets, CancellationToken cancellationToken)
    {
        var through = association.Through!;
        var linked = await FindAsync(database, JoinRows(association, owner), association.ThroughTargetKey, association.TargetKey, targets, cancellationToken).ConfigureAwait(false);
        List<object> links = [];
        foreach (var target in targets.Where(target => linked.Add(association.TargetKey.StoredForms(association.TargetKey.ValuesOf(target)))))
        {
            links.Add(Filled(database, association, owner, target, through.CreateLink() ?? throw new InvalidQueryException(
                $"{through.Name} needs values of its own, so {association.Description} cannot make one. Use Related(...).AddAsync(item, through: new {through.Name} {{ ... }}).")));
        }

        // A rival may have added the same link since it was looked for.
        await Inserts.ManyAsync(database, new(through, GeneratesKey: false, ReturnsValues: false, Conflict.Ignore), links, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Adds a join row with the values of <paramref name="link"/>, or gives them to the one that is there.</summary>
    public static async Task JoinWithAsync(Database database, AssociationMapping association, object owner, object target, object link, CancellationToken cancellationToken)
    {
        var through = association.Through!;
        Filled(database, association, owner, target, link);
        var pair = JoinRows(association, owner).Where(association.ThroughTargetKey, association.TargetKey.ValuesOf(target));
        var key = through.RequireKey($"giving values to a link of {association.Description}");
        if (await pair.ReadAsync(database, Purpose.First, key, cancellationToken).ConfigureAwait(false) is [var existing])
        {
            Undo.Assign(database, link, key, existing);
            await InstanceWrites.UpdateAsync(database, through, link, InstanceWrites.Updatable(through), null, cancellationToken).ConfigureAwait(false);
        }
        else
        {
            await Inserts.OneAsync(database, through, link, null, cancellationToken).ConfigureAwait(false);
        }
    }

    public static async Task UnjoinAsync(Database database, AssociationMapping association, object owner, object[] targets, CancellationToken cancellationToken)
    {
        foreach (var some in Batches(association.TargetKey, targets))
        {
            var links = JoinRows(association, owner).WhereAmong(association.ThroughTargetKey, association.TargetKey, some);
            await links.WriteAsync(database, Purpose.Delete, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>The owner's key, which must have a value before anything can refer to it.</summary>
    public static object?[] ReferredKey(AssociationMapping association, ColumnMapping[] key, object instance)
    {
        var missing = Array.Find(key, column => column.GetValue(instance) is null || (column.Generation == ValueGeneration.Key && column.IsUnset(instance)));
        return missing is null ? key.ValuesOf(instance) : throw new InvalidValueException(
            $"{missing.Description} has no value yet, so {association.Description} cannot refer to it. Create the {missing.Model.Name} first.");
    }

    private static Clause JoinRows(AssociationMapping association, object owner) =>
        association.Through!.From.Where(association.ThroughOwnerKey, association.OwnerKey.ValuesOf(owner));

    private static object Filled(Database database, AssociationMapping association, object owner, object target, object link)
    {
        Undo.Assign(database, link, association.ThroughOwnerKey, ReferredKey(association, association.OwnerKey, owner));
        Undo.Assign(database, link, association.ThroughTargetKey, ReferredKey(association, association.TargetKey, target));
        return link;
    }

    private static object[][] Batches(ColumnMapping[] key, object[] instances) => [.. instances.Chunk(key.Length == 1 ? int.MaxValue : KeysAtOnce)];

    /// <summary>Which values of the objects' <paramref name="from"/> properties the rows have in <paramref name="columns"/>.</summary>
    private static async Task<HashSet<object?[]>> FindAsync(
        Database database, Clause rows, ColumnMapping[] columns, ColumnMapping[] from, object[] instances, CancellationToken cancellationToken)
    {
        var found = new HashSet<object?[]>(CapturingWriter.Comparer);
        foreach (var some in Batches(columns, instances))
        {
            var values = await rows.WhereAmong(columns, from, some).ReadAsync(database, Purpose.Rows, columns, cancellationToken).ConfigureAwait(false);
            found.UnionWith(values.Select(columns.StoredForms));
        }

        return found;
    }
}
