namespace OrmGen.Internal;

/// <summary>A loaded model that has includes, with the chain of models that included it.</summary>
internal sealed record LoadedModel(object Model, LoadedModel? Parent)
{
    public object Above(int levels) => levels == 0 ? Model : Parent!.Above(levels - 1);
}

/// <summary>Fills in the associations of one load: to-one rows as it reads, and lists afterwards.</summary>
internal sealed class GraphLoader(LoadPlan?[] loads, ValueNode[] values)
{
    private readonly Dictionary<CollectionPlan, List<LoadedModel>> _waiting = [];

    /// <summary>The associations that are yet to be set. The deepest go first, so that a setter is given objects that have their own lists.</summary>
    private readonly Stack<Action> _unset = [];
    private int _next;

    public static GraphLoader? For(Prepared prepared) => prepared.Plan.Loads.Length == 0 ? null : new(prepared.Plan.Loads, prepared.Values);

    public void Restart()
    {
        _next = 0;
        _waiting.Clear();
        _unset.Clear();
    }

    /// <summary>Reads the next of the models that each row of the main statement holds.</summary>
    public object? ReadNext(Source source, RowReader row)
    {
        var plan = loads[_next];
        _next = (_next + 1) % loads.Length;
        return Read(source.Model, source.IsOptional, plan, null, row);
    }

    public object? Read(ModelMapping mapping, bool isOptional, LoadPlan? plan, LoadedModel? parent, RowReader row)
    {
        var model = ModelReading.Read(mapping, isOptional, row);
        if (plan is null)
        {
            return model;
        }

        // The joined rows of a missing row are missing too, and reading them steps over their columns.
        var loaded = model is null ? null : new LoadedModel(model, parent);
        foreach (var (association, nested) in plan.Joined)
        {
            if (loaded is not null && nested is { HasCollections: true })
            {
                ReadAndSetLater(association, nested, loaded, row);
                continue;
            }

            var target = Read(association.Target, isOptional: true, nested, loaded, row);
            if (model is not null)
            {
                association.Set(model, target);
            }
        }

        foreach (var collection in loaded is null ? [] : plan.Collections)
        {
            if (!_waiting.TryGetValue(collection, out var parents))
            {
                _waiting[collection] = parents = [];
            }

            parents.Add(loaded!);
        }

        return model;
    }

    /// <summary>Loads the lists of the models read so far, and then the lists of their items. <paramref name="isAll"/> says that no more models follow.</summary>
    public async Task LoadCollectionsAsync(IExecutor executor, bool isAll, CancellationToken cancellationToken)
    {
        while (_waiting.Count > 0)
        {
            var (plan, parents) = _waiting.First();
            _waiting.Remove(plan);
            var command = new CollectionCommand(plan, values, parents, this) { EndsLoad = isAll && _waiting.Count == 0 && plan.Items is not { HasCollections: true } };
            _unset.Push(command.SetLists);
            await executor.ExecuteAsync(command, cancellationToken).ConfigureAwait(false);
        }

        while (_unset.TryPop(out var set))
        {
            set();
        }
    }

    private void ReadAndSetLater(AssociationMapping association, LoadPlan nested, LoadedModel owner, RowReader row)
    {
        object? target = null;
        _unset.Push(() => association.Set(owner.Model, target));
        target = Read(association.Target, isOptional: true, nested, owner, row);
    }
}
