namespace OrmGen.Internal;

/// <summary>Reads an object's row again, and with it the associations that the object holds.</summary>
internal static class Reloads
{
    public static async Task ReloadAsync(Database database, RowOf row, CancellationToken cancellationToken)
    {
        // Only an object that knows it is soft-deleted has asked for a soft-deleted row.
        var (model, instance) = (row.Model, row.Instance);
        var query = model.DeletedAt is { } deletedAt && deletedAt.IsUnset(instance) ? row.ByKey.Where(Condition.Call(SqlOp.IsNull, deletedAt.Own()).Node) : row.ByKey;
        var held = new HeldAssociations(database, instance);
        var withIncludes = held.IncludeIn(query);

        var selection = new ModelAndValues(model, readsModel: withIncludes != query);
        var select = new SelectClause(withIncludes, model.OwnSource, selection.Node);
        var rows = await QueryRunner.ListAsync(database, select, selection, cancellationToken, Purpose.First).ConfigureAwait(false);
        var (fresh, values) = rows is [var found] ? found : throw row.NotFound("reloaded");

        // The setter of an association may assign its foreign key, and that of a foreign key may drop its association.
        var replacements = await held.ReplacementsAsync(fresh, cancellationToken).ConfigureAwait(false);
        foreach (var (association, value) in replacements)
        {
            database.CurrentTransaction?.OnRollback(new KeptAssociation(association, instance).Restore);
            association.Set(instance, value);
            if (value is null)
            {
                ParentSnapshot.NoteLeftNull(instance, association);
            }
        }

        Undo.Assign(database, instance, model.Columns, values);
        foreach (var (association, value) in replacements.Where(pair => pair.Value is not null && pair.Association.Peek(instance) is null))
        {
            association.Set(instance, value);
        }

        model.NoteStored(instance);
        await FindHooks.AfterAsync(database, model, instance, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Reads the columns as they are stored, after a new object that carries the includes.</summary>
    private sealed class ModelAndValues(ModelMapping model, bool readsModel)
        : Selection<(object?, object?[])>(new RowNode([.. readsModel ? [new ModelNode(model.OwnSource[0])] : Array.Empty<Node>(), .. model.Columns.Select(Rows.Own)], null))
    {
        internal override (object?, object?[]) Read(RowReader row) =>
            (readsModel ? ModelReading.Read(model.OwnSource[0], row) : null, Array.ConvertAll(model.Columns, column => column.ReadValue(row)));
    }
}
