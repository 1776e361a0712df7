namespace OrmGen.Generator.Parsing;

/// <summary>Chooses a constructor, and works out which value goes to which parameter and member.</summary>
internal static class ConstructionParser
{
    /// <summary>The constructors in which every parameter is optional or matches a property, shortest first.</summary>
    public static List<IMethodSymbol> Usable(INamedTypeSymbol type, List<Property> properties, Problems problems)
    {
        var declared = type.InstanceConstructors.Where(constructor => !IsCopy(constructor)).OrderBy(constructor => constructor.Parameters.Length).ToList();
        var usable = declared.FindAll(constructor => Unmatched(constructor, properties) is null);

        // Every struct has an empty constructor, which would leave get-only properties unset.
        if (type.IsValueType && declared.Count > 1)
        {
            declared.RemoveAll(constructor => constructor.IsImplicitlyDeclared);
            usable.RemoveAll(constructor => constructor.IsImplicitlyDeclared);
        }

        if (usable.Count == 0 && declared.Count > 0 && Unmatched(declared[0], properties) is { } parameter && !parameter.Type.IsUnresolved())
        {
            problems.Add(Rules.NoUsableConstructor, parameter, type.Name, parameter.Name);
        }

        return usable;
    }

    public static Property? Match(IParameterSymbol parameter, List<Property> properties)
    {
        var property = properties.Find(candidate => candidate.Name == parameter.Name)
            ?? properties.Find(candidate => string.Equals(candidate.Name, parameter.Name, StringComparison.OrdinalIgnoreCase));
        return property is not null && parameter.RefKind is RefKind.None or RefKind.In && Accepts(parameter.Type, property.Type) ? property : null;
    }

    /// <summary>Binds the properties that have a value. Any other parameter or required member gets its type's default.</summary>
    /// <param name="constructor">A usable constructor.</param>
    /// <param name="properties">All the type's properties.</param>
    /// <param name="values">The properties that have a value, and whether an object initializer can set each.</param>
    /// <param name="catalog">The compilation's catalog.</param>
    public static ConstructionSpec Bind(IMethodSymbol constructor, List<Property> properties, Dictionary<string, bool> values, Catalog catalog)
    {
        var arguments = new List<BindingSpec>();
        foreach (var parameter in constructor.Parameters)
        {
            var source = Match(parameter, properties) is { } property && values.ContainsKey(property.Name) ? property.Name : null;
            if (source is not null || !(parameter.IsOptional || parameter.IsParams))
            {
                arguments.Add(new(parameter.Name, catalog.Reference(parameter.Type), source));
            }
        }

        var mustSetRequired = !constructor.Has(AttributeNames.SetsRequiredMembers);
        var initializers = new List<BindingSpec>();
        foreach (var property in properties)
        {
            var hasValue = values.TryGetValue(property.Name, out var canInitialize);
            var isBound = arguments.Count > 0 && arguments.Exists(argument => argument.Source == property.Name);
            if ((mustSetRequired && property.Symbol.IsRequired && property.Setter is not null) || (canInitialize && !isBound))
            {
                initializers.Add(new(property.Name, catalog.Reference(property.Type), hasValue ? property.Name : null));
            }
        }

        if (mustSetRequired)
        {
            var fields = constructor.ContainingType.AndBaseTypes().SelectMany(level => level.GetMembers()).OfType<IFieldSymbol>();
            initializers.AddRange(fields.Where(field => field.IsRequired).Select(field => new BindingSpec(field.Name, catalog.Reference(field.Type), null)));
        }

        return new([.. arguments], [.. initializers]);
    }

    private static bool Accepts(ITypeSymbol parameter, ITypeSymbol property) =>
        !parameter.IsUnresolved() && (parameter.IsSameAs(property) || parameter.NonNullable().IsSameAs(property));

    private static IParameterSymbol? Unmatched(IMethodSymbol constructor, List<Property> properties) =>
        constructor.Parameters.FirstOrDefault(parameter => !parameter.IsOptional && !parameter.IsParams && Match(parameter, properties) is null);

    private static bool IsCopy(IMethodSymbol constructor) =>
        constructor is { ContainingType.IsRecord: true, Parameters: [var only] } && only.Type.IsSameAs(constructor.ContainingType);
}
