namespace OrmGen.Sqlite;

/// <summary>PostgreSQL's array operators over JSON text. The last argument of each is the type of the items.</summary>
internal static class ArrayFunctions
{
    public static void AddTo(FunctionHost host)
    {
        host.Add("array_length", 2, call => call.WriteInt32(Items(call, 0, call.Storage(1)).Length));
        host.Add("array_has_null", 2, call => call.WriteBoolean(Items(call, 0, call.Storage(1)).Contains(null)));
        var (left, right) = (host.Latest(0, ItemSet), host.Latest(1, ItemSet));
        HashSet<string?> Left(Call call) => left.Of(call, call[2].Integer);
        HashSet<string?> Right(Call call) => right.Of(call, call[2].Integer);
        host.Add("array_contains", 3, call => call.WriteBoolean(Right(call) is var wanted && wanted.IsSubsetOf(Left(call)) && !wanted.Contains(null)));
        host.Add("array_overlaps", 3, call => call.WriteBoolean(Overlap(Left(call), Right(call))));
        host.Add("array_has", 3, call =>
        {
            var element = call.Storage(2);
            call.WriteBoolean(Left(call).Contains(call.Stored(1, element.Kind, cell => KeyOf(cell, element))));
        });
        host.Add("array_key", 2, call =>
        {
            // Item by item, with NULL after every value and a shorter array before a longer one.
            var key = new SortKey();
            foreach (var item in Items(call, 0, call.Storage(1)))
            {
                key.Rank(item is null ? 2 : 1).Sequence(Convert.FromHexString(item ?? ""));
            }

            key.Rank(0).WriteTo(call);
        });
        host.Add("array", 2, call =>
        {
            // Another program may have spaced or escaped the same items differently.
            var items = call.Stored(0, ValueKind.Array, cell => new ArrayReader(cell, call.Storage(1)));
            var canonical = ArrayWriter.Start();
            for (var i = 0; i < items.Count; i++)
            {
                canonical.Write(items[i]);
            }

            canonical.Finish(call);
        });

        // Many versions of SQLite read a few doubles in JSON as their neighbours, so a list of them goes through json_each as integers.
        host.Add("from_bits", 1, call => call.WriteDouble(BitConverter.Int64BitsToDouble(call[0].Integer)));
        host.Add("to_bits", 1, call => call.Stored(0, ValueKind.Array, cell => Bits(new(cell, ScalarType<double>.Default.Storage))).Finish(call));
    }

    private static ArrayWriter Bits(ArrayReader doubles)
    {
        var bits = ArrayWriter.Start();
        for (var i = 0; i < doubles.Count; i++)
        {
            bits.Write(doubles[i].Type == CellType.Null ? default : new(BitConverter.DoubleToInt64Bits(doubles[i].ToReal())));
        }

        return bits;
    }

    private static bool Overlap(HashSet<string?> one, HashSet<string?> other) =>
        one.Count > other.Count ? Overlap(other, one) : one.Any(item => item is not null && other.Contains(item));

    /// <summary>The sort key of each item, which is equal exactly when the items are.</summary>
    private static string?[] Items(Call call, int index, Storage element) => call.Stored(index, ValueKind.Array, cell =>
    {
        var items = new ArrayReader(cell, element);
        return Enumerable.Range(0, items.Count).Select(i => items[i].Type == CellType.Null ? null : KeyOf(items[i], element)).ToArray();
    });

    private static string KeyOf(Cell item, Storage element) => Convert.ToHexString(new SortKey().Value(item, element).Bytes);

    private static HashSet<string?> ItemSet(Call call, int index) => [.. Items(call, index, call.Storage(2))];
}
