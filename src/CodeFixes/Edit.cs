using Microsoft.CodeAnalysis.Text;

namespace OrmGen.CodeFixes;

/// <summary>A change to the text of a file. Insertions at one place go in by <paramref name="Order"/>.</summary>
internal sealed record Edit(SyntaxTree Tree, TextSpan Span, string Text, int Order = 0)
{
    public static Edit Replace(SyntaxNodeOrToken old, string text) => new(old.SyntaxTree!, old.Span, text);

    public static Edit Before(SyntaxNodeOrToken next, string text) => new(next.SyntaxTree!, new(next.SpanStart, 0), text);

    public static Edit After(SyntaxNodeOrToken previous, string text) => new(previous.SyntaxTree!, new(previous.Span.End, 0), text);

    public static Edit Between(SyntaxNodeOrToken previous, SyntaxNodeOrToken next, string text) => new(previous.SyntaxTree!, TextSpan.FromBounds(previous.Span.End, next.SpanStart), text);

    public bool Collides(Edit other) => Tree == other.Tree && Span.Start < other.Span.End && other.Span.Start < Span.End && this != other;
}

/// <summary>The edits that fix one diagnostic. They are made together or not at all.</summary>
internal sealed record Repair(string Title, params Edit[] Edits)
{
    /// <summary>An edit that several repairs ask for is made once. A repair inside the text that another rewrites is left for the next run.</summary>
    public static async Task<Solution> ApplyAsync(Solution solution, IEnumerable<Repair> repairs, CancellationToken cancellation)
    {
        var accepted = new Dictionary<SyntaxTree, List<Edit>>();
        foreach (var repair in repairs)
        {
            if (!repair.Edits.Any(edit => accepted.TryGetValue(edit.Tree, out var earlier) && earlier.Exists(edit.Collides)))
            {
                foreach (var edit in repair.Edits)
                {
                    (accepted.TryGetValue(edit.Tree, out var edits) ? edits : accepted[edit.Tree] = []).Add(edit);
                }
            }
        }

        var changed = solution;
        foreach (var file in accepted)
        {
            var text = await file.Key.GetTextAsync(cancellation).ConfigureAwait(false);
            var changes = file.Value.Distinct().OrderBy(edit => edit.Span).ThenBy(edit => edit.Order).Select(edit => new TextChange(edit.Span, edit.Text));
            changed = changed.WithDocumentText(solution.GetDocumentId(file.Key)!, text.WithChanges(changes));
        }

        return changed;
    }
}
