namespace OrmGen.Generator.Parsing;

/// <summary>The place where a value is declared.</summary>
/// <param name="Symbol">The property or type.</param>
/// <param name="Description">Names it in a message.</param>
/// <param name="Within">The type or assembly whose generated code will build the value's <c>SqlType</c>.</param>
/// <param name="Catalog">The compilation's catalog.</param>
/// <param name="Problems">Where diagnostics go.</param>
internal sealed record ValueSite(ISymbol Symbol, string Description, ISymbol Within, Catalog Catalog, Problems Problems)
{
    /// <summary>Set for a model in another assembly, which was checked there, and whose private members cannot be seen from here.</summary>
    public bool IsAlreadyChecked => Within is INamedTypeSymbol && !Catalog.IsLocal(Within);

    public bool CanAccess(ISymbol symbol) =>
        symbol is not INamedTypeSymbol { IsFileLocal: true } && Catalog.Compilation.IsSymbolAccessibleWithin(symbol, Within);

    /// <summary>Reports on the attribute or, without one, on the property.</summary>
    public void Report(DiagnosticDescriptor rule, AttributeData? attribute, params string[] arguments) => Problems.Add(rule, attribute, Symbol, arguments);
}
