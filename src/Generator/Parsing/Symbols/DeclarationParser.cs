using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OrmGen.Generator.Parsing;

/// <summary>Checks that generated code can add to a type, and records how to declare it again.</summary>
internal static class DeclarationParser
{
    public static bool Check(INamedTypeSymbol type, string role, Problems problems, bool mayBePrivate = false)
    {
        if (Obstacle(type, mayBePrivate) is var (reason, advice))
        {
            problems.Add(Rules.UnusableType, type, type.Name, role, reason, advice);
            return false;
        }

        var isUsable = true;
        foreach (var part in type.AndContainers())
        {
            foreach (var reference in part.DeclaringSyntaxReferences)
            {
                if (reference.GetSyntax() is not TypeDeclarationSyntax { Identifier.IsMissing: false } syntax)
                {
                    return false;
                }

                if (!syntax.Modifiers.Any(SyntaxKind.PartialKeyword))
                {
                    problems.Add(Rules.NotPartial, syntax.Identifier.GetLocation(), type.Name, part.Name);
                    isUsable = false;
                }
            }
        }

        return isUsable;
    }

    public static DeclarationSpec Parse(INamedTypeSymbol type)
    {
        var space = NamespaceOf(type.ContainingNamespace);
        var containers = type.ContainingType.AndContainers().Reverse().ToList();
        var qualifier = "global::" + (space is null ? "" : space + ".") + string.Concat(containers.Select(part => Identifiers.Escape(part.Name) + "."));
        return new(
            space,
            [.. containers.Select(part => $"partial {Keyword(part)} {Identifiers.Escape(part.Name)}")],
            Keyword(type),
            type.Name,
            qualifier,
            type.AndContainers().All(part => part.DeclaredAccessibility == Accessibility.Public));
    }

    /// <summary>The members of this name that the user wrote, as opposed to those generated on an earlier pass.</summary>
    public static IEnumerable<ISymbol> UserMembers(this INamespaceOrTypeSymbol container, string name) =>
        container.GetMembers(name).Where(member => !GeneratedFiles.Declares(member));

    private static string? NamespaceOf(INamespaceSymbol space) => space.IsGlobalNamespace
        ? null
        : (NamespaceOf(space.ContainingNamespace) is { } outer ? outer + "." : "") + Identifiers.Escape(space.Name);

    private static (string Reason, string Advice)? Obstacle(INamedTypeSymbol type, bool mayBePrivate) => type switch
    {
        { IsStatic: true } => ("is static", "Remove the static modifier"),
        { IsAbstract: true } => ("is abstract", "Put the attribute on the classes that derive from it"),
        { IsRefLikeType: true } => ("is a ref struct", "Remove the ref modifier"),
        { IsGenericType: true } => ("is generic, or inside a generic type", "Put the attribute on a type without type parameters, which may derive from it"),
        _ when type.AndContainers().Any(part => part.IsFileLocal) => ("is local to its file", "Make it internal"),
        _ when !mayBePrivate && type.AndContainers().Any(IsHidden) => ("is private or protected, or inside such a type", "Make it internal or public"),
        _ => null,
    };

    private static bool IsHidden(INamedTypeSymbol type) =>
        type.DeclaredAccessibility is Accessibility.Private or Accessibility.Protected or Accessibility.ProtectedAndInternal;

    private static string Keyword(INamedTypeSymbol type) => type switch
    {
        { TypeKind: TypeKind.Interface } => "interface",
        { IsRecord: true } => type.IsValueType ? "record struct" : "record",
        _ => type.IsValueType ? "struct" : "class",
    };
}
