using Microsoft.CodeAnalysis.CSharp;

namespace OrmGen.Generator.Names;

/// <summary>Spells names and text as C#.</summary>
internal static class Identifiers
{
    public static string Escape(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static string Literal(string? text) => text is null ? "null" : SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Literals(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Literal))}]";

    /// <summary>A distinct local or parameter name for each member, none of them <paramref name="reserved"/>.</summary>
    public static Dictionary<string, string> Locals(IEnumerable<string> members, params string[] reserved)
    {
        var taken = new HashSet<string>(reserved);
        var locals = new Dictionary<string, string>();
        foreach (var member in members)
        {
            var name = NamingRules.CamelCase(member);
            while (!taken.Add(name))
            {
                name += "Value";
            }

            locals[member] = Escape(name);
        }

        return locals;
    }
}
