using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using OrmGen.Generator.Emit;

namespace OrmGen.Generator.Parsing;

/// <summary>Lets <c>[Check]</c> keep meaning an application's own attribute, where <c>using OrmGen;</c> would make it ambiguous.</summary>
internal static class OwnCheckAttribute
{
    private const string LongName = "CheckAttribute";

    private static readonly ConditionalWeakTable<Compilation, Compilation> Aliased = new();

    public static bool IsCandidate(SyntaxNode node) =>
        node is IdentifierNameSyntax { Identifier.ValueText: "Check", Parent: AttributeSyntax } or IdentifierNameSyntax { Identifier.ValueText: LongName, Parent: not QualifiedNameSyntax };

    /// <summary>What an alias must give the long name for this use to mean what it does without OrmGen; null if it needs none.</summary>
    public static string? AliasTarget(SyntaxNode name, SemanticModel model)
    {
        List<INamedTypeSymbol> Visible(string text) => [.. model.LookupNamespacesAndTypes(name.SpanStart, name: text).OfType<INamedTypeSymbol>().Where(type => type.Arity == 0)];

        var others = Visible(LongName);
        if (others.RemoveAll(type => type.Is(AttributeNames.Check)) == 0)
        {
            return null;
        }

        // An attribute class without the suffix wins once the long name is no attribute.
        return others is [var own] ? own.FullName()
            : name is IdentifierNameSyntax { Identifier.ValueText: "Check" } && Visible("Check").Exists(type => type.DerivesFrom("System.Attribute")) ? "global::System.Object"
            : null;
    }

    /// <summary>Parses a model as the compiler will see it. A generator is not shown its own alias, and would miss a validator of that name.</summary>
    public static ModelSpec? ParseModel(INamedTypeSymbol type, Catalog catalog)
    {
        var compilation = catalog.Compilation;
        var name = type.AndBaseTypes().SelectMany(level => level.GetMembers().OfType<IPropertySymbol>().Prepend<ISymbol>(level)).SelectMany(symbol => symbol.GetAttributes())
            .Where(attribute => attribute.AttributeClass is { TypeKind: TypeKind.Error })
            .Select(attribute => (attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax)?.Name)
            .FirstOrDefault(name => name is not null && IsCandidate(name) && compilation.ContainsSyntaxTree(name.SyntaxTree));
        if (name is null || AliasTarget(name, compilation.GetSemanticModel(name.SyntaxTree)) is not { } target)
        {
            return catalog.Model(type).Value;
        }

        var aliased = Aliased.GetValue(compilation, key => key.AddSyntaxTrees(CSharpSyntaxTree.ParseText(AliasesEmitter.EmitCheck(target), (CSharpParseOptions)name.SyntaxTree.Options)));
        var declaration = type.DeclaringSyntaxReferences[0].GetSyntax();
        return Catalog.Of(aliased).Model((INamedTypeSymbol)aliased.GetSemanticModel(declaration.SyntaxTree).GetDeclaredSymbol(declaration)!).Value;
    }
}
