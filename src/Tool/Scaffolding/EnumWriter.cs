using static OrmGen.Tool.CSharp;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Writes the C# enum for a PostgreSQL one.</summary>
internal static class EnumWriter
{
    /// <summary>The member for each label, in their order. A label that C# can spell is its own name.</summary>
    public static OrderedDictionary<string, string> Members(string[] labels)
    {
        static bool CanSpell(string label) => IsIdentifier(label) && !label.Contains("__", StringComparison.Ordinal);
        var names = new NameScope();
        names.Reserve(labels.Where(CanSpell));
        return new(labels.Select(label => KeyValuePair.Create(label, CanSpell(label) ? Escape(label) : names.Take(Pascal(label, "Value")))));
    }

    public static IEnumerable<string> Lines(PropertyType type) =>
    [
        "[ByName]",
        $"public enum {type.Name}",
        "{",
        .. type.Members!.Select(member => member.Value == Escape(member.Key) ? $"    {member.Value}," : $"    [StoredName({Text(member.Key)})] {member.Value},"),
        "}",
    ];
}
