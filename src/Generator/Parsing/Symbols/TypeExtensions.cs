namespace OrmGen.Generator.Parsing;

/// <summary>Asks questions of types, and spells their names.</summary>
internal static class TypeExtensions
{
    private static readonly SymbolDisplayFormat Qualified =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    /// <summary>Compares with a dotted name, ignoring type arguments. It runs for every attribute of every property, so it allocates nothing.</summary>
    public static bool Is(this ITypeSymbol? type, string fullName)
    {
        var end = fullName.Length;
        ISymbol? part = type;
        for (; part is not (null or INamespaceSymbol { IsGlobalNamespace: true }); part = part.ContainingSymbol)
        {
            var start = end - part.Name.Length;
            if (start < 0 || (start > 0 && fullName[start - 1] != '.') || string.CompareOrdinal(fullName, start, part.Name, 0, part.Name.Length) != 0)
            {
                return false;
            }

            end = start - 1;
        }

        return end < 0;
    }

    public static bool IsSameAs(this ITypeSymbol? type, ITypeSymbol? other) => SymbolEqualityComparer.Default.Equals(type, other);

    public static bool DerivesFrom(this ITypeSymbol? type, string fullName) => type.AndBaseTypes().Any(part => part.Is(fullName));

    /// <summary>The type, then each base type short of <c>object</c>.</summary>
    public static IEnumerable<ITypeSymbol> AndBaseTypes(this ITypeSymbol? type)
    {
        for (; type is { SpecialType: not (SpecialType.System_Object or SpecialType.System_ValueType) }; type = type.BaseType)
        {
            yield return type;
        }
    }

    /// <summary>The type, then each type around it.</summary>
    public static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol? type)
    {
        for (; type is not null; type = type.ContainingType)
        {
            yield return type;
        }
    }

    /// <summary>Where nullable annotations are off, a reference type allows null.</summary>
    public static bool AllowsNull(this ITypeSymbol type) => type.IsValueType
        ? type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T
        : type.NullableAnnotation != NullableAnnotation.NotAnnotated;

    public static ITypeSymbol NonNullable(this ITypeSymbol type) => type switch
    {
        INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable => nullable.TypeArguments[0],
        { IsValueType: false, NullableAnnotation: not NullableAnnotation.NotAnnotated } => type.WithNullableAnnotation(NullableAnnotation.NotAnnotated),
        _ => type,
    };

    /// <summary>Whether the type, or any type that it is built from, passes the test.</summary>
    public static bool Mentions(this ITypeSymbol type, Func<ITypeSymbol, bool> test) => test(type) || type switch
    {
        IArrayTypeSymbol array => array.ElementType.Mentions(test),
        INamedTypeSymbol named => named.TypeArguments.Any(argument => argument.Mentions(test)) || named.ContainingType?.Mentions(test) == true,
        _ => false,
    };

    /// <summary>Whether the compiler has already reported that it does not know the type.</summary>
    public static bool IsUnresolved(this ITypeSymbol type) => type.Mentions(static part => part.TypeKind == TypeKind.Error);

    /// <summary>Whether the type can be a type argument.</summary>
    public static bool FitsGenerics(this ITypeSymbol type) =>
        !type.IsRefLikeType && !type.IsStatic && type.SpecialType != SpecialType.System_Void
        && !type.Mentions(static part => part.TypeKind is TypeKind.Pointer or TypeKind.FunctionPointer or TypeKind.Error);

    public static IEnumerable<IFieldSymbol> EnumMembers(this ITypeSymbol type) => type.GetMembers().OfType<IFieldSymbol>().Where(field => field.HasConstantValue);

    /// <summary>The name for generated code.</summary>
    public static string FullName(this ISymbol symbol) => symbol.ToDisplayString(Qualified);

    /// <summary>The name for a message.</summary>
    public static string ShortName(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
}
