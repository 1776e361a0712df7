using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Includes the association that the code goes on to read.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class IncludeFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0112"];

    private protected override Repair? Plan(FixSite site)
    {
        if (site[FixData.Name] is not { } association || site.OtherNode is not ExpressionSyntax query)
        {
            return null;
        }

        var parameter = Spelling.FreshName("x", new HashSet<string>(site.Semantics.LookupSymbols(query.SpanStart).Select(symbol => symbol.Name)));
        var include = $".Include({parameter} => {parameter}.{Spelling.Escape(association)})";
        var title = $"Include {association}";

        // In a chain with one call to a line, the include gets a line too.
        if (query.Parent is MemberAccessExpressionSyntax { OperatorToken: var dot } && query.GetTrailingTrivia() is [.., var lineEnd] && lineEnd.IsKind(SyntaxKind.EndOfLineTrivia))
        {
            return new(title, Edit.Before(dot, include + lineEnd.ToFullString() + (dot.LeadingTrivia is [.., var indent] ? indent.ToFullString() : "")));
        }

        return query.Parent is ParenthesizedExpressionSyntax outer ? new(title, Edit.After(outer, include)) : new(title, Edit.After(query, include));
    }
}
