using System.Collections;
using System.Globalization;

namespace OrmGen.Internal;

/// <summary>Loads one included list for all its parents, and gives each parent its items.</summary>
internal sealed class CollectionCommand : Command
{
    private readonly CollectionPlan _plan;
    private readonly GraphLoader _graph;
    private readonly List<LoadedModel> _parents;

    /// <summary>One parent for each different key, with the items found for it.</summary>
    private readonly List<(LoadedModel Parent, IList Items)> _groups;
    private readonly Dictionary<long, int> _groupByKey;
    private readonly int[] _groupOfParent;

    /// <summary>For each group, the latest key that was read and whether the keys so far have failed to ascend.</summary>
    private readonly (long Key, bool IsUnsorted)[] _orders;

    public CollectionCommand(CollectionPlan plan, ValueNode[] values, List<LoadedModel> parents, GraphLoader graph)
        : base(plan.Statement, values)
    {
        (_plan, _graph, _parents) = (plan, graph, parents);
        (_groups, _groupByKey) = (new(parents.Count), new(plan.IsNumberedByKey ? parents.Count : 0));
        var seen = new Dictionary<object?[], int>(CapturingWriter.Comparer);
        var plainKey = plan is { IsNumberedByKey: true, Keys: [(0, { Storage.IsNullable: false } column)] } ? column.IntegerGetter() : null;
        _groupOfParent = [.. parents.Select(parent => plainKey is null ? GroupOf(parent, seen) : GroupOf(parent, plainKey(parent.Model)))];
        _orders = new (long, bool)[_groups.Count];
        KeyLists = Array.ConvertAll(plan.Keys, key => key.Column.ListParameter(_groups.ConvertAll(group => group.Parent.Above(key.LevelsUp))));
    }

    protected override ValueNode[] KeyLists { get; }

    public void SetLists()
    {
        for (var group = 0; group < _orders.Length; group++)
        {
            if (_orders[group].IsUnsorted)
            {
                Sort(_groups[group].Items, _plan.SortKey!);
            }
        }

        for (var i = 0; i < _parents.Count; i++)
        {
            _plan.Association.Set(_parents[i].Model, ListFor(_parents[i], _groupOfParent[i]));
        }
    }

    protected override void Read(RowReader row)
    {
        if (_plan.NumberOf is { } numberOf)
        {
            var item = _plan.Association.Target.Load(row);
            Add(GroupByKey(numberOf(item)), item);
            return;
        }

        var group = _plan.IsNumberedByKey ? GroupByKey(row.ReadInt64()) : row.ReadInt32();
        Add(group, _graph.Read(_plan.Association.Target, isOptional: false, _plan.Items, _groups[group].Parent, row)!);
    }

    private int GroupByKey(long key) => _groupByKey.TryGetValue(key, out var group) ? group : throw new InvalidQueryException(
        $"A row of {_plan.Association.Description} has a foreign key that none of its parents have. Make the key properties return the values that they are given.");

    private void Add(int group, object item)
    {
        var items = _groups[group].Items;
        if (_plan.SortKey?.Invoke(item) is { } key)
        {
            _orders[group] = (key, _orders[group].IsUnsorted || (items.Count > 0 && key < _orders[group].Key));
        }

        items.Add(item);
    }

    private static void Sort(IList items, Func<object, long> key)
    {
        var sorted = items.Cast<object>().OrderBy(key).ToArray();
        for (var i = 0; i < sorted.Length; i++)
        {
            items[i] = sorted[i];
        }
    }

    /// <summary>The group of a parent, or -1 if a null in its key means that nothing can match it.</summary>
    private int GroupOf(LoadedModel parent, Dictionary<object?[], int> seen)
    {
        var key = Array.ConvertAll(_plan.Keys, part => part.Column.StoredForm(part.Column.GetValue(parent.Above(part.LevelsUp))));
        return Array.IndexOf(key, null) >= 0 ? -1
            : _plan.IsNumberedByKey ? GroupOf(parent, Convert.ToInt64(key[0], CultureInfo.InvariantCulture))
            : _plan.SharesItems && !seen.TryAdd(key, _groups.Count) ? seen[key]
            : NewGroup(parent);
    }

    private int GroupOf(LoadedModel parent, long key) => _groupByKey.TryAdd(key, _groups.Count) ? NewGroup(parent) : _groupByKey[key];

    private int NewGroup(LoadedModel parent)
    {
        _groups.Add((parent, NewList()));
        return _groups.Count - 1;
    }

    private IList NewList() => _plan.IsChosen ? _plan.Association.CreateIncludedList(isChosen: true) : _plan.Association.CreateList();

    private IList ListFor(LoadedModel parent, int group)
    {
        var association = _plan.Association;
        if (group >= 0 && _groups[group] is var (first, items) && items.Count > 0)
        {
            return ReferenceEquals(first, parent) ? items : association.ListLike(items, items.Cast<object>());
        }

        // Only its mark tells an empty list from one that an initializer made.
        return association.Peek(parent.Model) is null ? NewList() : association.CreateIncludedList(_plan.IsChosen);
    }
}
