namespace OrmGen.Sqlite;

internal enum StatementKind
{
    /// <summary>There is only white space, semicolons and comments.</summary>
    None,

    /// <summary>It reads or writes rows, and does nothing else.</summary>
    Plain,
    Pragma,
    Attachment,
    TransactionControl,
    Vacuum,
    Other,
}

/// <summary>What the first words of a statement say. They are read before it is prepared, since SQLite carries out many pragmas right then.</summary>
internal readonly record struct StatementHead(StatementKind Kind, string? Pragma = null, string? Argument = null, bool NamesSchema = false)
{
    public bool CreatesTemporary { get; private init; }

    /// <summary>Whether it turns foreign keys on or off; null if it does neither.</summary>
    public bool? ForeignKeys => this is { Pragma: "FOREIGN_KEYS", Argument: { } value }
        ? value is "ON" or "YES" or "TRUE" || (int.TryParse(value, out var number) && number != 0)
        : null;

    /// <summary>Names and arguments are in upper case.</summary>
    public static StatementHead Of(ReadOnlySpan<char> text)
    {
        while ((text = SkipBlanks(text)).StartsWith(';'))
        {
            text = text[1..];
        }

        return text.IsEmpty ? default : Take(ref text) switch
        {
            "SELECT" or "VALUES" or "WITH" or "INSERT" or "REPLACE" or "UPDATE" or "DELETE" => new(StatementKind.Plain),
            "BEGIN" or "COMMIT" or "END" or "ROLLBACK" or "SAVEPOINT" or "RELEASE" => new(StatementKind.TransactionControl),
            "ATTACH" or "DETACH" => new(StatementKind.Attachment),
            "VACUUM" => new(StatementKind.Vacuum),
            "CREATE" => new(StatementKind.Other) { CreatesTemporary = IsTemporary(text) },
            "PRAGMA" => OfPragma(text),
            "EXPLAIN" when Take(ref text) == "PRAGMA" => OfPragma(text),
            _ => new(StatementKind.Other),
        };
    }

    /// <summary>Whether what follows CREATE has the word TEMP, or a name in that schema.</summary>
    private static bool IsTemporary(ReadOnlySpan<char> text)
    {
        var word = Take(ref text);
        if (word is "TEMP" or "TEMPORARY")
        {
            return true;
        }

        while (word is "VIRTUAL" or "TABLE" or "VIEW" or "TRIGGER" or "IF" or "NOT" or "EXISTS")
        {
            word = Take(ref text);
        }

        return word == "TEMP" && Take(ref text) == ".";
    }

    private static StatementHead OfPragma(ReadOnlySpan<char> text)
    {
        var (name, next) = (Take(ref text), Take(ref text));
        var namesSchema = next == ".";
        if (namesSchema)
        {
            (name, next) = (Take(ref text), Take(ref text));
        }

        var argument = next is "=" or "(" ? Take(ref text) : null;
        return new(StatementKind.Pragma, name, argument is "=" or "+" ? Take(ref text) : argument, namesSchema);
    }

    /// <summary>Takes a word, what is between quotes, or one other character.</summary>
    private static string Take(ref ReadOnlySpan<char> text)
    {
        text = SkipBlanks(text);
        var (start, end) = (0, 0);
        if (text is ['"' or '\'' or '`' or '[', .. var quoted] && quoted.IndexOf(text[0] == '[' ? ']' : text[0]) is >= 0 and var length)
        {
            (start, end) = (1, length + 1);
        }

        while (start == 0 && end < text.Length && (end == 0 || (IsWordPart(text[0]) && IsWordPart(text[end]))))
        {
            end++;
        }

        var token = text[start..end].ToString().ToUpperInvariant();
        text = text[(end + start)..];
        return token;
    }

    private static bool IsWordPart(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    private static ReadOnlySpan<char> SkipBlanks(ReadOnlySpan<char> text)
    {
        while ((text = text.TrimStart(" \t\r\n\f\uFEFF")) is ['-', '-', ..] or ['/', '*', ..])
        {
            var closer = text[0] == '-' ? "\n" : "*/";
            text = text[2..].IndexOf(closer) is >= 0 and var end ? text[(2 + end + closer.Length)..] : default;
        }

        return text;
    }
}
