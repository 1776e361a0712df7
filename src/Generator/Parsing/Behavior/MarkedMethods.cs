namespace OrmGen.Generator.Parsing;

/// <summary>Finds the methods of a model and of its base classes that are hooks or scopes.</summary>
internal static class MarkedMethods
{
    public const string Unreachable = "Make it protected or public, so that the models that inherit it can call it";

    /// <summary>Those of base classes come first. An override that repeats its base's attribute counts once.</summary>
    public static IEnumerable<(IMethodSymbol Method, AttributeData Attribute)> Of(INamedTypeSymbol type, string attributeName) =>
        from level in type.AndBaseTypes().Reverse()
        from method in level.GetMembers().OfType<IMethodSymbol>()
        where method.MethodKind == MethodKind.Ordinary && method.CanBeReferencedByName
        from attribute in method.GetAttributes()
        where attribute.Is(attributeName) && attribute.AttributeConstructor is not null && !IsInherited(method.OverriddenMethod, attribute)
        select (method, attribute);

    /// <summary>Whether a model in any assembly can see a method of its base class.</summary>
    public static bool IsInheritable(IMethodSymbol method) =>
        method.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected or Accessibility.ProtectedOrInternal;

    /// <summary>Why generated code in the model cannot call the method; null if it can.</summary>
    public static string? Obstacle(IMethodSymbol method, ParsedTable table, Catalog catalog) =>
        !catalog.Compilation.IsSymbolAccessibleWithin(method, table.Symbol) ? Unreachable
        : method.IsGenericMethod ? "Remove its type parameters"
        : method.Parameters.Any(parameter => parameter.RefKind != RefKind.None) ? "Pass its parameters by value"
        : null;

    public static string Describe(IMethodSymbol method) => $"{method.ContainingType.Name}.{method.Name}";

    /// <summary>A method that is not inheritable is reported where it is declared, unless that is in a model.</summary>
    public static void Report(DiagnosticDescriptor rule, IMethodSymbol method, AttributeData attribute, string advice, Problems problems)
    {
        if (advice != Unreachable || method.ContainingType.Has(AttributeNames.Model))
        {
            problems.Add(rule, attribute, Describe(method), advice);
        }
    }

    private static bool IsInherited(IMethodSymbol? overridden, AttributeData attribute) => overridden is not null
        && (overridden.GetAttributes().Any(other => other.AttributeClass.IsSameAs(attribute.AttributeClass) && Equals(other.Argument().Scalar(), attribute.Argument().Scalar()))
            || IsInherited(overridden.OverriddenMethod, attribute));
}
