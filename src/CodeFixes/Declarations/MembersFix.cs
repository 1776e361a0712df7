using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Text;

namespace OrmGen.CodeFixes;

/// <summary>Adds the properties that a diagnostic lists: a key, a foreign key, or the members of a projection.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class MembersFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0020", "OG0033", "OG0034", "OG0108"];

    private protected override async Task<Repair?> PlanAsync(FixSite site)
    {
        if (site[FixData.Type] is not { } id || DocumentationCommentId.GetFirstSymbolForDeclarationId(id, site.Semantics.Compilation)?.DeclaringSyntaxReferences
            .FirstOrDefault(part => site.CanEdit(part.SyntaxTree)) is not { } reference
            || await reference.GetSyntaxAsync(site.Cancellation).ConfigureAwait(false) is not TypeDeclarationSyntax type || type.GetLastToken(includeZeroWidth: true).IsMissing)
        {
            return null;
        }

        var members = new List<string>();
        foreach (var line in site[FixData.Lines]!.Split('\n'))
        {
            members.Add(await site.ShortenAsync(SyntaxFactory.ParseMemberDeclaration(line)!, type.Identifier).ConfigureAwait(false));
        }

        var text = await type.SyntaxTree.GetTextAsync(site.Cancellation).ConfigureAwait(false);
        return new(site[FixData.Title]!, [.. Insert(type, members, text)]);
    }

    /// <summary>Each member is an edit of its own, so that two associations that need the same key add it once.</summary>
    private static IEnumerable<Edit> Insert(TypeDeclarationSyntax type, List<string> members, SourceText text)
    {
        var newLine = text.Lines[0].EndIncludingLineBreak - text.Lines[0].End == 2 ? "\r\n" : "\n";
        var outer = IndentOf(type.Keyword.SpanStart, text);
        var inner = outer + (outer.Contains('\t') ? "\t" : "    ");
        if (type.OpenBraceToken.IsKind(SyntaxKind.None))
        {
            return
            [
                Edit.Replace(type.SemicolonToken, $"{newLine}{outer}{{"),
                .. members.Select(member => Edit.After(type.SemicolonToken, newLine + inner + member)),
                Edit.After(type.SemicolonToken, $"{newLine}{outer}}}") with { Order = 1 },
            ];
        }

        var lastLine = text.Lines.GetLineFromPosition(type.CloseBraceToken.SpanStart);
        if (lastLine.Start + IndentOf(lastLine.Start, text).Length < type.CloseBraceToken.SpanStart)
        {
            return members.Select(member => Edit.Before(type.CloseBraceToken, member + " "));
        }

        var indent = type.Members.Count > 0 ? IndentOf(type.Members[0].SpanStart, text) : inner;
        return members.Select(member => new Edit(type.SyntaxTree, new(lastLine.Start, 0), indent + member + newLine));
    }

    private static string IndentOf(int position, SourceText text) => string.Concat(text.Lines.GetLineFromPosition(position).ToString().TakeWhile(char.IsWhiteSpace));
}
