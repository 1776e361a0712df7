using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Assigns a discarded query to the variable that it was built from.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class DiscardFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0104"];

    private protected override Repair? Plan(FixSite site) => site[FixData.Name] is { } variable ? new($"Assign the result to {variable}", Edit.Before(site.Node, variable + " = ")) : null;
}
