using Microsoft.CodeAnalysis.CodeActions;

namespace OrmGen.CodeFixes;

/// <summary>A code fix made of small text edits, which keep the author's layout and let any number of fixes be applied at once.</summary>
public abstract class OrmGenFix : CodeFixProvider
{
    private protected OrmGenFix()
    {
    }

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => new FixAll(this);

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var solution = context.Document.Project.Solution;
        foreach (var diagnostic in context.Diagnostics)
        {
            if (await PlanAsync(solution, diagnostic, context.CancellationToken).ConfigureAwait(false) is { } repair)
            {
                context.RegisterCodeFix(CodeAction.Create(repair.Title, cancellation => Repair.ApplyAsync(solution, [repair], cancellation), diagnostic.Id), diagnostic);
            }
        }
    }

    /// <summary>Null where the fix is not mechanical.</summary>
    private protected virtual Repair? Plan(FixSite site) => null;

    private protected virtual Task<Repair?> PlanAsync(FixSite site) => Task.FromResult(Plan(site));

    private async Task<Repair?> PlanAsync(Solution solution, Diagnostic diagnostic, CancellationToken cancellation)
    {
        if (solution.GetDocument(diagnostic.Location.SourceTree) is not { } document || await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } semantics)
        {
            return null;
        }

        var site = new FixSite(diagnostic, solution, semantics, cancellation);
        return await PlanAsync(site).ConfigureAwait(false) is { } repair && repair.Edits.All(edit => site.CanEdit(edit.Tree)) ? repair : null;
    }

    /// <summary>The stock batch fixer drops all but one of the insertions at one place, such as two includes on one query.</summary>
    private sealed class FixAll(OrmGenFix fix) : FixAllProvider
    {
        public override Task<CodeAction?> GetFixAsync(FixAllContext context) =>
            Task.FromResult<CodeAction?>(CodeAction.Create("Fix all", cancellation => ApplyAsync(context, cancellation), context.CodeActionEquivalenceKey));

        private async Task<Solution> ApplyAsync(FixAllContext context, CancellationToken cancellation)
        {
            var diagnostics = new List<Diagnostic>();
            foreach (var project in context.Scope == FixAllScope.Solution ? context.Solution.Projects : [context.Project])
            {
                diagnostics.AddRange(await (context.Scope == FixAllScope.Document ? context.GetDocumentDiagnosticsAsync(context.Document!) : context.GetAllDiagnosticsAsync(project)).ConfigureAwait(false));
            }

            var repairs = new List<Repair?>();
            foreach (var diagnostic in diagnostics.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start))
            {
                repairs.Add(await fix.PlanAsync(context.Solution, diagnostic, cancellation).ConfigureAwait(false));
            }

            return await Repair.ApplyAsync(context.Solution, repairs.OfType<Repair>(), cancellation).ConfigureAwait(false);
        }
    }
}
