namespace OrmGen.Internal;

/// <summary>Reads the rows that follow, or precede, the place that a cursor marks.</summary>
internal static class Pager
{
    public static async Task<Page<T>> ReadAsync<T>(Database database, Clause clauses, Selection<T> selection, int size, string? cursor, CancellationToken cancellationToken)
    {
        var order = new PageOrder(clauses);
        var cursors = new CursorFormat(order);
        var from = AllowedFields.Clean(cursor) is { Length: > 0 } text ? cursors.Read(text) : null;
        var isBackward = from?.IsBackward == true;
        var keys = order.Keys.ConvertAll(key => isBackward ? key.Reversed() : key);

        // One row more than the page shows whether another page follows.
        Task<List<(T Item, object?[] Keys)>> RowsAsync(bool convertsTimes)
        {
            var sorted = convertsTimes || clauses.Groups ? keys.ConvertAll(key => key.InAnyFormat()) : keys;
            return QueryRunner.ListAsync(database, Query(clauses, order, sorted, from, size + 1L), new KeyedSelection<T>(selection, sorted), cancellationToken);
        }

        var convertsTimes = from?.ConvertsTimes == true;
        var rows = await RowsAsync(convertsTimes).ConfigureAwait(false);
        if (from is null && rows.Exists(row => Array.Exists(row.Keys, key => key is SpelledValue { SortsApart: true })))
        {
            rows = await RowsAsync(convertsTimes = true).ConfigureAwait(false);
        }

        PageCheck.RequireOrder(order.Model, keys, from, rows.ConvertAll(row => row.Keys));
        string Cursor(object?[] at, bool backward, bool inclusive = false) => cursors.Write(new(at, backward, inclusive, convertsTimes));

        var page = rows.GetRange(0, Math.Min(size, rows.Count));
        var onward = rows.Count > size ? Cursor(page[^1].Keys, isBackward) : null;

        // An empty page has no row to turn back from, so it turns back from where it was asked to start.
        var back = from is null ? null : page.Count > 0 ? Cursor(page[0].Keys, !isBackward) : Cursor(from.Keys, !isBackward, !from.IsInclusive);
        var items = page.ConvertAll(row => row.Item);
        if (isBackward)
        {
            items.Reverse();
        }

        return isBackward ? new(items, back, onward) : new(items, onward, back);
    }

    private static Clause Query(Clause clauses, PageOrder order, List<PageKey> keys, Place? from, long limit)
    {
        foreach (var (index, key) in keys.Index())
        {
            clauses = new OrderClause(clauses, key.Sources, key.Node, key.Descending, key.NullsFirst ? Nulls.First : Nulls.Last, restarts: index == 0);
        }

        clauses = new PageClause(clauses, isLimit: true, limit);
        return keys.Aggregate(from is null ? clauses : Beyond(clauses, order, keys, from), (steps, key) => new AlsoSelectClause(steps, key.Sources, key.Node));
    }

    /// <summary>
    /// The rows beyond a place fall into runs, each equal in the first few keys and past it in the next. An index can seek to
    /// any one run but not to an OR of them, so for a single table each run picks its own rows.
    /// </summary>
    private static Clause Beyond(Clause query, PageOrder order, List<PageKey> keys, Place place)
    {
        List<Node> equal = [];
        List<Node> runs = [];
        void Run(Node condition) => runs.Add(equal.Append(condition).Aggregate((left, right) => new JunctionNode(isAnd: true, left, right)));
        foreach (var (key, stored) in keys.Zip(place.Keys))
        {
            var node = new BoundNode(key.Sources, key.Node);
            var value = stored is null ? null : new StoredFormNode(key.Storage, stored);
            if (value is not null)
            {
                Run(new CompareNode(key.Descending ? SqlOp.Less : SqlOp.Greater, node, value));
            }

            if (key.CanBeNull && key.NullsFirst == value is null)
            {
                Run(Condition.Call(key.NullsFirst ? SqlOp.IsNotNull : SqlOp.IsNull, node).Node);
            }

            equal.Add(value is null ? Condition.Call(SqlOp.IsNull, node).Node : new CompareNode(SqlOp.Equal, node, value));
        }

        if (place.IsInclusive)
        {
            Run(TruthNode.True);
        }

        var condition = order.IsOneTable && order.Model.Key.Length > 0 && runs.Count > 1
            ? new AmongNode([.. runs.Select(run => query.Where(run))])
            : Condition.Any(runs.Select(run => new Condition(run))).Node;
        return order.IsGrouped ? new HavingClause(query, order.Model.OwnSource, condition) : query.Where(condition);
    }

    private sealed class KeyedSelection<T>(Selection<T> selection, List<PageKey> keys) : Selection<(T Item, object?[] Keys)>(selection.Node)
    {
        private readonly Storage[] _storages = [.. keys.Select(key => key.Storage)];

        internal override (T Item, object?[] Keys) Read(RowReader row)
        {
            var (item, values) = (selection.Read(row), new object?[_storages.Length]);
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = row.ReadSpelled(_storages[i]);
            }

            return (item, values);
        }
    }
}
