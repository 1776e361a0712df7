namespace OrmGen.Generator.Parsing;

/// <summary>Finds a way to write a property without reflection.</summary>
internal static class SetterParser
{
    /// <summary>Null for a computed property, which has nowhere to keep a value.</summary>
    public static SetterSpec? Parse(Property property, Catalog catalog)
    {
        if (property.Setter is not { } setter)
        {
            return HasBackingField(property.Symbol) ? new(CanInitialize: false, Accessor(property.Symbol, $"<{property.Name}>k__BackingField", isField: true)) : null;
        }

        var isAccessible = CanCall(setter, property.Owner, catalog);
        return isAccessible && !setter.IsInitOnly
            ? SetterSpec.Assignment
            : new(isAccessible, Accessor((IPropertySymbol)setter.AssociatedSymbol!, setter.MetadataName, isField: false));
    }

    /// <summary>For a column of a base model in another assembly, which looks computed if its getter has a body and its setter is private.</summary>
    public static SetterSpec? ThroughBaseModel(Property property, Catalog catalog) => property.Owner.BaseType.AndBaseTypes().OfType<INamedTypeSymbol>()
        .Where(level => !catalog.IsLocal(level) && catalog.IsModel(level) && level.AndBaseTypes().Any(property.Symbol.ContainingType.IsSameAs))
        .Select(level => catalog.Table(level).Value)
        .FirstOrDefault(table => table?.Column(property.Name) is not null) is { } inherited
        ? new(CanInitialize: false, Accessor: null) { InheritedColumn = inherited.Reference.Column(property.Name) }
        : null;

    public static bool CanCall(IMethodSymbol setter, INamedTypeSymbol owner, Catalog catalog) =>
        setter.DeclaredAccessibility == Accessibility.Public || (catalog.IsLocal(owner) && catalog.Compilation.IsSymbolAccessibleWithin(setter, owner, owner));

    // Another assembly does not show its private fields and setters, but it marks the getter of an automatic property.
    private static bool HasBackingField(IPropertySymbol property) =>
        property.GetMethod?.Has(AttributeNames.CompilerGenerated) == true
        || property.ContainingType.GetMembers().Any(member => member is IFieldSymbol { AssociatedSymbol: { } owner } && owner.Name == property.Name);

    public static AccessorSpec Accessor(IFieldSymbol field) => Accessor(field.ContainingType, field.OriginalDefinition.Type, field.MetadataName, isField: true);

    private static AccessorSpec Accessor(IPropertySymbol property, string member, bool isField) =>
        Accessor(property.ContainingType, property.OriginalDefinition.Type, member, isField);

    private static AccessorSpec Accessor(INamedTypeSymbol declaring, ITypeSymbol declaredType, string member, bool isField)
    {
        var owners = declaring.AndContainers().Reverse().ToList();
        var parameters = owners.SelectMany(owner => owner.OriginalDefinition.TypeParameters).ToList();
        return new(
            isField,
            member,
            declaring.OriginalDefinition.FullName(),
            declaredType.FullName(),
            Bracketed(parameters),
            string.Concat(parameters.Select(Constraints)),
            Bracketed(owners.SelectMany(owner => owner.TypeArguments)));
    }

    private static string Bracketed(IEnumerable<ITypeSymbol> types) => !types.Any() ? "" : $"<{string.Join(", ", types.Select(type => type.FullName()))}>";

    private static string Constraints(ITypeParameterSymbol parameter)
    {
        var primary = parameter switch
        {
            { HasUnmanagedTypeConstraint: true } => "unmanaged",
            { HasValueTypeConstraint: true } => "struct",
            { HasReferenceTypeConstraint: true } => parameter.ReferenceTypeConstraintNullableAnnotation == NullableAnnotation.Annotated ? "class?" : "class",
            { HasNotNullConstraint: true } => "notnull",
            _ => null,
        };
        string?[] all = [primary, .. parameter.ConstraintTypes.Select(type => type.FullName()), parameter.HasConstructorConstraint ? "new()" : null];
        var listed = string.Join(", ", all.OfType<string>());
        return listed.Length == 0 ? "" : $" where {parameter.FullName()} : {listed}";
    }
}
