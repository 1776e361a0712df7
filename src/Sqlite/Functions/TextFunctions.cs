using System.Text;

namespace OrmGen.Sqlite;

/// <summary>Case mapping beyond ASCII, and PostgreSQL's LIKE.</summary>
internal static class TextFunctions
{
    public static void AddTo(FunctionHost host)
    {
        host.Add("lower", 1, call => call.WriteText(Lower(Text(call))));
        host.Add("upper", 1, call => call.WriteText(Upper(Text(call))));
        host.Add("glob", 1, call => call.WriteText(Glob(Text(call))));
        host.Add("fit_text", 2, call => call.WriteText(
            TextType.CodePoints(Text(call)) <= call[1].Integer ? Text(call) : throw new OverflowException($"The text is longer than its column's {call[1].Integer} characters.")));
    }

    private static string Text(Call call) => call.Stored(0, ValueKind.Text, cell => cell.ToText());

    // .NET leaves these three letters alone so that they cannot turn into ASCII; PostgreSQL follows Unicode.
    private static string Lower(string text) => text.ToLowerInvariant().Replace('\u0130', 'i');

    private static string Upper(string text) => text.ToUpperInvariant().Replace('\u0131', 'I').Replace('\u017F', 'S');

    /// <summary>Rewrites a LIKE pattern for GLOB, which minds case and takes polynomial time.</summary>
    private static string Glob(string pattern)
    {
        var glob = new StringBuilder();
        for (var i = 0; i < pattern.Length; i++)
        {
            var isEscaped = pattern[i] == '\\';
            if (isEscaped && ++i == pattern.Length)
            {
                throw new FormatException("A LIKE pattern ends with an escape character.");
            }

            glob.Append(pattern[i] switch
            {
                '%' when !isEscaped => "*",
                '_' when !isEscaped => "?",
                '*' or '?' or '[' => $"[{pattern[i]}]",
                var literal => literal.ToString(),
            });
        }

        return glob.ToString();
    }
}
