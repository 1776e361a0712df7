using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Replaces <c>??</c>, <c>is null</c> and <c>Equals</c> on a column with what the database evaluates.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class OperatorFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0101", "OG0102"];

    private protected override Repair? Plan(FixSite site) => site[FixData.Name] is null ? null : site.Node switch
    {
        BinaryExpressionSyntax { Right: not ThrowExpressionSyntax } coalesce when coalesce.IsKind(SyntaxKind.CoalesceExpression) => new("Use Sql.Coalesce", Edit.Replace(coalesce, Coalesce(coalesce))),
        IsPatternExpressionSyntax { Pattern: ConstantPatternSyntax constant } test => Compare(test, test.Expression, "==", constant.Expression),
        IsPatternExpressionSyntax { Pattern: UnaryPatternSyntax { Pattern: ConstantPatternSyntax constant } } test when constant.Expression.IsKind(SyntaxKind.NullLiteralExpression) =>
            Compare(test, test.Expression, "!=", constant.Expression),
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax method, ArgumentList.Arguments: [var other] } call => Equality(call, method.Expression, other.Expression),
        InvocationExpressionSyntax { ArgumentList.Arguments: [var left, var right] } call when site.Semantics.GetSymbolInfo(call).Symbol is { IsStatic: true } => Equality(call, left.Expression, right.Expression),
        _ => null,
    };

    private static string Coalesce(ExpressionSyntax value) => value is BinaryExpressionSyntax pair && pair.IsKind(SyntaxKind.CoalesceExpression)
        ? $"Sql.Coalesce({pair.Left}, {Coalesce(pair.Right)})"
        : value.ToString();

    private static Repair Equality(ExpressionSyntax call, ExpressionSyntax left, ExpressionSyntax right) => Compare(call.Negation() ?? call, left, call.Negation() is null ? "==" : "!=", right);

    private static Repair Compare(ExpressionSyntax old, ExpressionSyntax left, string sign, ExpressionSyntax right) =>
        new($"Use {sign}", old.WithComparison($"{left.AsOperand()} {sign} {right.AsOperand()}"));
}
