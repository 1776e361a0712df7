namespace OrmGen.Generator.Parsing;

/// <summary>Finds the types that raw SQL cannot send or read unless generated code registers them.</summary>
internal static class RegistrationParser
{
    /// <summary>For a type that carries <c>[Converter]</c> or <c>[ByName]</c>, or any enum.</summary>
    public static RegistrationSpec? ForType(ITypeSymbol type, Catalog catalog)
    {
        var isOpen = type.Mentions(part => part.TypeKind == TypeKind.TypeParameter);
        if (isOpen || !catalog.IsVisibleInAssembly(type) || ValueParser.ParseBare(type.NonNullable(), catalog) is not { } value)
        {
            return null;
        }

        var isDeclared = value.Converter is not null || type.Has(AttributeNames.ByName);
        return isDeclared || type.TypeKind == TypeKind.Enum ? new(value.Spec, OnlyNullable: !isDeclared) : null;
    }

    public static RegistrationSpec? ForColumn(ParsedValue value, Catalog catalog)
    {
        if (value.Converter is not { } converter)
        {
            return value.Inner is { } item ? ForColumn(item, catalog) : value.Symbol.TypeKind == TypeKind.Enum ? ForType(value.Symbol, catalog) : null;
        }

        // A type that can be stored without this property's converter is sent that way. An address is not: its column would be text.
        if (ValueParser.ParseBare(value.Symbol, catalog) is { TypeName: null })
        {
            return ForType(value.Symbol, catalog);
        }

        var isVisible = catalog.IsVisibleInAssembly(value.Symbol) && catalog.IsVisibleInAssembly(converter)
            && converter.InstanceConstructors.Any(constructor => constructor.Parameters.IsEmpty && catalog.Compilation.IsSymbolAccessibleWithin(constructor, catalog.Compilation.Assembly));
        return isVisible ? new(ValueParser.Converted(value.Symbol, value.Inner!, converter, catalog).Spec, OnlyNullable: false) : null;
    }
}
