using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace OrmGen.Generator.Migrations;

/// <summary>
/// One line of a snapshot: a kind, then <c>key=value</c> pairs and bare flags. Each line stands alone, so that a merge may
/// keep lines in any order. The tool compiles this file too. Snapshots are in users' repositories, so a change to the
/// syntax or to the meaning of a key needs a new <see cref="Version"/>.
/// </summary>
internal sealed class SnapshotLine(string kind)
{
    public const string Extension = ".ormgen";
    public const string Header = "ormgen-snapshot ";
    public const string Adopted = "adopted";
    public const int Version = 1;

    private static readonly Regex Part = new(@"\G +(?<key>[a-z-]+)(=(?<value>""([^""\\]|\\[""\\]|\\u[0-9a-f]{4})*""|[^ ""]+))?", RegexOptions.ExplicitCapture);
    private static readonly Regex Escaped = new(@"\\(u....|.)");

    private readonly List<(string Key, string? Value)> _parts = [];

    public string Kind => kind;

    public int Number { get; private set; }

    public (string? Schema, string Name) Table => (this["schema"], this["table"]!);

    public string? this[string key] => All(key).FirstOrDefault();

    /// <exception cref="FormatException">The text is not a snapshot of this version. The message has no final full stop.</exception>
    public static List<SnapshotLine> ParseAll(string text)
    {
        var (lines, hasHeader) = (new List<SnapshotLine>(), false);
        var seen = new Dictionary<(string, (string?, string), string?, string?), SnapshotLine>();
        foreach (var (source, number) in text.Split('\n').Select((line, index) => (line.Trim(), index + 1)).Where(line => line.Item1 is [not '#', ..]))
        {
            if (source.StartsWith(Header, StringComparison.Ordinal))
            {
                hasHeader = source == Header + Version ? true : throw new FormatException($"It is in format {source.Remove(0, Header.Length)}, and this version of OrmGen knows only format {Version}. Upgrade OrmGen");
                continue;
            }

            var line = Parse(source, number);
            var key = (line.Kind, line.Table, line["column"], line["name"]);
            if (!seen.TryGetValue(key, out var earlier))
            {
                lines.Add(seen[key] = line);
            }
            else if (earlier.ToString() != line.ToString())
            {
                throw new FormatException($"Lines {earlier.Number} and {number} define the same {line.Kind} differently, as after a merge. Keep the one that the migrations lead to");
            }
        }

        return hasHeader ? lines : throw new FormatException($"It has no line \"{Header}{Version}\". Restore it from version control");
    }

    public bool Has(string key) => _parts.Exists(part => part.Key == key);

    public string[] All(string key) => [.. _parts.Where(part => part.Key == key).Select(part => part.Value!)];

    /// <summary>Adds the key once for each value that is not null.</summary>
    public SnapshotLine With(string key, params IEnumerable<string?> values)
    {
        _parts.AddRange(values.Where(value => value is not null).Select(value => (key, value)));
        return this;
    }

    public SnapshotLine Flag(string key, bool isSet = true)
    {
        _parts.AddRange(isSet ? [(key, null)] : []);
        return this;
    }

    public override string ToString() => kind + string.Concat(_parts.Select(part => part.Value is null ? $" {part.Key}" : $" {part.Key}={Quote(part.Value)}"));

    private static SnapshotLine Parse(string source, int number)
    {
        var line = new SnapshotLine(source.Split(' ')[0]) { Number = number };
        var end = line.Kind.Length;
        for (var match = Part.Match(source, end); match.Success; match = match.NextMatch())
        {
            line._parts.Add((match.Groups["key"].Value, match.Groups["value"] is { Success: true } value ? Unquote(value.Value) : null));
            end = match.Index + match.Length;
        }

        string[]? needed = line.Kind switch
        {
            "migration" or Adopted => ["name"],
            "table" => ["table"],
            "column" => ["table", "name", "type"],
            "index" => ["table", "name", line.Has("sql") ? "sql" : "on"],
            "member" => ["table", "column", "name"],
            "check" => ["table", "name", "condition"],
            "foreign-key" => ["table", "name", "on", "target", "to", "delete", "update"],
            _ => null,
        };
        return end == source.Length && needed?.All(key => line[key] is not null) == true
            ? line
            : throw new FormatException($"Line {number} is not a migration, table, column, member, index, check or foreign key. Resolve any merge conflict, or restore the file from version control");
    }

    private static string Quote(string value)
    {
        if (value.Length > 0 && value.All(letter => letter is > ' ' and < '\u007F' and not ('"' or '\\')))
        {
            return value;
        }

        var text = new StringBuilder("\"");
        foreach (var letter in value)
        {
            text.Append(letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{((int)letter).ToString("x4", CultureInfo.InvariantCulture)}" : letter.ToString());
        }

        return text.Append('"').ToString();
    }

    private static string Unquote(string value) => value[0] != '"' ? value : Escaped.Replace(
        value.Substring(1, value.Length - 2),
        match => match.Length == 2 ? match.Groups[1].Value : ((char)Convert.ToInt32(match.Value.Remove(0, 2), 16)).ToString());
}
