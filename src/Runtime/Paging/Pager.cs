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
        Clause query = new PageClause(
            keys.Index().Aggregate(clauses, (steps, key) => new OrderClause(steps, key.Item.Sources, key.Item.Node, key.Item.Descending, key.Item.NullsFirst ? Nulls.First : Nulls.Last, key.Index == 0)),
            isLimit: true,
            size + 1L);
        query = keys.Aggregate(from is null ? query : Beyond(query, order, keys, from), (steps, key) => new AlsoSelectClause(steps, key.Sources, key.Node));
        var rows = await QueryRunner.ListAsync(database, query, new KeyedSelection<T>(selection, keys), cancellationToken).ConfigureAwait(false);

        var page = rows.GetRange(0, Math.Min(size, rows.Count));
        var onward = rows.Count > size ? cursors.Write(new(page[^1].Keys, isBackward, IsInclusive: false)) : null;

        // An empty page has no row to turn back from, so it turns back from where it was asked to start.
        var back = from is null ? null : cursors.Write(page.Count > 0 ? new(page[0].Keys, !isBackward, IsInclusive: false) : new(from.Keys, !isBackward, !from.IsInclusive));
        var items = page.ConvertAll(row => row.Item);
        if (isBackward)
        {
            items.Reverse();
        }

        return isBackward ? new(items, back, onward) : new(items, onward, back);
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
                values[i] = StoredForm(row, _storages[i]);
            }

            return (item, values);
        }

        private static object? StoredForm(RowReader row, Storage storage) => row.TrySkipNull() ? null : storage.Kind switch
        {
            ValueKind.Boolean => row.ReadBoolean(),
            ValueKind.Int16 => row.ReadInt16(),
            ValueKind.Int32 => row.ReadInt32(),
            ValueKind.Int64 => row.ReadInt64(),
            ValueKind.Decimal => row.ReadDecimal(storage),
            ValueKind.Single => row.ReadSingle(),
            ValueKind.Double => row.ReadDouble(),
            ValueKind.Text => row.ReadText(),
            ValueKind.Guid => row.ReadGuid(storage),
            ValueKind.Bytes => row.ReadBytes(),
            ValueKind.Instant or ValueKind.WallClock => DateTime.SpecifyKind(row.ReadDateTime(storage), storage.Kind == ValueKind.Instant ? DateTimeKind.Utc : DateTimeKind.Unspecified),
            ValueKind.Date => row.ReadDate(),
            ValueKind.Time => row.ReadTime(),
            ValueKind.Interval => row.ReadInterval(storage),
            ValueKind.Json => row.ReadJson(),
            ValueKind.Array => row.ReadArray(storage.Element!, out var count) is var items ? Enumerable.Range(0, count).Select(_ => StoredForm(items, storage.Element!)).ToArray() : null,
            _ => storage.Element!.Kind switch
            {
                ValueKind.Int32 => row.ReadRange<int>(),
                ValueKind.Int64 => row.ReadRange<long>(),
                ValueKind.Decimal => row.ReadRange<decimal>(),
                ValueKind.Date => row.ReadRange<DateOnly>(),
                _ => (object)row.ReadRange<DateTime>(),
            },
        };
    }
}
