namespace OrmGen.Internal;

/// <summary>Follows raw SQL far enough to know where statements start, and whether it has stopped inside quotes or a comment.</summary>
internal sealed class SqlLexer
{
    private const string OperatorParts = "+-*/<>=~!@#%^&|?:";

    /// <summary>What ends the quotes or comment that the text is in.</summary>
    private string? _closer;
    private bool _backslashEscapes;
    private bool _isInStatement;

    public bool IsInCode => _closer is null;

    /// <summary>The word at the start, and after each semicolon, in upper case.</summary>
    public List<string> FirstWords { get; } = [];

    /// <summary>If given, takes each word and quoted name in upper case, each operator, and the first character of anything else.</summary>
    public List<string>? Tokens { get; init; }

    public static bool IsOperator(string token) => token is [var first, ..] && OperatorParts.Contains(first);

    public void Read(string text)
    {
        for (var i = 0; i < text.Length;)
        {
            i += _closer is null ? Open(text, i) : Close(text.AsSpan(i));
        }
    }

    private static bool IsWordPart(char c) => char.IsLetterOrDigit(c) || c == '_';

    /// <summary>The length of the word or operator at the start; 1 for anything else.</summary>
    private static int TokenLength(ReadOnlySpan<char> text)
    {
        var end = 1;
        while (end < text.Length && (IsWordPart(text[0]) ? IsWordPart(text[end]) : ContinuesOperator(text[0], text[end..])))
        {
            end++;
        }

        return end;
    }

    private static bool ContinuesOperator(char first, ReadOnlySpan<char> rest) =>
        OperatorParts.Contains(first) && OperatorParts.Contains(rest[0]) && !rest.StartsWith("--") && !rest.StartsWith("/*");

    private static string? DollarTag(ReadOnlySpan<char> text)
    {
        var end = 1;
        while (end < text.Length && IsWordPart(text[end]))
        {
            end++;
        }

        return end < text.Length && text[end] == '$' && !char.IsDigit(text[1]) ? text[..(end + 1)].ToString() : null;
    }

    private int Open(string text, int at)
    {
        var startsWord = at == 0 || !IsWordPart(text[at - 1]);
        _backslashEscapes = false;
        switch (text.AsSpan(at))
        {
            case ['e' or 'E', '\'', ..] when startsWord:
                (_closer, _backslashEscapes) = ("'", true);
                Tokens?.Add("'");
                return 2;
            case ['\'' or '"', ..]:
                _closer = text[at] == '"' ? "\"" : "'";
                Tokens?.Add(text[at] == '"' && text.IndexOf('"', at + 1) is > 0 and var end ? text[at..end].ToUpperInvariant() : "'");
                return 1;
            case ['-', '-', ..]:
                _closer = "\n";
                return 2;
            case ['/', '*', ..]:
                _closer = "*/";
                return 2;
            case ['$', ..] rest when startsWord && DollarTag(rest) is { } tag:
                _closer = tag;
                Tokens?.Add("'");
                return tag.Length;
            case [';', ..]:
                _isInStatement = false;
                Tokens?.Add(";");
                return 1;
            case [var first, ..] when char.IsWhiteSpace(first):
                return 1;

            default:
                var token = text.AsSpan(at, TokenLength(text.AsSpan(at)));
                if (!_isInStatement && char.IsLetter(token[0]))
                {
                    _isInStatement = true;
                    FirstWords.Add(token.ToString().ToUpperInvariant());
                }

                Tokens?.Add(token.ToString().ToUpperInvariant());
                return token.Length;
        }
    }

    private int Close(ReadOnlySpan<char> text)
    {
        if (_backslashEscapes && text is ['\\', _, ..] or ['\'', '\'', ..])
        {
            return 2;
        }

        if (!text.StartsWith(_closer))
        {
            return 1;
        }

        var length = _closer!.Length;
        _closer = null;
        return length;
    }
}
