using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>A model under review, and the way to report on it. What has no place in this compilation is reported on the model.</summary>
internal sealed record Doubts(SymbolAnalysisContext Context, Catalog Catalog, ParsedTable Table, ModelSpec Spec)
{
    public static Location? PlaceOf(AttributeData? attribute, Compilation compilation) =>
        attribute?.ApplicationSyntaxReference is { } syntax && compilation.ContainsSyntaxTree(syntax.SyntaxTree)
            ? Location.Create(syntax.SyntaxTree, syntax.Span)
            : null;

    public static Location? PlaceOf(ISymbol? symbol, Compilation compilation) => symbol?.Locations.FirstOrDefault(location =>
        location.SourceTree is { } tree && compilation.ContainsSyntaxTree(tree) && !GeneratedFiles.Contains(tree));

    public Location? PlaceOf(AttributeData? attribute) => PlaceOf(attribute, Context.Compilation);

    public Location? PlaceOf(ISymbol? symbol) => PlaceOf(symbol, Context.Compilation);

    public Location? PlaceOf(SyntaxNode node) => Context.Compilation.ContainsSyntaxTree(node.SyntaxTree) ? node.GetLocation() : null;

    public void Report(DiagnosticDescriptor rule, Location? at, params string[] arguments) => Report(rule, at, fix: null, fixAt: null, arguments);

    /// <summary>Reports with a fix that belongs at <paramref name="fixAt"/>, and is left out if there is no such place.</summary>
    public void Report(DiagnosticDescriptor rule, Location? at, Fix? fix, Location? fixAt, params string[] arguments)
    {
        ImmutableArray<Location> others = fixAt is null ? [] : [fixAt];
        Context.ReportDiagnostic(Diagnostic.Create(rule, at ?? PlaceOf(Table.Symbol), others, fixAt is null ? null : fix, [.. arguments]));
    }
}
