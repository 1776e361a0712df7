using Microsoft.CodeAnalysis.CSharp.Syntax;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Finds to-one associations that hold a new object before anything is assigned to them.</summary>
internal static class Placeholders
{
    public static void Check(Doubts doubts)
    {
        foreach (var association in doubts.Spec.Associations.Where(association => !association.IsToMany))
        {
            var property = doubts.Table.Property(association.Property);
            var field = Accessors.FieldOf(property);
            var given = Initializers(property.Symbol).Concat(Initializers(field)).Concat(InConstructor(doubts.Table.Constructor!, property, field));
            if (given.OfType<BaseObjectCreationExpressionSyntax>().FirstOrDefault() is { } placeholder)
            {
                var at = doubts.PlaceOf(placeholder);
                var fix = Fixes.Replace("Leave it null", property.Type.AllowsNull() ? "null" : "null!");
                doubts.Report(Rules.PlaceholderAssociation, at, fix, at, property.Description, association.Target.Name);
            }
            else if (Fallbacks(property).OfType<BaseObjectCreationExpressionSyntax>().FirstOrDefault(IsNotThrown) is { } fallback)
            {
                doubts.Report(Rules.PlaceholderAssociation, doubts.PlaceOf(fallback), property.Description, association.Target.Name);
            }
        }
    }

    private static bool IsNotThrown(SyntaxNode creation) => creation.Parent is not (ThrowExpressionSyntax or ThrowStatementSyntax);

    private static IEnumerable<ExpressionSyntax?> Initializers(ISymbol? member) => (member?.DeclaringSyntaxReferences ?? [])
        .Select(reference => reference.GetSyntax())
        .Select(syntax => ((syntax as PropertyDeclarationSyntax)?.Initializer ?? (syntax as VariableDeclaratorSyntax)?.Initializer)?.Value);

    /// <summary>Only the constructor that loading calls counts: another may well make a real parent.</summary>
    private static IEnumerable<ExpressionSyntax?> InConstructor(IMethodSymbol constructor, Property property, IFieldSymbol? field) =>
        from assignment in Accessors.BodyOf(constructor)?.DescendantNodes().OfType<AssignmentExpressionSyntax>() ?? []
        where assignment.Parent is not InitializerExpressionSyntax && Accessors.NameOf(assignment.Left) is { } name && (name == property.Name || name == field?.Name)
        select assignment.Right;

    private static IEnumerable<SyntaxNode> Fallbacks(Property property) => Accessors.BodyOf(property.Getter)?.DescendantNodes() ?? [];
}
