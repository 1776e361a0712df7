using static OrmGen.Postgres.PostgresCatalog;

namespace OrmGen.Postgres;

/// <summary>Reads the indexes of some tables. Their options come from the server's own definition, so that none is overlooked.</summary>
internal static class PostgresIndexes
{
    public static async Task<ILookup<string, IndexDescription>> ReadAsync(SchemaConnection connection, string oids) => (await connection.QueryAsync(
        $"""
        SELECT c.relname::text, {ColumnList("indrelid", "indkey[0:indnkeyatts - 1]")}, indisunique::text, pg_get_expr(indpred, indrelid, true), amname::text, indoption::text,
               pg_get_indexdef(indexrelid, 0, true), CASE WHEN indisexclusion THEN pg_get_constraintdef(k.oid, true) END,
               CASE WHEN condeferred THEN 'DEFERRABLE INITIALLY DEFERRED' WHEN condeferrable THEN 'DEFERRABLE' END, indrelid::text
        FROM pg_index JOIN pg_class c ON c.oid = indexrelid JOIN pg_am m ON m.oid = c.relam
        LEFT JOIN pg_constraint k ON conindid = indexrelid AND conrelid = indrelid AND contype IN ('u', 'x')
        WHERE indrelid = {oids} AND indisvalid AND NOT indisprimary ORDER BY c.relname
        """).ConfigureAwait(false)).ToLookup(row => row[^1]!, Describe);

    private static IndexDescription Describe(string?[] row)
    {
        var (columns, definition) = (Items(row[1]), row[6]!);
        var pieces = SqlPiece.Split(definition);
        var terms = pieces.Find(piece => piece.IsGroup);
        var rest = pieces.SkipWhile(piece => piece != terms).Skip(1).TakeWhile(piece => !piece.Is("WHERE"));

        // The lowest bit of a column's options says that it is descending.
        string[] descending = [.. columns.Zip(row[5]!.Split(' ')).Where(part => part.Second is "1" or "3").Select(part => part.First).OfType<string>()];
        var isPlain = !columns.Contains(null) && IndexTerm.Parse(terms.Inside).TrueForAll(term => term is { OperatorClass: null, Nulls: null } && !SqlPiece.Split(term.Value).Exists(piece => piece.Is("COLLATE")));
        return new(row[0]!)
        {
            Columns = columns,
            Descending = descending,
            IsUnique = row[2] == "true",
            Where = row[3],
            Method = row[4]!,
            Sql = isPlain ? null : terms.Inside,
            IsExclusion = row[7] is not null,
            OtherOptions = row[7] is { } exclusion ? [exclusion] : [.. Options([.. rest]).Append(row[8]).OfType<string>()],
        };
    }

    /// <summary>Splits what follows the columns: INCLUDE (...), NULLS NOT DISTINCT and WITH (...).</summary>
    private static IEnumerable<string?> Options(List<SqlPiece> pieces)
    {
        var start = 0;
        foreach (var (i, piece) in pieces.Index().Where(part => part.Item.IsGroup || part.Item.Is("DISTINCT")))
        {
            yield return (pieces[start] with { End = piece.End }).Text;
            start = i + 1;
        }
    }
}
