using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Turns <c>ids.Contains(p.Id)</c> into <c>p.Id.In(ids)</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class ContainsFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0121"];

    private protected override Repair? Plan(FixSite site)
    {
        if (site[FixData.Name] is null || site.Node is not InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax { Expression: var list }, ArgumentList.Arguments: [var column] } call)
        {
            return null;
        }

        var name = call.Negation() is null ? "In" : "NotIn";
        return new($"Use {name}", Edit.Replace(call.Negation() ?? call, $"{column.Expression.AsOperand()}.{name}({(list as ParenthesizedExpressionSyntax)?.Expression ?? list})"));
    }
}
