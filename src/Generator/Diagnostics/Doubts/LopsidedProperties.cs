using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Finds the columns whose accessors plainly do not undo each other, and which generated code cannot put right.</summary>
internal static class LopsidedProperties
{
    public static void Check(Doubts doubts)
    {
        foreach (var property in doubts.Table.Columns.Select(column => column.Property).Where(property => Accessors.HasCode(property.Getter)))
        {
            if (AddsToItsField(property))
            {
                doubts.Report(
                    Rules.LopsidedAccessors, doubts.PlaceOf(property.Symbol), property.Description, "its getter adds to what its setter keeps",
                    "Return the kept value, and work the other out in a property without a setter");
            }
            else if (doubts.Spec.Settling?.Columns.FirstOrDefault(column => column.Property == property.Name) is { Field: null }
                && ChangesWhatItKeeps(property))
            {
                doubts.Report(
                    Rules.LopsidedAccessors, doubts.PlaceOf(property.Symbol), property.Description, "its setter changes the value that it keeps",
                    "Have the getter return a field of the property's type, which OrmGen can fill directly");
            }
        }
    }

    private static bool AddsToItsField(Property property)
    {
        var kept = !Accessors.HasCode(property.Setter) ? SyntaxFactory.FieldExpression()
            : Accessors.OnlyExpression(property.Setter) is AssignmentExpressionSyntax assignment && Accessors.Stores(assignment, "value") ? assignment.Left
            : null;
        var returned = Accessors.OnlyExpression(property.Getter);
        var adds = returned is InterpolatedStringExpressionSyntax { Contents.Count: > 1 }
            || returned?.Kind() is SyntaxKind.AddExpression or SyntaxKind.SubtractExpression or SyntaxKind.MultiplyExpression or SyntaxKind.DivideExpression;
        return adds && kept is not null && returned!.DescendantNodes().Any(part => AreSame(part, kept));
    }

    private static bool ChangesWhatItKeeps(Property property) =>
        Accessors.Returned(property.Getter) is { } place && Accessors.BodyOf(property.Setter) is { } body
        && body.DescendantNodes().OfType<AssignmentExpressionSyntax>().Any(assignment => AreSame(assignment.Left, place) && Changes(assignment.Right));

    /// <summary>A copy, a cast or a guard that throws keeps the value.</summary>
    private static bool Changes(ExpressionSyntax value) => value switch
    {
        InvocationExpressionSyntax call => call.Expression.GetLastToken().ValueText is not ("ToList" or "ToArray" or "Clone" or "AsReadOnly"),
        BinaryExpressionSyntax binary => !binary.IsKind(SyntaxKind.CoalesceExpression) && !binary.IsKind(SyntaxKind.AsExpression),
        _ => value is InterpolatedStringExpressionSyntax,
    };

    private static bool AreSame(SyntaxNode first, SyntaxNode second) => Accessors.NameOf(first) is { } name
        ? name == Accessors.NameOf(second)
        : first is FieldExpressionSyntax ? second is FieldExpressionSyntax : SyntaxFactory.AreEquivalent(first, second);
}
