namespace OrmGen.Generator.Parsing;

/// <summary>Checks a <c>[Converter]</c>, and finds the type that it stores.</summary>
internal static class ConverterParser
{
    public static bool Converts(AttributeData attribute, ITypeSymbol type) => ConverterOf(attribute, type) is { } converter && Contracts(converter, type).Any();

    public static (INamedTypeSymbol Converter, ITypeSymbol Stored)? Parse(AttributeData attribute, ITypeSymbol type, ValueSite site, bool isOnProperty)
    {
        if (ConverterOf(attribute, type) is not { } converter)
        {
            return null;
        }

        var contracts = Contracts(converter, type).ToList();
        var advice = contracts switch
        {
            not [_] => $"Implement IValueConverter<{type.ShortName()}, TStored> on it, once",
            [var only] when only.TypeArguments.Any(argument => argument.NullableAnnotation == NullableAnnotation.Annotated) =>
                "A converter never sees or returns null: remove the question mark from its type arguments",
            _ when !site.IsAlreadyChecked && !CanCreate(converter, site) => "Make it a concrete type with a parameterless constructor that the model can access",
            _ => null,
        };
        if (advice is null)
        {
            return (converter, contracts[0].TypeArguments[1]);
        }

        Report(attribute, converter, site, isOnProperty, advice);
        return null;
    }

    public static void Report(AttributeData attribute, INamedTypeSymbol converter, ValueSite site, bool isOnProperty, string advice) =>
        site.Report(Rules.InvalidConverter, isOnProperty ? attribute : null, converter.ShortName(), site.Description, advice);

    /// <summary>An open converter, as in <c>[Converter(typeof(IdConverter&lt;&gt;))]</c>, takes the type arguments of what it converts.</summary>
    private static INamedTypeSymbol? ConverterOf(AttributeData attribute, ITypeSymbol type) => attribute.Argument().Scalar() switch
    {
        INamedTypeSymbol { IsUnboundGenericType: true } open when type is INamedTypeSymbol { Arity: > 0 } generic && generic.Arity == open.Arity =>
            open.OriginalDefinition.Construct(generic.TypeArguments, generic.TypeArgumentNullableAnnotations),
        INamedTypeSymbol converter => converter,
        _ => null,
    };

    private static IEnumerable<INamedTypeSymbol> Contracts(INamedTypeSymbol converter, ITypeSymbol type) =>
        converter.AllInterfaces.Where(contract => contract.Is("OrmGen.IValueConverter") && contract.TypeArguments is [var value, _] && value.NonNullable().IsSameAs(type));

    private static bool CanCreate(INamedTypeSymbol converter, ValueSite site) =>
        !converter.IsAbstract && site.CanAccess(converter)
        && converter.InstanceConstructors.Any(constructor => constructor.Parameters.All(parameter => parameter.IsOptional) && site.CanAccess(constructor))
        && !converter.GetMembers().Any(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });
}
