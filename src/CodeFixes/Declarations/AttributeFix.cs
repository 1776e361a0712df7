using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Adds an attribute, an attribute's argument or a setter at the other place that a diagnostic names.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class AttributeFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0037", "OG0038", "OG0041", "OG0117"];

    private protected override async Task<Repair?> PlanAsync(FixSite site)
    {
        if (site[FixData.Title] is not { } title || site.OtherNode is not { } node)
        {
            return null;
        }

        if (site[FixData.Argument] is { } argument)
        {
            return node.FirstAncestorOrSelf<AttributeSyntax>() is { } attribute ? new(title, AddArgument(attribute, argument)) : null;
        }

        var member = node is VariableDeclaratorSyntax ? node.Parent!.Parent! : node;
        List<Edit> edits = [];
        if (site[FixData.Attribute] is { } added)
        {
            var text = await ShortenAsync(added, member, site).ConfigureAwait(false);
            edits.Add(Edit.Before(member, member is ParameterSyntax ? $"[property: {text}] " : $"[{text}] "));
        }

        if (site[FixData.Setter] is { } accessibility && member is PropertyDeclarationSyntax { AccessorList.Accessors: var accessors })
        {
            edits.AddRange(OpenSetter(accessors, accessibility));
        }

        return edits.Count == 0 ? null : new(title, [.. edits]);
    }

    private static Edit AddArgument(AttributeSyntax attribute, string argument) => attribute.ArgumentList switch
    {
        null => Edit.After(attribute, $"({argument})"),
        { Arguments.Count: 0 } empty => Edit.After(empty.OpenParenToken, argument),
        var list when argument.Contains('=') => Edit.Before(list.CloseParenToken, ", " + argument),
        var list => Edit.After(list.OpenParenToken, argument + ", "),
    };

    private static IEnumerable<Edit> OpenSetter(SyntaxList<AccessorDeclarationSyntax> accessors, string accessibility) => accessors switch
    {
        [{ Body: null, ExpressionBody: null } getter] => [Edit.After(getter, " set;")],
        _ => accessors.Where(accessor => accessor.Modifiers is [var only] && !only.IsKind(SyntaxKind.InternalKeyword) && accessibility.Length > 0)
            .Select(setter => Edit.Replace(setter.Modifiers[0], setter.Modifiers[0].IsKind(SyntaxKind.ProtectedKeyword) ? "protected internal" : accessibility)),
    };

    /// <summary>Drops the namespace of a qualified attribute where it is in scope.</summary>
    private static async Task<string> ShortenAsync(string attribute, SyntaxNode member, FixSite site)
    {
        if (!attribute.StartsWith("global::", StringComparison.Ordinal) || site.Solution.GetDocument(member.SyntaxTree) is null)
        {
            return attribute;
        }

        var name = await site.ShortenAsync(SyntaxFactory.ParseName(attribute + "Attribute"), member.GetFirstToken()).ConfigureAwait(false);
        return name.Substring(0, name.Length - "Attribute".Length);
    }
}
