namespace OrmGen.Postgres;

/// <summary>Cuts SQL into words in upper case, placeholders, operators and punctuation. Quoted text is just its opening quote.</summary>
internal static class SqlTokens
{
    private const string OperatorParts = "+-*/<>=~!@#%^&|`?:";

    public static List<string> Of(string sql)
    {
        List<string> tokens = [];
        for (var at = 0; at < sql.Length;)
        {
            var (length, token) = Next(sql.AsSpan(at));
            at += length;
            if (token is not null)
            {
                tokens.Add(token);
            }
        }

        return tokens;
    }

    /// <summary>Cuts a script at the semicolons that end statements, which those in the BEGIN ATOMIC body of a function do not.</summary>
    public static List<string> Statements(string sql)
    {
        List<string> statements = [];
        var (start, depth, blocks, last) = (0, 0, 0, ";");
        for (var at = 0; at < sql.Length;)
        {
            var (length, token) = Next(sql.AsSpan(at));
            at += length;
            depth += token switch { "(" => 1, ")" => -1, _ => 0 };
            blocks += token switch
            {
                "ATOMIC" when last == "BEGIN" && depth == 0 => 1,
                "CASE" or "END" when blocks > 0 && last is not ("." or "AS") => token == "CASE" ? 1 : -1,
                _ => 0,
            };
            if (token == ";" && depth + blocks == 0)
            {
                statements.AddRange(last == ";" ? [] : [sql[start..(at - 1)]]);
                start = at;
            }

            last = token ?? last;
        }

        return last == ";" && depth + blocks == 0 ? statements : [.. statements, sql[start..]];
    }

    public static bool IsWord(string token) => char.IsLetter(token[0]) || token[0] == '_';

    private static (int Length, string? Token) Next(ReadOnlySpan<char> text)
    {
        switch (text)
        {
            case ['-', '-', ..]: return (Through(text, "\n", 2), null);
            case ['/', '*', ..]: return (CommentLength(text), null);
            case ['"', ..]: return (Through(text, "\"", 1), "\"");
            case ['\'', ..]: return (Through(text, "'", 1), "'");
            case ['e' or 'E', '\'', ..]: return (EscapedLength(text), "'");
            case ['$', ..] when 1 + WordLength(text[1..]) is var end && text[end..] is ['$', ..] && !char.IsDigit(text[1]):
                return (Through(text, text[..(end + 1)], end + 1), "'");
            case [var first, ..] when char.IsWhiteSpace(first): return (1, null);
        }

        var length = OperatorParts.Contains(text[0]) ? OperatorLength(text)
            : text[0] == '$' ? 1 + WordLength(text[1..])
            : Math.Max(WordLength(text), 1);
        return (length, text[..length].ToString().ToUpperInvariant());
    }

    private static int Through(ReadOnlySpan<char> text, ReadOnlySpan<char> closer, int from) =>
        text[from..].IndexOf(closer) is >= 0 and var found ? from + found + closer.Length : text.Length;

    private static int WordLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && (char.IsLetterOrDigit(text[length]) || text[length] == '_'))
        {
            length++;
        }

        return length;
    }

    private static int OperatorLength(ReadOnlySpan<char> text)
    {
        var length = 1;
        while (length < text.Length && OperatorParts.Contains(text[length]) && text[length..] is not (['-', '-', ..] or ['/', '*', ..]))
        {
            length++;
        }

        return length;
    }

    private static int EscapedLength(ReadOnlySpan<char> text)
    {
        var at = 2;
        while (at < text.Length && (text[at] != '\'' || text[at..].StartsWith("''")))
        {
            at += text[at] is '\\' or '\'' ? 2 : 1;
        }

        return Math.Min(at + 1, text.Length);
    }

    // PostgreSQL's comments nest.
    private static int CommentLength(ReadOnlySpan<char> text)
    {
        var at = 2;
        for (var depth = 1; depth > 0 && at < text.Length;)
        {
            var change = text[at..] switch { ['/', '*', ..] => 1, ['*', '/', ..] => -1, _ => 0 };
            depth += change;
            at += change == 0 ? 1 : 2;
        }

        return at;
    }
}
