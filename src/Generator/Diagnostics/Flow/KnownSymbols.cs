using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Recognises the runtime's types and methods. These run for most operations of a program, so they allocate nothing.</summary>
internal static class KnownSymbols
{
    /// <summary>Includes the extension methods that are generated for models.</summary>
    public static bool IsInOrmGen(this ISymbol symbol) => symbol.ContainingNamespace is { Name: "OrmGen", ContainingNamespace.IsGlobalNamespace: true };

    public static bool IsInSystem(this ISymbol symbol)
    {
        var space = symbol.ContainingNamespace;
        while (space is { ContainingNamespace.IsGlobalNamespace: false })
        {
            space = space.ContainingNamespace;
        }

        return space?.Name == "System";
    }

    /// <summary>The type itself or the base type that has this name.</summary>
    public static INamedTypeSymbol? As(this ITypeSymbol? type, string fullName)
    {
        for (; type is not null; type = type.BaseType)
        {
            if (type.Is(fullName) && type.TypeKind != TypeKind.Error)
            {
                return type as INamedTypeSymbol;
            }
        }

        return null;
    }

    /// <summary>A column, an expression, or the columns of a whole model.</summary>
    public static bool IsSelection(this ITypeSymbol? type) => type.As("OrmGen.Selection") is not null || type.Is("OrmGen.IExpr") || type.Is("OrmGen.ISelection");

    public static bool IsColumns(this ITypeSymbol? type) => type.As("OrmGen.ModelColumns") is not null;

    public static bool IsQuery(this ITypeSymbol? type) => type.As("OrmGen.Query") is not null;

    public static bool IsToMany(this ITypeSymbol? type) => type.As("OrmGen.ToMany") is not null;

    /// <summary>Anything that is built up by chained calls.</summary>
    public static bool IsChain(this ITypeSymbol? type) => type.IsQuery() || type.IsToMany() || type.Is("OrmGen.UpdateQuery") || type.Is("OrmGen.ToOne");

    /// <summary>The <c>T</c> of an <c>Expr&lt;T&gt;</c>.</summary>
    public static ITypeSymbol? ValueType(this ITypeSymbol? type) => type.As("OrmGen.Expr")?.TypeArguments[0];

    /// <summary>A method that runs a query and returns its rows.</summary>
    public static bool ReturnsRows(this IMethodSymbol method) =>
        (method.Name is "FindAllAsync" or "FindOneAsync" or "FindAndCountAllAsync" or "StreamAsync" or "PageAsync" or "QueryAsync"
            || (method.Name.StartsWith("FindBy", StringComparison.Ordinal) && method.Name.EndsWith("Async", StringComparison.Ordinal)))
        && method.IsInOrmGen();

    public static bool IsAggregate(this IMethodSymbol method) =>
        method.Name is "Count" or "CountDistinct" or "Sum" or "Avg" or "Min" or "Max" && method.ContainingType.Is("OrmGen.Sql");

    public static bool IsFinder(this IMethodSymbol method) => method.ReturnsRows()
        || (method.Name is "CountAsync" or "ExistsAsync" or "SumAsync" or "AverageAsync" or "MinAsync" or "MaxAsync" or "HasAsync" && method.IsInOrmGen());
}
