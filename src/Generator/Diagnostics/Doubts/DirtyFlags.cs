using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>
/// Finds a setter that raises a flag on which a hook changes a column. Loading raises it too, and generated code cannot
/// lower it, because it cannot tell such a flag from state that the setter is meant to keep.
/// </summary>
internal static class DirtyFlags
{
    private static readonly string[] Harmless = ["Trim", "TrimStart", "TrimEnd", "ToLower", "ToUpper", "ToLowerInvariant", "ToUpperInvariant", "Normalize"];

    public static void Check(Doubts doubts)
    {
        var type = doubts.Table.Symbol;
        foreach (var property in doubts.Table.Columns.Select(column => column.Property).Where(Accessors.HasEffects))
        {
            if (doubts.Spec.Construction.Arguments.Any(argument => argument.Source == property.Name) || Accessors.BodyOf(property.Setter) is not { } setter
                || !setter.DescendantNodes().OfType<IfStatementSyntax>().All(guard => ComparesValue(guard.Condition)))
            {
                continue;
            }

            var flag = Assigned(setter, SyntaxKind.TrueLiteralExpression).FirstOrDefault(name => IsPrivateState(doubts, name) && !MayBeLoweredOnLoad(type, name)
                && HookCode(type, hook => hook is "BeforeSave" or "BeforeUpdate" or "BeforeValidate").Any(code => ChangesColumnOn(name, code, doubts)));
            if (flag is not null)
            {
                doubts.Report(
                    Rules.LopsidedAccessors, doubts.PlaceOf(property.Symbol), property.Description, $"loading runs its setter, which sets '{flag}', and a hook acts on that",
                    $"Clear '{flag}' in an AfterFind hook");
            }
        }
    }

    /// <summary>Any other guard may be there to tell loading from editing.</summary>
    private static bool ComparesValue(ExpressionSyntax condition) => condition is BinaryExpressionSyntax test
        && test.Kind() is SyntaxKind.EqualsExpression or SyntaxKind.NotEqualsExpression
        && (Accessors.NameOf(test.Left) == "value" || Accessors.NameOf(test.Right) == "value");

    private static IEnumerable<string> Assigned(SyntaxNode code, SyntaxKind literal) => code.DescendantNodes().OfType<AssignmentExpressionSyntax>()
        .Where(assignment => assignment.Right.IsKind(literal))
        .Select(assignment => Accessors.NameOf(assignment.Left))
        .OfType<string>();

    private static IEnumerable<ISymbol> Members(INamedTypeSymbol type) => type.AndBaseTypes().SelectMany(level => level.GetMembers());

    private static bool IsPrivateState(Doubts doubts, string name) => ColumnNamed(doubts, name) is null && Members(doubts.Table.Symbol).Any(member =>
        member.Name == name && ((member as IPropertySymbol)?.SetMethod ?? member).DeclaredAccessibility is Accessibility.Private or Accessibility.Protected);

    private static Property? ColumnNamed(Doubts doubts, string? name) => name is null
        ? null
        : doubts.Table.Columns.Select(column => column.Property).FirstOrDefault(column => column.Name == name || Accessors.FieldOf(column)?.Name == name);

    private static IEnumerable<SyntaxNode> HookCode(INamedTypeSymbol type, Func<string?, bool> isWanted) => Members(type).OfType<IMethodSymbol>()
        .Where(method => method.GetAttributes().Any(attribute => attribute.Is(AttributeNames.Hook) && isWanted(attribute.Argument().EnumMember())))
        .SelectMany(method => OwnCode.ReachedFrom(method, type));

    /// <summary>A method that is no part of a write's hooks may be called after loading.</summary>
    private static bool MayBeLoweredOnLoad(INamedTypeSymbol type, string flag) => Members(type).OfType<IMethodSymbol>()
        .Where(method => method.MethodKind == MethodKind.Ordinary)
        .Select(Accessors.BodyOf).OfType<SyntaxNode>()
        .Except(HookCode(type, _ => true))
        .Concat(HookCode(type, hook => hook is "AfterFind"))
        .Any(code => Assigned(code, SyntaxKind.FalseLiteralExpression).Contains(flag));

    private static bool ChangesColumnOn(string flag, SyntaxNode hook, Doubts doubts) => hook.DescendantNodes().OfType<IfStatementSyntax>()
        .SelectMany(guard => Guarded(guard, flag))
        .SelectMany(statement => statement.DescendantNodes(node => node is not IfStatementSyntax))
        .Any(node => ChangesAgain(node, doubts));

    private static IEnumerable<SyntaxNode> Guarded(IfStatementSyntax guard, string flag)
    {
        if (Accessors.NameOf(guard.Condition) == flag)
        {
            return [guard.Statement];
        }

        var leavesWithout = guard.Condition is PrefixUnaryExpressionSyntax negation && Accessors.NameOf(negation.Operand) == flag
            && guard.Statement.DescendantNodesAndSelf().Any(node => node is ReturnStatementSyntax);
        return leavesWithout ? guard.Parent!.ChildNodes().Where(next => next.SpanStart > guard.SpanStart).TakeWhile(next => next is not IfStatementSyntax) : [];
    }

    /// <summary>Whether running the code once more gives a column another value. Working it out from other columns does not.</summary>
    private static bool ChangesAgain(SyntaxNode code, Doubts doubts)
    {
        if (code is not AssignmentExpressionSyntax assignment || ColumnNamed(doubts, Accessors.NameOf(assignment.Left)) is not { } column)
        {
            return code is PostfixUnaryExpressionSyntax step && step.IsKind(SyntaxKind.PostIncrementExpression) && ColumnNamed(doubts, Accessors.NameOf(step.Operand)) is not null;
        }

        var names = OwnCode.Names(assignment.Right).Select(name => name.Identifier.ValueText).ToList();
        var others = names.FindAll(name => ColumnNamed(doubts, name)?.Name != column.Name);
        var onlyTidies = others.Count > 0 && others.TrueForAll(Harmless.Contains);
        return assignment.IsKind(SyntaxKind.AddAssignmentExpression) || names.Contains("UtcNow") || names.Contains("Now") || (others.Count < names.Count && !onlyTidies);
    }
}
