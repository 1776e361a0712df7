using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OrmGen.Generator.Parsing;

/// <summary>Tells from its accessors whether a property just keeps a value.</summary>
internal static class ComputedProperties
{
    /// <summary>True of <c>=> field ??= Slugify(Title)</c>. With <c>=> field ??= []</c> the field is all that there is, and is stored.</summary>
    public static bool MayBeCache(Property property) => property.Setter is null
        && (property.Symbol.PartialImplementationPart ?? property.Symbol).GetMethod?.DeclaringSyntaxReferences is [var getter]
        && getter.GetSyntax().DescendantNodes().Any(node => node is AssignmentExpressionSyntax { Left: FieldExpressionSyntax } assignment && !IsEmptyValue(assignment.Right));

    public static bool IsAutomatic(IMethodSymbol accessor) => accessor.Has(AttributeNames.CompilerGenerated)
        || (!accessor.IsPartialDefinition && accessor.DeclaringSyntaxReferences is [var declared] && declared.GetSyntax() is AccessorDeclarationSyntax { Body: null, ExpressionBody: null });

    public static bool IsEmptyValue(ExpressionSyntax value) =>
        value is CollectionExpressionSyntax { Elements.Count: 0 } or BaseObjectCreationExpressionSyntax { ArgumentList.Arguments.Count: 0, Initializer: null };
}
