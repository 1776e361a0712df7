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
        var words = SqlWords.Split(definition);
        var open = words.FindIndex(word => word.Text == "(");
        var close = SqlWords.Closer(words, open);
        var where = words.FindIndex(close, word => word.Text == "WHERE");

        // The lowest bit of a column's options says that it is descending.
        string[] descending = [.. columns.Zip(row[5]!.Split(' ')).Where(part => part.Second is "1" or "3").Select(part => part.First).OfType<string>()];
        var isPlain = !columns.Contains(null) && words[(open + 1)..close].Count(word => word.Text is not ("," or "DESC")) == columns.Length;
        return new(row[0]!)
        {
            Columns = columns,
            Descending = descending,
            IsUnique = row[2] == "true",
            Where = row[3],
            Method = row[4]!,
            Sql = isPlain ? null : definition[words[open].End..words[close].Start],
            IsExclusion = row[7] is not null,
            OtherOptions = row[7] is { } exclusion ? [exclusion] : [.. Options(definition, words[(close + 1)..(where < 0 ? words.Count : where)]).Append(row[8]).OfType<string>()],
        };
    }

    /// <summary>Splits what follows the columns: INCLUDE (...), NULLS NOT DISTINCT and WITH (...).</summary>
    private static IEnumerable<string?> Options(string definition, List<SqlWord> words)
    {
        var start = 0;
        foreach (var (i, word) in words.Index().Where(part => part.Item.Text is ")" or "DISTINCT"))
        {
            yield return definition[words[start].Start..word.End];
            start = i + 1;
        }
    }
}
