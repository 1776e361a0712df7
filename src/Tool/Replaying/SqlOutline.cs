using System.Text.RegularExpressions;

namespace OrmGen.Tool.Replaying;

/// <summary>The words of one statement in a Sql step, which tell roughly what it may change. Those in quotes count too, since code may run them.</summary>
internal sealed partial class SqlOutline(string text)
{
    public bool ShapesTables => TableCommand().IsMatch(text);

    public bool ChangesUnplacedIndex => IndexCommand().IsMatch(text);

    /// <summary>Whether it may take columns away without naming them.</summary>
    public bool RemovesTable => TableRemoval().IsMatch(text);

    public static List<SqlOutline> Of(string sql) => [.. sql.Split(';').Select(statement => new SqlOutline(statement))];

    public bool Names(string name) => text.Contains(name, StringComparison.OrdinalIgnoreCase) && Regex.IsMatch(text, $@"(?<!\w){Regex.Escape(name)}(?!\w)", RegexOptions.IgnoreCase);

    [GeneratedRegex(@"\b(create|alter|drop)\s+(\w+\s+){0,3}(table|index|view)\b", RegexOptions.IgnoreCase)]
    private static partial Regex TableCommand();

    [GeneratedRegex(@"\b(alter\s+index\b[\s\S]*\brename|drop\s+index)\b", RegexOptions.IgnoreCase)]
    private static partial Regex IndexCommand();

    [GeneratedRegex(@"\b(drop\s+table|rename\s+to|set\s+schema)\b", RegexOptions.IgnoreCase)]
    private static partial Regex TableRemoval();
}
