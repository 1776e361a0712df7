namespace OrmGen.Internal;

/// <summary>Matches objects to rows as the database does, whose text keys may ignore case or follow any other collation.</summary>
internal static class KeyMatches
{
    /// <summary>
    /// Which values of the objects' <paramref name="from"/> properties the rows have in <paramref name="columns"/>. Where
    /// an object and its row spell a value differently, both spellings are given.
    /// </summary>
    public static async Task<HashSet<object?[]>> FindAsync(
        Database database, Clause rows, ColumnMapping[] columns, ColumnMapping[] from, object[] instances, CancellationToken cancellationToken)
    {
        var found = new HashSet<object?[]>(CapturingWriter.Comparer);
        var pending = new Stack<object[]>(Links.Batches(columns, instances));
        while (pending.TryPop(out var some))
        {
            var values = await rows.WhereAmong(columns, from, some).ReadAsync(database, Purpose.Rows, columns, cancellationToken).ConfigureAwait(false);
            found.UnionWith(values.Select(columns.StoredForms));
            if (values is [] || !HasText(columns))
            {
                continue;
            }

            if (some is [var only])
            {
                found.Add(from.StoredFormsIn(only));
                continue;
            }

            // Asking again for the rest usually finds nothing. If it does, halving shows whose rows those are.
            var rest = Array.FindAll(some, instance => !found.Contains(from.StoredFormsIn(instance)));
            foreach (var part in rest.Chunk(rest.Length < some.Length ? some.Length : (some.Length + 1) / 2))
            {
                pending.Push(part);
            }
        }

        return found;
    }

    /// <summary>Both spellings of each key that is among the <paramref name="current"/> rows and the targets, but not letter for letter.</summary>
    public static async Task<HashSet<object?[]>> RespelledAsync(
        Database database, Clause rows, ColumnMapping[] columns, List<object> current, ColumnMapping[] from, object[] targets, CancellationToken cancellationToken)
    {
        object[] missing = HasText(columns) && current.Count > 0
            ? [.. targets.ExceptBy(current.Select(columns.StoredFormsIn), from.StoredFormsIn, CapturingWriter.Comparer)]
            : [];
        return await FindAsync(database, rows, columns, from, missing, cancellationToken).ConfigureAwait(false);
    }

    private static bool HasText(ColumnMapping[] columns) => Array.Exists(columns, column => column.Storage.Kind == ValueKind.Text);
}
