namespace OrmGen.Generator.Parsing;

/// <summary>Rewrites validation attributes as constructor calls, so that nothing has to find them by reflection.</summary>
internal static class RulesParser
{
    private const string Annotations = "System.ComponentModel.DataAnnotations.";

    public static RulesSpec? Parse(ParsedTable table, Catalog catalog, Problems problems)
    {
        var properties = new List<PropertyRulesSpec>();
        foreach (var property in table.Properties.Where(property => !property.Attributes.IsEmpty && IsValidated(property, table)))
        {
            var attributes = Validators(property.Attributes, table, catalog, problems).OrderBy(attribute => !attribute.AttributeClass.DerivesFrom(Annotations + "RequiredAttribute")).ToList();
            if (attributes.Count > 0)
            {
                EquatableArray<string> Created(bool needsModel) =>
                    [.. attributes.Where(attribute => NeedsModel(attribute) == needsModel).Select(attribute => Create(attribute, table, problems)).OfType<string>()];
                properties.Add(new(property.Name, DisplayName(property), Created(needsModel: false), Created(needsModel: true)));
            }
        }

        var ofClass = table.Symbol.AndBaseTypes().Reverse().SelectMany(level => level.GetAttributes());
        EquatableArray<string> ofModel = [.. Validators(ofClass, table, catalog, problems).Select(attribute => Create(attribute, table, problems)).OfType<string>()];
        return properties.Count + ofModel.Count > 0 || table.Symbol.AllInterfaces.Any(contract => contract.Is(Annotations + "IValidatableObject"))
            ? new([.. properties], ofModel)
            : null;
    }

    /// <summary>Values that the database or OrmGen supplies are not there yet when an object is validated, and associations may not be loaded.</summary>
    private static bool IsValidated(Property property, ParsedTable table) => property.IsPublic && property.Type.FitsGenerics() && !AssociationParser.KindsOf(property).Any()
        && table.Column(property.Name)?.Spec is null or { Role: null, Generation: ValueGeneration.None };

    private static IEnumerable<AttributeData> Validators(IEnumerable<AttributeData> attributes, ParsedTable table, Catalog catalog, Problems problems)
    {
        foreach (var attribute in attributes.Where(attribute => attribute.AttributeClass.DerivesFrom(Annotations + "ValidationAttribute")))
        {
            if (attribute.AttributeConstructor is not { } constructor
                || !attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(argument => argument.Value)).All(Constants.IsComplete))
            {
                continue;
            }

            if (catalog.Compilation.IsSymbolAccessibleWithin(constructor, table.Symbol) && !constructor.ContainingType.IsFileLocal)
            {
                yield return attribute;
            }
            else
            {
                problems.Add(Rules.InvalidAttributeValue, attribute, attribute.ShortName(), table.Name, "Generated code cannot create the attribute, so make its class internal or public");
            }
        }
    }

    private static bool NeedsModel(AttributeData attribute) => attribute.AttributeClass.AndBaseTypes()
        .Any(level => level.GetMembers("IsValid").Any(member => member is IMethodSymbol { IsOverride: true, Parameters.Length: 2 }));

    private static string DisplayName(Property property)
    {
        var display = property.Attributes.Find(Annotations + "DisplayAttribute");
        return (display.Argument("ResourceType") is null ? display.Argument("Name").Text() : null)
            ?? property.Attributes.Find("System.ComponentModel.DisplayNameAttribute").Argument().Text()
            ?? property.Name;
    }

    private static string? Create(AttributeData attribute, ParsedTable table, Problems problems)
    {
        var arguments = string.Join(", ", attribute.ConstructorArguments.Select(Constants.Spell));
        var settings = string.Join(", ", attribute.NamedArguments.Select(argument => $"{Identifiers.Escape(argument.Key)} = {Constants.Spell(argument.Value)}"));

        // These four of the framework's attributes use reflection, so the runtime has its own with the same messages.
        var creation = attribute.AttributeClass is { } type && type.Is(Annotations + type.Name) ? type.Name switch
        {
            "MaxLengthAttribute" => $"MaxLengthRuleAttribute({(arguments.Length == 0 ? "-1" : arguments)})",
            "MinLengthAttribute" => $"MinLengthRuleAttribute({arguments})",
            "LengthAttribute" => $"LengthRuleAttribute({arguments})",
            "CompareAttribute" => Comparison(attribute, table, problems),
            _ => "",
        } : "";
        return creation is null ? null
            : $"new {(creation.Length == 0 ? $"{attribute.AttributeClass!.FullName()}({arguments})" : $"{RuntimeNames.Infrastructure}.{creation}")}{(settings.Length == 0 ? "" : $" {{ {settings} }}")}";
    }

    private static string? Comparison(AttributeData attribute, ParsedTable table, Problems problems)
    {
        if (table.Properties.Find(property => property.Name == attribute.Argument().Text() && property.IsPublic && property.Type.FitsGenerics()) is { } other)
        {
            return $"CompareRuleAttribute({Identifiers.Literal(DisplayName(other))}, static model => (({table.Reference.Type})model).{Identifiers.Escape(other.Name)})";
        }

        problems.Add(Rules.InvalidAttributeValue, attribute, "Compare", table.Name, "Name a public property of the model");
        return null;
    }
}
