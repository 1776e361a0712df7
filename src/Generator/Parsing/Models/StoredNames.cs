using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace OrmGen.Generator.Parsing;

/// <summary>What a model is called in the database, and how its columns are spelled.</summary>
internal sealed record StoredNames(Naming Naming, string Plural, string? Schema, string Table)
{
    /// <summary>PostgreSQL cuts a longer name short, after which two names can collide.</summary>
    private const int MaxBytes = 63;

    public static StoredNames Parse(INamedTypeSymbol type, Problems problems)
    {
        var model = type.Find(AttributeNames.Model)!;
        var chosen = model.Argument("Naming") ?? type.ContainingAssembly.Find(AttributeNames.ModelDefaults).Argument("Naming");
        var naming = (Naming)(chosen.Scalar() as int? ?? 0);

        var plural = model.Argument("Plural").Text();
        if (plural is not null && !SyntaxFacts.IsValidIdentifier(plural))
        {
            problems.Add(Rules.InvalidAttributeValue, model, "Model", type.Name, "Plural names a property, so make it a C# identifier, and name the table with [Table]");
            plural = null;
        }

        plural ??= Plurals.Of(type.Name);
        var attribute = type.Find(AttributeNames.Table);
        var names = new StoredNames(naming, plural, attribute.Argument("Schema").Text(), attribute.Argument().Text() ?? naming.Apply(plural));
        if (!Fits(names.Table))
        {
            problems.Add(Rules.InvalidStoredName, attribute ?? model, "table", names.Table, type.Name, "[Table]");
        }

        if (names.Schema is { } schema && !Fits(schema))
        {
            problems.Add(Rules.InvalidStoredName, attribute!, "schema", schema, type.Name, "[Table]");
        }

        return names;
    }

    public static bool Fits(string name) => name.Length > 0 && Encoding.UTF8.GetByteCount(name) <= MaxBytes && name.IndexOf('\0') < 0;
}
