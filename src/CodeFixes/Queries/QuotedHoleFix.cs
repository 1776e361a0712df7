using System.Collections.Immutable;
using System.Text.RegularExpressions;

namespace OrmGen.CodeFixes;

/// <summary>Moves the text that shares quotes with a hole into the hole.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class QuotedHoleFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0105"];

    private protected override Repair? Plan(FixSite site)
    {
        if (site[FixData.Name] is not { } kind || site.Node is not InterpolationSyntax { Parent: InterpolatedStringExpressionSyntax { Contents: var parts } } hole
            || parts.ElementAtOrDefault(parts.IndexOf(hole) - 1) is not InterpolatedStringTextSyntax before || parts.ElementAtOrDefault(parts.IndexOf(hole) + 1) is not InterpolatedStringTextSyntax after)
        {
            return null;
        }

        // Only plain text between two quotes will do: no escapes, and no type before it, as in interval '1 day'.
        var opening = Regex.Match(before.ToString(), @"(?<=(?:[=<>(,|]|\b(?:i?like|and|then|else|between|select))\s*)'([\w%. /:@-]*)\z", RegexOptions.IgnoreCase);
        var closing = Regex.Match(after.ToString(), @"\A([\w%. /:@-]*)'(?!')");
        var (prefix, suffix) = (opening.Groups[1].Value, closing.Groups[1].Value);
        if (!opening.Success || !closing.Success || ((prefix + suffix).Length > 0 && kind != "text"))
        {
            return null;
        }

        var value = (prefix + suffix).Length == 0
            ? hole.Expression.ToString()
            : (prefix.Length > 0 ? $"\"{prefix}\" + " : "") + hole.Expression.AsOperand() + (suffix.Length > 0 ? $" + \"{suffix}\"" : "");
        return new(
            "Put the whole value in the hole",
            new Edit(hole.SyntaxTree, new(hole.SpanStart - opening.Length, opening.Length), ""),
            Edit.Replace(hole.Expression, value),
            new Edit(hole.SyntaxTree, new(hole.Span.End, closing.Length), ""));
    }
}
