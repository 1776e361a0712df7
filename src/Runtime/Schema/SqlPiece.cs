namespace OrmGen.Internal;

/// <summary>A word, a symbol, something in quotes or a whole group in parentheses, in a fragment of SQL. The generator compiles this file too.</summary>
internal readonly record struct SqlPiece(string Source, int Start, int End)
{
    public string Text => Source.Substring(Start, End - Start);

    public bool IsGroup => Source[Start] == '(';

    public bool IsQuotedName => Source[Start] is '"' or '`';

    public bool IsWord => IsWordPart(Source[Start]) && IsWordPart(Source[End - 1]);

    /// <summary>What is between the parentheses or the quotes.</summary>
    public string Inside => Source.Substring(Start + 1, Math.Max(End - Start - 2, 0));

    public string Name => IsQuotedName ? Inside.Replace(new string(Source[Start], 2), new string(Source[Start], 1)) : Text;

    /// <summary>The pieces without white space and comments, each parenthesis by itself. A quote or comment that never closes gives one that ends past the text.</summary>
    public static IEnumerable<SqlPiece> Flat(string sql)
    {
        for (var at = 0; at < sql.Length;)
        {
            var end = EndOf(sql, at);
            if (end > sql.Length || !(char.IsWhiteSpace(sql[at]) || sql.AsSpan(at) is ['-', '-', ..] or ['/', '*', ..]))
            {
                yield return new(sql, at, end);
            }

            at = end;
        }
    }

    /// <summary>The pieces outside all parentheses, and the groups that those make.</summary>
    public static List<SqlPiece> Split(string sql)
    {
        List<SqlPiece> pieces = [];
        var depth = 0;
        foreach (var piece in Flat(sql))
        {
            var start = depth > 0 ? pieces[pieces.Count - 1].Start : piece.Start;
            if (depth > 0)
            {
                pieces.RemoveAt(pieces.Count - 1);
            }

            pieces.Add(new(sql, start, Math.Min(piece.End, sql.Length)));
            depth += piece.IsGroup ? 1 : piece.Is(")") ? -1 : 0;
        }

        return pieces;
    }

    public bool Is(string text) => End - Start == text.Length && string.Compare(Source, Start, text, 0, text.Length, StringComparison.OrdinalIgnoreCase) == 0;

    private static bool IsWordPart(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    private static int After(string sql, string closer, int from) => sql.IndexOf(closer, from, StringComparison.Ordinal) is >= 0 and var at ? at + closer.Length : sql.Length + 1;

    private static int EndOf(string sql, int at) => sql.AsSpan(at) switch
    {
        ['-', '-', ..] => sql.IndexOfAny(['\r', '\n'], at) is >= 0 and var end ? end : sql.Length,
        ['/', '*', ..] => After(sql, "*/", at + 2),
        ['e' or 'E', '\'', ..] => EndOfQuotes(sql, at + 1, hasEscapes: true),
        ['\'' or '"' or '`', ..] => EndOfQuotes(sql, at, hasEscapes: false),
        ['$', ..] when EndOfWord(sql, at + 1) is var end && end < sql.Length && sql[end] == '$' => After(sql, sql.Substring(at, end + 1 - at), end + 1),
        _ => Math.Max(EndOfWord(sql, at), at + 1),
    };

    private static int EndOfWord(string sql, int at)
    {
        while (at < sql.Length && IsWordPart(sql[at]))
        {
            at++;
        }

        return at;
    }

    private static int EndOfQuotes(string sql, int start, bool hasEscapes)
    {
        var (quote, at) = (sql[start], start + 1);
        while (at < sql.Length && (sql[at] != quote || (at + 1 < sql.Length && sql[at + 1] == quote)))
        {
            at += sql[at] == quote || (hasEscapes && sql[at] == '\\') ? 2 : 1;
        }

        return at + 1;
    }
}
