namespace OrmGen.Sqlite;

/// <summary>A word, a quoted name or text, a symbol, or a whole group in parentheses, with its place in the SQL that it came from.</summary>
internal readonly record struct SqlToken(string Source, int Start, int End)
{
    public string Text => Source[Start..End];

    public bool IsGroup => Source[Start] == '(';

    public bool IsString => Source[Start] == '\'';

    /// <summary>What is between the parentheses of a group.</summary>
    public string Inside => Source[(Start + 1)..(End - 1)];

    /// <summary>The name or text without its quotes.</summary>
    public string Name => Source[Start] switch
    {
        '[' => Inside,
        '"' or '`' or '\'' => Inside.Replace(new string(Source[Start], 2), new string(Source[Start], 1)),
        _ => Text,
    };

    /// <summary>Splits SQL that SQLite has accepted, leaving out white space and comments.</summary>
    public static List<SqlToken> Split(string sql)
    {
        List<SqlToken> tokens = [];
        for (var at = SkipBlanks(sql, 0); at < sql.Length; at = SkipBlanks(sql, tokens[^1].End))
        {
            tokens.Add(new(sql, at, EndOf(sql, at)));
        }

        return tokens;
    }

    /// <summary>The SQL from the first token to the last, as it was written.</summary>
    public static string Join(List<SqlToken> tokens) => tokens.Count == 0 ? "" : tokens[0].Source[tokens[0].Start..tokens[^1].End];

    /// <summary>Whether any of the tokens, at any depth, is this name rather than a text or a function.</summary>
    public static bool Mention(List<SqlToken> tokens, string name) => tokens.Where((token, i) => token.IsGroup
        ? Mention(Split(token.Inside), name)
        : !token.IsString && token.Names(name) && !(i + 1 < tokens.Count && tokens[i + 1].IsGroup)).Any();

    /// <summary>The items of a group, which commas separate.</summary>
    public List<List<SqlToken>> Items()
    {
        List<List<SqlToken>> items = [[]];
        foreach (var token in Split(Inside))
        {
            if (token.Is(","))
            {
                items.Add([]);
            }
            else
            {
                items[^1].Add(token);
            }
        }

        return items;
    }

    /// <summary>The comments between the last token of an item and the next item, as one block comment.</summary>
    public string CommentsAfter()
    {
        var comma = SkipBlanks(Source, End);
        var between = Source[End..comma] + (comma < Source.Length ? Source[(comma + 1)..SkipBlanks(Source, comma + 1)] : "");
        var words = between.Replace("/*", " ").Replace("*/", " ").Split('\n').Select(line => line.Trim().TrimStart('-').Trim()).Where(line => line.Length > 0).ToList();
        return words.Count == 0 ? "" : $"/* {string.Join(' ', words)} */";
    }

    public bool Is(string keyword) => Source.AsSpan(Start, End - Start).Equals(keyword, StringComparison.OrdinalIgnoreCase);

    public bool Names(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static bool IsWordPart(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '$' or > '\u007F';

    private static int After(string sql, string closer, int from) => sql.IndexOf(closer, from, StringComparison.Ordinal) is >= 0 and var at ? at + closer.Length : sql.Length;

    private static int SkipBlanks(string sql, int at)
    {
        while (true)
        {
            switch (sql.AsSpan(at))
            {
                case [' ' or '\t' or '\r' or '\n' or '\f', ..]: at++; break;
                case ['-', '-', ..]: at = After(sql, "\n", at); break;
                case ['/', '*', ..]: at = After(sql, "*/", at + 2); break;
                default: return at;
            }
        }
    }

    private static int EndOf(string sql, int start)
    {
        var (first, at) = (sql[start], start + 1);
        switch (first)
        {
            case '[':
                return After(sql, "]", at);
            case '\'' or '"' or '`':
                // A doubled quote reads as two quoted parts in a row.
                at = After(sql, first.ToString(), at);
                while (at < sql.Length && sql[at] == first)
                {
                    at = After(sql, first.ToString(), at + 1);
                }

                return at;
            case '(':
                while ((at = SkipBlanks(sql, at)) < sql.Length && sql[at] != ')')
                {
                    at = EndOf(sql, at);
                }

                return Math.Min(at + 1, sql.Length);
            default:
                while (IsWordPart(first) && at < sql.Length && IsWordPart(sql[at]))
                {
                    at++;
                }

                return at;
        }
    }
}
