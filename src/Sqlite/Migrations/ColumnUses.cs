namespace OrmGen.Sqlite;

/// <summary>Finds where SQL computes with a column or compares it, and so depends on how its values are stored.</summary>
internal static class ColumnUses
{
    private static readonly string[] BeforeItem = [",", "SELECT", "DISTINCT", "OF"];
    private static readonly string[] AfterItem = [",", "FROM", "ON", ";"];
    private static readonly string[] BeforeList = ["VALUES", ",", "AS"];

    /// <summary>Each such use in order, with the table's name if that is written before it.</summary>
    /// <param name="sql">The SQL.</param>
    /// <param name="column">The column.</param>
    /// <param name="isList">Whether a column that stands alone between commas is only listed, and is not an argument or a value that matters.</param>
    public static List<(int Start, int End)> In(string sql, string column, bool isList)
    {
        List<(int Start, int End)> uses = [];
        var tokens = SqlToken.Split(sql);
        for (var at = 0; at < tokens.Count; at++)
        {
            var token = tokens[at];
            bool Is(int place, params string[] words) => place >= 0 && place < tokens.Count && Array.Exists(words, tokens[place].Is);

            isList = !Is(at, "ORDER") && (isList || Is(at, "SELECT", ";"));
            if (token.IsGroup)
            {
                var holdsList = (isList && Is(at - 1, BeforeList)) || Is(at - 2, "INTO", "VIEW");
                var isCast = Is(at - 1, "CAST") && SqlToken.Split(token.Inside) is [_, _, var type] && (type.Is("NUMERIC") || type.Is("REAL"));
                uses.AddRange(isCast ? [] : In(token.Inside, column, holdsList).Select(use => (use.Start + token.Start + 1, use.End + token.Start + 1)));
            }
            else if (!token.IsString && token.Names(column) && !Is(at + 1, ".") && !(at + 1 < tokens.Count && tokens[at + 1].IsGroup))
            {
                var first = Is(at - 1, ".") ? at - 2 : at;
                var isListed = isList && (first == 0 || Is(first - 1, BeforeItem)) && (at + 1 == tokens.Count || Is(at + 1, AfterItem));
                var isNullTest = Is(at + 1, "ISNULL", "NOTNULL") || (Is(at + 1, "IS") && Is(Is(at + 2, "NOT") ? at + 3 : at + 2, "NULL"));
                var isName = Is(first - 1, "AS", "COLLATE") || (isList && Is(first - 1, "SET", ",") && Is(at + 1, "=") && first == at && tokens[..at].Exists(earlier => earlier.Is("SET")));
                uses.AddRange(isListed || isNullTest || isName ? [] : [(tokens[first].Start, token.End)]);
            }
        }

        return uses;
    }

    /// <summary>The SQL as it was before <see cref="AsNumbers"/>, which is how a model still writes it.</summary>
    public static string WithoutCasts(string sql)
    {
        var tokens = SqlToken.Split(sql);
        for (var at = tokens.Count - 1; at >= 0; at--)
        {
            if (tokens[at] is { IsGroup: true } group)
            {
                var isCast = at > 0 && tokens[at - 1].Text == "CAST" && SqlToken.Split(group.Inside) is [{ IsGroup: false, IsString: false }, { Text: "AS" }, { Text: "NUMERIC" }];
                sql = isCast ? sql[..tokens[at - 1].Start] + SqlToken.Split(group.Inside)[0].Text + sql[group.End..] : $"{sql[..group.Start]}({WithoutCasts(group.Inside)}){sql[group.End..]}";
            }
        }

        return sql;
    }

    /// <summary>The SQL with each such use read as a number.</summary>
    public static string AsNumbers(string sql, string column, bool isList) =>
        Enumerable.Reverse(In(sql, column, isList)).Aggregate(sql, (text, use) => $"{text[..use.Start]}CAST({text[use.Start..use.End]} AS NUMERIC){text[use.End..]}");
}
