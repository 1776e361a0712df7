namespace OrmGen.Internal;

/// <summary>A word, a number, a quoted name or text, or one symbol, with its place in the SQL that it came from.</summary>
internal readonly record struct SqlWord(string Text, int Start)
{
    public int End => Start + Text.Length;
}

/// <summary>Splits the SQL of a check, an index or a default, on either engine.</summary>
internal static class SqlWords
{
    /// <summary>Leaves out white space and comments.</summary>
    public static List<SqlWord> Split(string sql)
    {
        List<SqlWord> words = [];
        for (var at = 0; at < sql.Length;)
        {
            var end = EndOf(sql, at);
            if (!char.IsWhiteSpace(sql[at]) && sql.AsSpan(at) is not (['-', '-', ..] or ['/', '*', ..]))
            {
                words.Add(new(sql[at..end], at));
            }

            at = end;
        }

        return words;
    }

    /// <summary>The place of the parenthesis that closes the one at <paramref name="open"/>, or else of the last word.</summary>
    public static int Closer(List<SqlWord> words, int open)
    {
        var (at, depth) = (open, 1);
        while (depth > 0 && at < words.Count - 1)
        {
            depth += words[++at].Text switch { "(" => 1, ")" => -1, _ => 0 };
        }

        return at;
    }

    private static int EndOf(string sql, int start)
    {
        int After(string closer, int from) => sql.IndexOf(closer, from, StringComparison.Ordinal) is >= 0 and var found ? found + closer.Length : sql.Length;
        static bool IsWordPart(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '$' or > '\u007F';

        var (first, at) = (sql[start], start + 1);
        switch (sql.AsSpan(start))
        {
            case ['-', '-', ..]: return After("\n", at);
            case ['/', '*', ..]: return After("*/", at + 1);
            case [':', ':', ..] or ['<', '>' or '=', ..] or ['>' or '!' or '=', '=', ..]: return at + 1;
            case ['\'' or '"' or '`', ..]:
                // A doubled quote reads as two quoted parts in a row.
                at = After(first.ToString(), at);
                return at < sql.Length && sql[at] == first ? EndOf(sql, at) : at;
        }

        while (IsWordPart(first) && at < sql.Length && (IsWordPart(sql[at]) || (sql[at] == '.' && char.IsAsciiDigit(first))))
        {
            at++;
        }

        return at;
    }
}
