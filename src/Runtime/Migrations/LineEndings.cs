using System.Text;

namespace OrmGen.Internal;

/// <summary>The engines store the text of functions, views and triggers, which must not depend on how the source was checked out. Data stays as it is written.</summary>
internal static class LineEndings
{
    private static readonly string[] RowWords = ["INSERT", "UPDATE", "DELETE", "MERGE", "REPLACE", "WITH", "SELECT", "CALL"];
    private static readonly string[] SchemaWords = ["CREATE", "ALTER", "COMMENT", "EXECUTE"];

    public static string OfStep(string sql) => sql.Contains('\r') ? Rewrite(sql, isBlock: false) : sql;

    private static string Rewrite(string sql, bool isBlock)
    {
        var (text, at) = (new StringBuilder(), 0);
        foreach (var statement in Statements(sql))
        {
            if (statement[0].Is("DO") && statement.FindIndex(piece => piece.Text.StartsWith('$')) is > 0 and var place)
            {
                var body = statement[place];
                var start = body.Start + body.Text.IndexOf('$', 1) + 1;
                text.Append(WithLineFeeds(sql[at..start])).Append(Rewrite(sql[start..body.End], isBlock: true));
                at = body.End;
            }
            else if (isBlock ? !statement.Exists(piece => Array.Exists(SchemaWords, piece.Is)) : WritesRows(statement))
            {
                text.Append(WithLineFeeds(sql[at..statement[0].Start])).Append(sql[statement[0].Start..statement[^1].End]);
                at = statement[^1].End;
            }
        }

        return text.Append(WithLineFeeds(sql[at..])).ToString();
    }

    private static bool WritesRows(List<SqlPiece> statement) => Array.Exists(RowWords, statement[0].Is)
        || (statement[0].Is("CREATE") && statement.Take(3).Any(piece => piece.Is("TABLE")) && statement.Exists(piece => piece.Is("AS")));

    /// <summary>The statements in the body of a trigger or a function are part of the one that creates it.</summary>
    private static IEnumerable<List<SqlPiece>> Statements(string sql)
    {
        var pieces = SqlPiece.Split(sql);
        var (start, isInBody) = (0, false);
        for (var at = 0; at < pieces.Count; at++)
        {
            if (at > start && pieces[start].Is("CREATE"))
            {
                var opens = pieces[at - 1].Is("BEGIN") && (pieces[at].Is("ATOMIC") || Array.Exists(RowWords, pieces[at].Is));
                var closes = pieces[at].Is("END") && (pieces[at - 1].Is(";") || pieces[at - 1].Is("ATOMIC"));
                isInBody = (isInBody || opens) && !closes;
            }

            if ((pieces[at].Is(";") && !isInBody) || at == pieces.Count - 1)
            {
                yield return pieces[start..(at + 1)];
                start = at + 1;
            }
        }
    }

    /// <summary>A literal that is just a line break is meant as it is.</summary>
    private static string WithLineFeeds(string sql) => string.Join("'\r\n'", sql.Split("'\r\n'").Select(part => part.Replace("\r\n", "\n", StringComparison.Ordinal)));
}
