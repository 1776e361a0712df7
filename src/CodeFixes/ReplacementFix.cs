using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Puts the code that a diagnostic gives in place of what it points at.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class ReplacementFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0042", "OG0119", "OG0130", "OG0131"];

    private protected override Repair? Plan(FixSite site) =>
        site[FixData.Replacement] is { } code ? new(site[FixData.Title]!, Edit.Replace(site.Node, code)) : null;
}
