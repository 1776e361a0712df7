namespace OrmGen.CodeFixes;

/// <summary>A diagnostic with the code that it stands on.</summary>
internal sealed record FixSite(Diagnostic Diagnostic, Solution Solution, SemanticModel Semantics, CancellationToken Cancellation)
{
    public SyntaxNode Node => NodeAt(Diagnostic.Location);

    /// <summary>The other place that the diagnostic names, if the fix belongs there.</summary>
    public SyntaxNode? OtherNode => Diagnostic.AdditionalLocations is [{ IsInSource: true } other] ? NodeAt(other) : null;

    public string? this[string property] => Diagnostic.Properties.TryGetValue(property, out var value) ? value : null;

    /// <summary>Generated files cannot be changed.</summary>
    public bool CanEdit(SyntaxTree tree) => Solution.GetDocument(tree) is not (null or SourceGeneratedDocument);

    /// <summary>Shortens the fully qualified types in a piece of code to what they are called at <paramref name="place"/>.</summary>
    public async Task<string> ShortenAsync(SyntaxNode code, SyntaxToken place)
    {
        var semantics = (await Solution.GetDocument(place.SyntaxTree)!.GetSemanticModelAsync(Cancellation).ConfigureAwait(false))!;
        var names = code.DescendantNodesAndSelf(node => node is not NameSyntax).OfType<NameSyntax>().Where(name => name is not SimpleNameSyntax);
        return code.ReplaceNodes(names, (name, _) =>
            semantics.GetSpeculativeTypeInfo(place.SpanStart, name, SpeculativeBindingOption.BindAsTypeOrNamespace).Type is { TypeKind: not TypeKind.Error } type
                ? SyntaxFactory.ParseName(type.ToMinimalDisplayString(semantics, NullableFlowState.NotNull, place.SpanStart)).WithTriviaFrom(name)
                : name).ToString();
    }

    private SyntaxNode NodeAt(Location location) => location.SourceTree!.GetRoot(Cancellation).FindNode(location.SourceSpan, getInnermostNodeForTie: true);
}
