namespace OrmGen;

/// <summary>An object together with the values it had when it was tracked or last saved. It sees edits inside arrays and JSON.</summary>
/// <typeparam name="TModel">The model.</typeparam>
/// <typeparam name="TColumns">Its generated columns.</typeparam>
public sealed class Tracked<TModel, TColumns>
    where TModel : class
{
    private readonly Database _database;
    private readonly ModelMapping _mapping;
    private State _saved;

    internal Tracked(Database database, ModelMapping mapping, TModel model)
    {
        mapping.RequireKey("tracking");
        (_database, _mapping, Model) = (database, mapping, model);
        _saved = TakeState(new(_mapping, Model));
    }

    /// <summary>The object.</summary>
    public TModel Model { get; }

    /// <summary>The names of the properties that differ from their previous values. A reassigned parent shows as its foreign key.</summary>
    public IReadOnlyList<string> Changed => [.. _saved.Columns.Changed().Union(_saved.Parents.Pending()).Select(column => column.Property)];

    /// <summary>Whether <see cref="SaveAsync"/> has anything to write, or a changed <c>[NotMapped]</c> property to show to hooks.</summary>
    public bool HasChanges => Changed.Count > 0 || (InstanceWrites.HasHooks(_database, _mapping) && _saved.Inputs.HasChanged);

    /// <summary>Whether a property differs from its previous value.</summary>
    public bool IsChanged(Func<TColumns, IExpr> column)
    {
        var mapping = ColumnOf(column);
        return _saved.Columns.IsChanged(mapping) || _saved.Parents.Pending().Contains(mapping);
    }

    /// <summary>The value that a property had when the object was tracked or last saved.</summary>
    public T Previous<T>(Func<TColumns, Expr<T>> column)
    {
        var mapping = ColumnOf(column);
        var value = _saved.Columns[mapping].Value;
        return (T)(mapping.HasMutableValues ? mapping.Copy(value) : value)!;
    }

    /// <summary>Writes the changed columns, and the keys of reassigned parents. With none, it sends nothing.</summary>
    /// <returns>Whether anything was written.</returns>
    /// <exception cref="RowNotFoundException">No row has the object's previous key.</exception>
    public async Task<bool> SaveAsync(CancellationToken cancellationToken = default)
    {
        var before = _saved;
        var hasNewParents = before.Parents.Pending() is not [];
        if (!hasNewParents && before.Columns.Changed() is [] && !before.Inputs.HasChanged)
        {
            return false;
        }

        async Task<(State After, bool Wrote)> SaveInAsync(Database database)
        {
            await before.Parents.ApplyAsync(database, cancellationToken).ConfigureAwait(false);

            // Only what is sent counts as saved, since the object may be edited while the save waits.
            var after = TakeState(before.Columns.Copy());
            var row = new RowOf(_mapping, Model, before.Columns) { Stored = after.Columns };
            var update = new ObjectUpdate(before.Columns.Changed()) { InputRules = before.Inputs.RulesOfChanged(), TrackedInputs = after.Inputs };
            return (after, await InstanceWrites.UpdateAsync(database, row, update, cancellationToken).ConfigureAwait(false));
        }

        (_saved, var wrote) = await (hasNewParents ? _database.AtomicallyAsync(SaveInAsync, cancellationToken) : SaveInAsync(_database)).ConfigureAwait(false);
        _saved.Parents.Settle(_saved.Columns);
        _database.CurrentTransaction?.OnRollback(() => _saved = before);
        return wrote;
    }

    private State TakeState(Snapshot columns) => new(columns, new(_mapping, Model), new(_mapping, Model) { NullClears = true });

    private ColumnMapping ColumnOf(Func<TColumns, IExpr> lambda) => Steps.OwnColumn(ColumnSet<TColumns>.Of(_mapping).Run(lambda, out var sources), sources[0]);

    private sealed record State(Snapshot Columns, InputSnapshot Inputs, ParentSnapshot Parents);
}
