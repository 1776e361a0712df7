using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Lists a model in <c>[Database]</c>, with all that its associations need.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class DatabaseFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0026", "OG0124"];

    private protected override async Task<Repair?> PlanAsync(FixSite site)
    {
        if (site[FixData.Lines] is not { } lines || (site.OtherNode ?? site.Node).FirstAncestorOrSelf<AttributeSyntax>() is not { } attribute || !site.CanEdit(attribute.SyntaxTree))
        {
            return null;
        }

        var models = new List<string>();
        foreach (var line in lines.Split('\n'))
        {
            models.Add(await site.ShortenAsync(SyntaxFactory.ParseExpression($"typeof({line})"), attribute.GetFirstToken()).ConfigureAwait(false));
        }

        var all = string.Join(", ", models);
        Edit[] edits = attribute.DescendantNodes().OfType<TypeOfExpressionSyntax>().LastOrDefault() is { } last ? [.. models.Select(model => Edit.After(last, ", " + model))]
            : attribute.ArgumentList is { } arguments ? [Edit.Replace(arguments, $"({all})")]
            : [Edit.After(attribute.Name, $"({all})")];
        return new("Add the model to the database", edits);
    }
}
