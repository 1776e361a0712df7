namespace OrmGen.Generator.Diagnostics;

/// <summary>The diagnostics found in one type. What has no place in source, such as a member inherited from a library, is reported on the type.</summary>
internal sealed class Problems(ISymbol owner)
{
    private readonly List<Diagnostic> _found = [];

    public IReadOnlyList<Diagnostic> Found => _found;

    public void Add(DiagnosticDescriptor rule, ISymbol at, params string[] arguments) => Add(rule, LocationOf(at), arguments);

    public void Add(DiagnosticDescriptor rule, AttributeData at, params string[] arguments) => Add(rule, at, owner, arguments);

    /// <summary>Reports on the attribute or, without one, on the member.</summary>
    public void Add(DiagnosticDescriptor rule, AttributeData? at, ISymbol member, params string[] arguments) =>
        Add(rule, LocationOf(at) ?? LocationOf(member), arguments);

    public void Add(DiagnosticDescriptor rule, Location? at, params string[] arguments) =>
        _found.Add(Diagnostic.Create(rule, at ?? LocationOf(owner), [.. arguments]));

    public void Add(DiagnosticDescriptor rule, AttributeData at, Fix? fix, params string[] arguments) =>
        _found.Add(Diagnostic.Create(rule, LocationOf(at) ?? LocationOf(owner), fix, [.. arguments]));

    private static Location? LocationOf(AttributeData? attribute) => attribute?.ApplicationSyntaxReference is { } syntax ? Location.Create(syntax.SyntaxTree, syntax.Span) : null;

    private static Location? LocationOf(ISymbol symbol) =>
        symbol.Locations.FirstOrDefault(location => location.IsInSource && !GeneratedFiles.Contains(location.SourceTree));
}
