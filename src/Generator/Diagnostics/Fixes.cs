global using Fix = System.Collections.Immutable.ImmutableDictionary<string, string?>;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Builds the <see cref="FixData"/> of a diagnostic.</summary>
internal static class Fixes
{
    public static Fix AddSetter => Titled("Add a setter").Add(FixData.Setter, "");

    public static Fix Named(string name) => Fix.Empty.Add(FixData.Name, name);

    public static Fix Replace(string title, string code) => Titled(title).Add(FixData.Replacement, code);

    public static Fix AddAttribute(string title, string attribute) => Titled(title).Add(FixData.Attribute, attribute);

    public static Fix AddArgument(string title, string argument) => Titled(title).Add(FixData.Argument, argument);

    /// <summary>A serializer context is ordinary code, so it cannot call a private setter.</summary>
    public static Fix IncludeInJson(bool opensSetter)
    {
        var fix = AddAttribute("Add [JsonInclude]", "global::System.Text.Json.Serialization.JsonInclude");
        return opensSetter ? fix.Add(FixData.Setter, "internal") : fix;
    }

    public static Fix AddModels(IEnumerable<INamedTypeSymbol> models) =>
        Fix.Empty.Add(FixData.Lines, string.Join("\n", models.Select(model => model.NonNullable().FullName())));

    public static Fix? AddKey(ParsedTable table) =>
        IsFree(table, "Id") ? AddMembers("Add an Id key", table.Symbol, ["public int Id { get; set; }"]) : null;

    /// <summary>None of the properties is <c>required</c>, which would break the code that already creates the model.</summary>
    public static Fix? AddForeignKey(ParsedTable holder, IReadOnlyList<(string Name, TypeRef Type)> properties) =>
        properties.All(property => IsFree(holder, property.Name))
            ? AddMembers("Add the foreign key", holder.Symbol, properties.Select(property =>
                $"public {property.Type.Text} {Identifiers.Escape(property.Name)} {{ get; set; }}{Initializer(property.Type)}"))
            : null;

    public static Fix AddMembers(string title, INamedTypeSymbol type, IEnumerable<string> members) => Fix.Empty
        .Add(FixData.Title, title)
        .Add(FixData.Type, type.GetDocumentationCommentId())
        .Add(FixData.Lines, string.Join("\n", members));

    private static Fix Titled(string title) => Fix.Empty.Add(FixData.Title, title);

    private static string Initializer(TypeRef type) => type.IsValueType || type.IsNullable ? "" : type.Name == "string" ? " = \"\";" : " = null!;";

    private static bool IsFree(ParsedTable table, string name) =>
        Microsoft.CodeAnalysis.CSharp.SyntaxFacts.IsValidIdentifier(name) && name != table.Name && table.Symbol.AndBaseTypes().All(level => level.GetMembers(name).IsEmpty);
}
