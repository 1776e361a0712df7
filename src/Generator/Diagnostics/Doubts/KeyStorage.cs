using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Compares how a foreign key and the key that it refers to are stored. Lengths and precisions do not keep equal values apart.</summary>
internal static class KeyStorage
{
    private static readonly string[] Settings = [AttributeNames.Converter, AttributeNames.StoredAs, AttributeNames.ByName];

    public static void Compare(ParsedColumn key, ParsedColumn referenced, Property association, AttributeData attribute, Doubts doubts)
    {
        var (ours, theirs) = (Describe(key), Describe(referenced));
        if (ours == theirs)
        {
            return;
        }

        var missing = string.Join(", ", SettingsOf(referenced).Select(setting => setting.ApplicationSyntaxReference?.GetSyntax().ToString()).OfType<string>());
        var fix = missing.Length == 0 || SettingsOf(key).Any() ? null : Fixes.AddAttribute($"Add [{missing}] to {key.Property.Name}", missing);
        doubts.Report(
            Rules.KeyStoredDifferently, doubts.PlaceOf(attribute), fix, doubts.PlaceOf(key.Property.Symbol),
            key.Property.Description, ours, referenced.Property.Description, theirs, association.Description);
    }

    private static IEnumerable<AttributeData> SettingsOf(ParsedColumn column) => column.Property.Attributes.Where(attribute => Array.Exists(Settings, attribute.Is));

    private static string Describe(ParsedColumn column)
    {
        var stored = column.Value.Converter is null ? column.Value : column.Value.Inner!;
        var format = column.Property.Attributes.Find(AttributeNames.StoredAs).Argument().EnumMember();
        var isUsual = format is null or "Default" || (format == "DateTimeWithOffset" && stored.Symbol.Name == "DateTimeOffset");
        string?[] parts =
        [
            column.Value.Converter is { } converter ? $"through {converter.ToDisplayString()}" : null,
            isUsual ? null : $"as {format}",
            stored is { Symbol.TypeKind: TypeKind.Enum, SqlName: "text" } ? "by name" : null,
            stored.SqlName == "timestamp" ? "as wall-clock time" : null,
            string.Equals(column.Spec.TypeName?.Trim(), "citext", StringComparison.OrdinalIgnoreCase) ? "as citext" : null,
        ];
        return Array.TrueForAll(parts, part => part is null) ? "plainly" : string.Join(" ", parts.OfType<string>());
    }
}
