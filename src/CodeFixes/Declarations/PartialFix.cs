using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Adds the <c>partial</c> modifier.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class PartialFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0001"];

    private protected override Repair? Plan(FixSite site) => site.Node is TypeDeclarationSyntax type ? new("Make the type partial", Edit.Before(type.Keyword, "partial ")) : null;
}
