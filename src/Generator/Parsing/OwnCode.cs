using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OrmGen.Generator.Parsing;

/// <summary>Follows a method into the other members of its class that it names, from syntax alone.</summary>
internal static class OwnCode
{
    public static List<SyntaxNode> ReachedFrom(IMethodSymbol? start, INamedTypeSymbol type)
    {
        List<SyntaxNode> bodies = Accessors.BodyOf(start) is { } first ? [first] : [];
        for (var i = 0; i < bodies.Count; i++)
        {
            var called = Names(bodies[i]).SelectMany(name => type.AndBaseTypes().SelectMany(level => level.GetMembers(name.Identifier.ValueText))).SelectMany(Methods);
            bodies.AddRange([.. called.Select(Accessors.BodyOf).OfType<SyntaxNode>().Except(bodies)]);
        }

        return bodies;
    }

    /// <summary>The names in some code, except those that <c>nameof</c> only spells.</summary>
    public static IEnumerable<SimpleNameSyntax> Names(SyntaxNode code) => code
        .DescendantNodesAndSelf(node => node is not InvocationExpressionSyntax { Expression: IdentifierNameSyntax { Identifier.ValueText: "nameof" } })
        .OfType<SimpleNameSyntax>();

    private static IMethodSymbol?[] Methods(ISymbol member) => member is IPropertySymbol property ? [property.GetMethod, property.SetMethod] : [member as IMethodSymbol];
}
