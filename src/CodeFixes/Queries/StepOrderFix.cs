using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Moves <c>Limit</c>, <c>Offset</c> and <c>Distinct</c> to where they apply, which keeps the query's meaning.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class StepOrderFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0118"];

    private protected override Repair? Plan(FixSite site)
    {
        if (site.Node.Parent?.Parent is not InvocationExpressionSyntax call || site.Diagnostic.AdditionalLocations.Count == 0)
        {
            return null;
        }

        var (edits, moved) = (new List<Edit>(), "");
        for (var step = call; step?.Expression is MemberAccessExpressionSyntax access; step = access.Expression as InvocationExpressionSyntax)
        {
            if (site.Diagnostic.AdditionalLocations.Any(location => location.SourceSpan == step.Span))
            {
                var removal = new Edit(step.SyntaxTree, new(access.Expression.Span.End, step.Span.End - access.Expression.Span.End), "");
                moved = step.ToString().Substring(access.Expression.Span.Length) + moved;
                edits.Add(removal);
            }
        }

        return edits.Count == site.Diagnostic.AdditionalLocations.Count ? new("Move the earlier steps to where they apply", [.. edits, Edit.After(call, moved)]) : null;
    }
}
