using System.Globalization;

namespace OrmGen.CodeFixes;

/// <summary>Writes pieces of C# that stay correct wherever they are put.</summary>
internal static class Spelling
{
    /// <summary>The expression, in parentheses unless it binds as tightly as a name.</summary>
    public static string AsOperand(this ExpressionSyntax expression) =>
        expression is SimpleNameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax or ElementAccessExpressionSyntax or ParenthesizedExpressionSyntax
            or LiteralExpressionSyntax or InterpolatedStringExpressionSyntax or PostfixUnaryExpressionSyntax
            ? expression.ToString()
            : $"({expression})";

    /// <summary>Replaces an expression with a comparison, in parentheses where its surroundings bind more tightly.</summary>
    public static Edit WithComparison(this ExpressionSyntax old, string comparison) => Edit.Replace(
        old,
        old.Parent is not ExpressionSyntax or LambdaExpressionSyntax or ParenthesizedExpressionSyntax or ConditionalExpressionSyntax or AssignmentExpressionSyntax
            || old.Parent.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression
            ? comparison
            : $"({comparison})");

    /// <summary>The negation around an expression, if there is one.</summary>
    public static ExpressionSyntax? Negation(this ExpressionSyntax expression) => expression.Parent.IsKind(SyntaxKind.LogicalNotExpression) ? (ExpressionSyntax)expression.Parent : null;

    /// <summary>A parameter name made from a member's name, which hides nothing that is in use.</summary>
    public static string FreshName(string member, ISet<string> taken)
    {
        var stem = char.ToLowerInvariant(member[0]) + member.Substring(1);
        var name = stem;
        for (var i = 2; !taken.Add(name); i++)
        {
            name = stem + i.ToString(CultureInfo.InvariantCulture);
        }

        return Escape(name);
    }

    public static string Escape(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;
}
