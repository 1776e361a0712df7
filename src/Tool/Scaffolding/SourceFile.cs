using System.Text.RegularExpressions;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Puts a declaration into a file, with the usings that it needs whatever the project's settings.</summary>
internal static partial class SourceFile
{
    private static readonly (string Namespace, string[] Names)[] Usings =
    [
        ("System", ["DateTime", "DateTimeOffset", "DateOnly", "TimeOnly", "TimeSpan", "TimeZoneInfo", "Guid"]),
        ("System.Collections.Generic", ["List", "Dictionary"]),
        ("System.ComponentModel.DataAnnotations", ["Key", "StringLength"]),
        ("System.ComponentModel.DataAnnotations.Schema", ["Table", "Column", "DatabaseGenerated"]),
        ("System.Net", ["IPAddress", "IPNetwork"]),
        ("System.Text.Json.Nodes", ["JsonNode"]),
    ];

    public static bool IsAttribute(string name) => Usings.Any(entry => entry.Names.Contains(name)) || typeof(ModelAttribute).Assembly.GetType($"OrmGen.{name}Attribute") is not null;

    /// <summary>Windows keeps some names for devices, whatever follows the dot.</summary>
    public static string NameFor(string type) => Device().IsMatch(type) ? $"_{type}.cs" : $"{type}.cs";

    public static string Of(string space, IEnumerable<string> lines)
    {
        var body = string.Join('\n', lines);
        var words = Word().Matches(body).Select(match => match.Value).ToHashSet();
        var usings = Usings.Where(entry => words.Overlaps(entry.Names)).Select(entry => entry.Namespace).Append("OrmGen");

        // Nullability decides the schema, so it cannot be left to the project.
        return $"#nullable enable\n\n{string.Concat(usings.Select(name => $"using {name};\n"))}\nnamespace {space};\n\n{body}\n";
    }

    [GeneratedRegex("^(con|prn|aux|nul|(com|lpt)[0-9¹²³])$", RegexOptions.IgnoreCase)]
    private static partial Regex Device();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
