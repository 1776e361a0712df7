namespace OrmGen.Internal;

/// <summary>Finds the rows of associations, and makes and breaks their foreign keys. Callers provide the transaction.</summary>
internal static class Links
{
    /// <summary>How many composite keys go into one statement, each taking several parameters.</summary>
    private const int KeysAtOnce = 500;

    /// <summary>The rows that are associated with an object. <paramref name="forKnownKeys"/> says that the caller will ask for a few by key.</summary>
    public static Clause RowsOf(AssociationMapping association, object owner, string[]? lifted = null, bool forKnownKeys = false)
    {
        lifted ??= [];
        var rows = association.Target.From.Lift(lifted).WhereFixed(association, AssociationSide.Target);
        if (association.Owner.HasBoundary)
        {
            // The rows may have no boundary of their own, and must not show through an owner that is outside this one.
            rows = rows.Where(new SubqueryNode(SubqueryKind.Exists, new RowOf(association.Owner, owner) { Lifted = lifted }.ByKey, Storage.Predicate));
        }

        if (association.Through is null)
        {
            return HasFixedValues(association, AssociationSide.Owner, owner) ? rows.Where(association.TargetKey, association.OwnerKey.ValuesOf(owner)) : rows.Where(TruthNode.False);
        }

        // SQLite tries an EXISTS on each row that is left, and for an IN starts from all the links.
        var links = JoinRows.Of(association, owner);
        if (!forKnownKeys)
        {
            var linkedKeys = new SelectClause(links, association.Through.OwnSource, association.ThroughTargetKey[0].Own());
            rows = rows.Where(new SubqueryNode(SubqueryKind.In, linkedKeys, Storage.Predicate, association.TargetKey[0].Own()));
            if (association.TargetKey.Length == 1)
            {
                return rows;
            }
        }

        // The join model may be the target itself, so the outer rows get a source that the subquery does not hide.
        var target = association.Target.OuterSource;
        links = association.ThroughTargetKey.Zip(association.TargetKey).Aggregate(
            links, (query, pair) => query.Where(new CompareNode(SqlOp.Equal, pair.First.Own(), target[0].Node(pair.Second))));
        return new FilterClause(rows, target, new SubqueryNode(SubqueryKind.Exists, links, Storage.Predicate));
    }

    /// <summary>Whether an object has the values that an association's scope gives its side.</summary>
    public static bool HasFixedValues(AssociationMapping association, AssociationSide side, object instance)
    {
        var (columns, values) = association.Fixed(side);
        return CapturingWriter.Comparer.Equals(columns.StoredFormsIn(instance), columns.StoredForms(values));
    }

    /// <summary>Those of the objects that are among the rows.</summary>
    public static async Task<List<object>> MembersAsync(Database database, AssociationMapping association, Clause rows, object[] targets, CancellationToken cancellationToken)
    {
        var key = association.Target.RequireKey($"changing {association.Description}");
        var found = await KeyMatches.FindAsync(database, rows, key, key, targets, cancellationToken).ConfigureAwait(false);
        return [.. targets.Where(target => found.Contains(key.StoredFormsIn(target)))];
    }

    /// <summary>What links a row to <paramref name="referred"/> through an association with no join model: its key, and any fixed values.</summary>
    public static (ColumnMapping[] Columns, object?[] Values) ForeignKey(AssociationMapping association, object referred)
    {
        var (holder, key, side) = association.Kind == AssociationKind.BelongsTo
            ? (association.OwnerKey, association.TargetKey, AssociationSide.Owner)
            : (association.TargetKey, association.OwnerKey, AssociationSide.Target);
        var (columns, values) = association.Fixed(side);
        return ([.. holder, .. columns], [.. key.ValuesOf(referred), .. values]);
    }

    /// <summary>Writes some values of one object, in its row and in the object.</summary>
    public static Task PointAsync(Database database, object instance, (ColumnMapping[] Columns, object?[] Values) link, CancellationToken cancellationToken)
    {
        var row = new RowOf(link.Columns[0].Model, instance);
        Undo.Assign(database, instance, link.Columns, link.Values);
        return InstanceWrites.UpdateAsync(database, row, new(link.Columns), cancellationToken);
    }

    /// <summary>Refuses objects whose rows are outside their model's boundary, since a link to one may be written where no boundary guards it.</summary>
    public static async Task RequireInsideAsync(Database database, ModelMapping model, object[] instances, CancellationToken cancellationToken)
    {
        if (model.HasBoundary)
        {
            var key = model.RequireKey("changing an association");
            var found = await KeyMatches.FindAsync(database, model.AnyRow, key, key, instances, cancellationToken).ConfigureAwait(false);
            if (Array.Find(instances, instance => !found.Contains(key.StoredFormsIn(instance))) is { } outside)
            {
                throw new RowOf(model, outside).NotFound("associated");
            }
        }
    }

    /// <summary>The columns to make null in order to break a link.</summary>
    public static ColumnMapping[] Clearable(AssociationMapping association, ColumnMapping[] foreignKey) =>
        Array.FindAll(foreignKey, column => column.Storage.IsNullable) is [_, ..] nullable ? nullable : throw new InvalidQueryException(
            $"A row cannot be taken out of {association.Description}, because {foreignKey[0].Description} is not nullable. Delete the row, or give it another owner.");

    public static Task ClearAsync(Database database, AssociationMapping association, object instance, ColumnMapping[] foreignKey, CancellationToken cancellationToken)
    {
        var columns = Clearable(association, foreignKey);
        return PointAsync(database, instance, (columns, new object?[columns.Length]), cancellationToken);
    }

    /// <summary>The owner's key, which must have a value before anything can refer to it.</summary>
    public static object?[] ReferredKey(AssociationMapping association, ColumnMapping[] key, object instance)
    {
        var missing = Array.Find(key, column => column.GetValue(instance) is null || (column.Generation == ValueGeneration.Key && column.Model.LacksKey(instance)));
        return missing is null ? key.ValuesOf(instance) : throw new InvalidValueException(
            $"{missing.Description} has no value yet, so {association.Description} cannot refer to it. Create the {missing.Model.Name} first.");
    }

    public static Clause WhereFixed(this Clause rows, AssociationMapping association, AssociationSide side) =>
        association.Fixed(side) is ([_, ..] columns, var values) ? rows.Where(columns, values) : rows;

    public static object[][] Batches(ColumnMapping[] key, object[] instances) => [.. instances.Chunk(key.Length == 1 ? int.MaxValue : KeysAtOnce)];
}
