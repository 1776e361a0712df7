using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Finds the models that a call on a database is about.</summary>
internal static class Databases
{
    /// <summary>The tables of a <c>[Database]</c> class. Any other type may stand for each database of this assembly.</summary>
    public static List<ParsedTable> TablesOf(ITypeSymbol? type, Catalog catalog)
    {
        var databases = Declaration(type) is { } known ? [known] : In(catalog.Compilation.Assembly.GlobalNamespace);
        return [.. databases.SelectMany(database => TablesOf(database, catalog)).Distinct()];
    }

    public static INamedTypeSymbol? Declaration(ITypeSymbol? type) =>
        type.AndBaseTypes().OfType<INamedTypeSymbol>().FirstOrDefault(level => level.Has(AttributeNames.Database));

    /// <summary>A database in another assembly that lists no models has that assembly's, which its table properties show.</summary>
    private static IEnumerable<ParsedTable> TablesOf(INamedTypeSymbol database, Catalog catalog) =>
        from property in database.GetMembers().OfType<IPropertySymbol>()
        let model = property.Type.As("OrmGen.Table")?.TypeArguments[0] as INamedTypeSymbol
        where model is not null && catalog.IsModel(model)
        let table = catalog.Table(model.OriginalDefinition).Value
        where table is not null
        select table;

    private static IEnumerable<INamedTypeSymbol> In(INamespaceOrTypeSymbol container)
    {
        IEnumerable<INamespaceOrTypeSymbol> members = container is INamespaceSymbol space ? space.GetMembers() : container.GetTypeMembers();
        return members.SelectMany(member => member is INamedTypeSymbol type && type.Has(AttributeNames.Database) ? In(type).Prepend(type) : In(member));
    }
}
