namespace OrmGen.Internal;

/// <summary>Carries out a set-based write as one write to each of its objects, for <c>WithRowHooks()</c>.</summary>
internal static class RowByRow
{
    public static async Task<long> WriteAsync(HookContext context, Clause query, SetWrite write, SetClause[] sets)
    {
        var (database, model, cancellationToken) = (context.Database, context.Mapping!, context.CancellationToken);
        var asked = query.InOrder().OfType<OptionClause>().LastOrDefault(option => (option.Options & QueryOptions.Locks) != 0)?.Options ?? 0;
        var locked = new OptionClause(query, QueryOptions.ForUpdate | (asked & (QueryOptions.SkipLocked | QueryOptions.NoWait)));
        var preview = new Preview(model, context.Columns);
        var rows = await QueryRunner.ListAsync(database, locked, preview, cancellationToken, Purpose.WritePreview).ConfigureAwait(false);

        // A join can give a row more than once.
        var key = model.RequireKey("running row hooks");
        rows = [.. rows.DistinctBy(row => key.StoredFormsIn(row.Instance), CapturingWriter.Comparer)];
        var deletes = new Deletes(cancellationToken);
        string[] lifted = [.. locked.InOrder().OfType<LiftClause>().Select(lift => lift.Name)];
        foreach (var (instance, values) in rows)
        {
            var row = new RowOf(model, instance) { Lifted = lifted, IsLocked = true };
            Assign(database, instance, sets, values, isComputed: true);
            await FindHooks.AfterAsync(database, model, instance, cancellationToken).ConfigureAwait(false);
            Assign(database, instance, sets, values, isComputed: false);
            await (write switch
            {
                SetWrite.Update => InstanceWrites.UpdateAsync(database, row, new(context.Columns) { Given = Given(sets, values) }, cancellationToken),
                SetWrite.Restore => Deletes.RestoreAsync(database, row, cancellationToken),
                _ => deletes.DeleteAsync(database, row, force: write == SetWrite.ForceDelete, wasJustRead: true),
            }).ConfigureAwait(false);
        }

        return rows.Count;
    }

    /// <summary>A computed value is made from stored ones, so unlike the application's own it has yet to go through <c>AfterFind</c>.</summary>
    private static void Assign(Database database, object instance, SetClause[] sets, object?[] values, bool isComputed)
    {
        foreach (var (set, value) in sets.Zip(values).Where(pair => pair.First.Value is not ValueNode == isComputed))
        {
            Undo.Assign(database, instance, [set.Column], [value]);
        }
    }

    /// <summary>What the one statement would have stored, untouched by the object's accessors.</summary>
    private static Dictionary<ColumnMapping, ValueNode> Given(SetClause[] sets, object?[] values) => sets.Zip(values).ToDictionary(
        pair => pair.First.Column,
        pair => pair.First.Value is ValueNode { IsStoring: true } constant ? constant : pair.First.Column.Parameter(pair.Second, storing: true));

    /// <summary>Reads a row as it is, and the values that an update would give it.</summary>
    private sealed class Preview(ModelMapping model, ColumnMapping[] columns) : Selection<(object Instance, object?[] Values)>(new ModelNode(model.OwnSource[0]))
    {
        internal override (object Instance, object?[] Values) Read(RowReader row) => (model.Load(row), Array.ConvertAll(columns, column => column.ReadValue(row)));
    }
}
