using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OrmGen.Generator.Parsing;

/// <summary>Reads hand-written accessors and constructors from their syntax alone, since binding them would slow every edit.</summary>
internal static class Accessors
{
    /// <summary>Null for an accessor that is automatic, or in another assembly.</summary>
    public static SyntaxNode? BodyOf(IMethodSymbol? accessor) => (accessor?.PartialImplementationPart ?? accessor)?.DeclaringSyntaxReferences is [var declared]
        ? declared.GetSyntax() switch
        {
            AccessorDeclarationSyntax syntax => (SyntaxNode?)syntax.Body ?? syntax.ExpressionBody,
            BaseMethodDeclarationSyntax syntax => (SyntaxNode?)syntax.Body ?? syntax.ExpressionBody,
            ArrowExpressionClauseSyntax arrow => arrow,
            _ => null,
        }
        : null;

    /// <summary>Whether an accessor has code of its own, be it out of sight.</summary>
    public static bool HasCode(IMethodSymbol? accessor) => accessor is not null && (accessor.Locations is [{ IsInSource: true }, ..]
        ? accessor.IsPartialDefinition || BodyOf(accessor) is not null
        : !accessor.Has(AttributeNames.CompilerGenerated));

    /// <summary>The expression of a body that has nothing else.</summary>
    public static ExpressionSyntax? OnlyExpression(IMethodSymbol? accessor) => BodyOf(accessor) switch
    {
        ArrowExpressionClauseSyntax arrow => arrow.Expression,
        BlockSyntax { Statements: [ReturnStatementSyntax only] } => only.Expression,
        BlockSyntax { Statements: [ExpressionStatementSyntax only] } => only.Expression,
        _ => null,
    };

    /// <summary>What a getter returns, without any fallback for null.</summary>
    public static ExpressionSyntax? Returned(IMethodSymbol? getter) => BodyOf(getter) is BlockSyntax block
        ? block.DescendantNodes().OfType<ReturnStatementSyntax>().ToList() is [var only] ? Stripped(only.Expression) : null
        : Stripped(OnlyExpression(getter));

    /// <summary>The name in <c>x</c> or <c>this.x</c>.</summary>
    public static string? NameOf(SyntaxNode? expression) => expression switch
    {
        IdentifierNameSyntax name => name.Identifier.ValueText,
        MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax, Name: var name } => name.Identifier.ValueText,
        _ => null,
    };

    /// <summary>The field whose value a property's getter returns; null if it works one out.</summary>
    public static IFieldSymbol? FieldOf(Property property)
    {
        if (property.Getter is not { AssociatedSymbol: IPropertySymbol declared } getter)
        {
            return null;
        }

        var field = FieldNamed(HasCode(getter) ? Returned(getter) : SyntaxFactory.FieldExpression(), declared);
        return field is not null && field.Type.IsSameAs(declared.Type) ? field : null;
    }

    /// <summary>The instance field that an expression in an accessor of <paramref name="property"/> names.</summary>
    public static IFieldSymbol? FieldNamed(ExpressionSyntax? expression, IPropertySymbol property)
    {
        if (expression is FieldExpressionSyntax)
        {
            return property.ContainingType.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => field.AssociatedSymbol?.Name == property.Name);
        }

        var member = NameOf(expression) is { } name ? property.ContainingType.AndBaseTypes().SelectMany(level => level.GetMembers(name)).FirstOrDefault() : null;
        return member is IFieldSymbol { IsStatic: false } named ? named : null;
    }

    /// <summary>Whether a setter may do more than keep its value where the getter finds it.</summary>
    public static bool HasEffects(Property property) => HasCode(property.Setter)
        && !(OnlyExpression(property.Setter) is AssignmentExpressionSyntax assignment && Stores(assignment, "value")
            && FieldOf(property) is { } field
            && SymbolEqualityComparer.Default.Equals(field, FieldNamed(assignment.Left, (IPropertySymbol)property.Setter!.AssociatedSymbol!)));

    /// <summary>Whether a constructor plainly gives a property the value of a parameter.</summary>
    public static bool PassesOn(IMethodSymbol constructor, string parameter, Property property)
    {
        if (!property.Symbol.ContainingType.IsSameAs(constructor.ContainingType))
        {
            return false;
        }

        if (BodyOf(constructor) is { } body)
        {
            var assignments = body.DescendantNodes().OfType<AssignmentExpressionSyntax>().ToList();
            return assignments.TrueForAll(assignment => NameOf(assignment.Left) is { } name && name != parameter)
                && assignments.FindAll(assignment => NameOf(assignment.Left) == property.Name) is [{ Parent.Parent: var place } only]
                && (place == body || only.Parent == body) && Stores(only, parameter);
        }

        return property.Symbol.DeclaringSyntaxReferences is [var declared] && declared.GetSyntax() switch
        {
            ParameterSyntax => true,
            PropertyDeclarationSyntax syntax => NameOf(syntax.Initializer?.Value) == parameter,
            _ => false,
        };
    }

    public static bool Stores(AssignmentExpressionSyntax assignment, string parameter) =>
        assignment.IsKind(SyntaxKind.SimpleAssignmentExpression) && NameOf(assignment.Right) == parameter;

    private static ExpressionSyntax? Stripped(ExpressionSyntax? expression) => expression switch
    {
        ParenthesizedExpressionSyntax inner => Stripped(inner.Expression),
        PostfixUnaryExpressionSyntax inner when inner.IsKind(SyntaxKind.SuppressNullableWarningExpression) => Stripped(inner.Operand),
        BinaryExpressionSyntax fallback when fallback.IsKind(SyntaxKind.CoalesceExpression) => Stripped(fallback.Left),
        AssignmentExpressionSyntax fallback when fallback.IsKind(SyntaxKind.CoalesceAssignmentExpression) => Stripped(fallback.Left),
        _ => expression,
    };
}
