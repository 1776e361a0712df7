namespace OrmGen.Internal;

/// <summary>
/// What the hooks of one write assign to its objects. The write stores it, and a rollback takes it back, so that a second
/// attempt does not apply the hooks to their own results. That includes an input, such as a password that a hook hashes and clears.
/// </summary>
internal sealed class HookEdits
{
    private Dictionary<object, ColumnMapping[]>? _columns;

    /// <summary>Set for the objects of a long sequence, which the transaction must not hold on to.</summary>
    public WeakJournal? Journal { get; init; }

    /// <summary>A tracked object's inputs. What hooks do to them is no change for the next save.</summary>
    public InputSnapshot? TrackedInputs { get; init; }

    /// <summary>Set when a graph is being created, which attaches the parents that hooks assign in its own order.</summary>
    public bool IsInGraph { get; init; }

    public bool IsEmpty => _columns is null;

    /// <summary>The columns that hooks have changed so far. Timestamps and the version do not count.</summary>
    public ColumnMapping[] Of(object instance) => _columns?.GetValueOrDefault(instance) ?? [];

    /// <summary>Runs the hooks of an event, and returns the columns that they changed in <see cref="HookContext.Model"/>.</summary>
    public async Task<ColumnMapping[]> RunAsync(On on, HookContext context)
    {
        var (database, model) = (context.Database, context.Mapping!);
        if (!database.Core.Hooks.Has(model, HookRegistry.MaskOf(on)))
        {
            return [];
        }

        IReadOnlyList<object> instances = context.Model is { } one ? [one] : context.Models;
        var watches = instances.Select(instance => Start(context, instance)).ToList();
        var inputs = TrackedInputs is null ? null : new InputSnapshot(model, context.Model!);
        var parents = !IsInGraph && PrecedesRowWrite(on) ? new ParentSnapshot(model, context.Model!) : null;
        try
        {
            await database.Core.Hooks.RunAsync(on, context).ConfigureAwait(false);
            await (parents?.ApplyAsync(database, context.CancellationToken) ?? Task.CompletedTask).ConfigureAwait(false);
        }
        finally
        {
            watches.ForEach(watch => watch.Stop());
        }

        TrackedInputs?.RetakeChangedSince(inputs!);
        foreach (var watch in watches.Where(watch => watch.Columns is not []))
        {
            _columns ??= new(ReferenceEqualityComparer.Instance);
            _columns[watch.Instance] = [.. Of(watch.Instance).Union(watch.Columns)];
        }

        return context.Model is null ? [] : watches[0].Columns;
    }

    private static bool PrecedesRowWrite(On on) =>
        on is On.BeforeValidate or On.AfterValidate or On.BeforeCreate or On.BeforeUpdate or On.BeforeUpsert or On.BeforeDelete or On.BeforeRestore;

    // Registered before the hooks run, so that it is undone after whatever their own writes did to the object.
    private Watch Start(HookContext context, object instance)
    {
        var watch = new Watch(context.Mapping!, instance);
        if (Journal is null)
        {
            context.Transaction!.OnRollback(watch.Undo);
        }
        else
        {
            Journal.Add(instance, _ => watch.Undo());
        }

        return watch;
    }

    /// <summary>One object, while the hooks of one event run.</summary>
    private sealed class Watch(ModelMapping model, object instance)
    {
        private Snapshot? _before = new(model, instance);
        private object?[] _unmapped = Array.ConvertAll(model.Unmapped, property => property.Get(instance));
        private KeptAssociation[] _associations = Array.ConvertAll(model.Associations, association => new KeptAssociation(association, instance));
        private Action? _undo;

        public object Instance => instance;

        public ColumnMapping[] Columns { get; private set; } = [];

        public void Undo() => _undo?.Invoke();

        public void Stop()
        {
            // Associations go first, since their setters may assign foreign keys.
            foreach (var association in _associations.Where(association => association.HasChanged))
            {
                _undo += association.Restore;
            }

            foreach (var (property, before) in model.Unmapped.Zip(_unmapped))
            {
                _undo += Equals(before, property.Get(instance)) ? null : () => property.Set(instance, before);
            }

            foreach (var column in model.Columns)
            {
                Compare(column, _before![column]);
            }

            // The transaction keeps this object until it ends, and needs only the undo.
            (_before, _unmapped, _associations) = (null, [], []);
        }

        private void Compare(ColumnMapping column, KeptValue before)
        {
            var now = column.GetValue(instance);
            if (before.IsIdentical(now))
            {
                return;
            }

            _undo += () => column.SetValue(instance, before.Value);
            if ((column.IsApplicationOwned || column.Role == ColumnRole.DeletedAt) && !before.WasLeft(now))
            {
                Columns = [.. Columns, column];
            }
        }
    }
}
