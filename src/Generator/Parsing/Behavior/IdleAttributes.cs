namespace OrmGen.Generator.Parsing;

/// <summary>Reports behaviour that a model asks for and could never get.</summary>
internal static class IdleAttributes
{
    public static void Check(ParsedTable table, Catalog catalog, Problems problems)
    {
        foreach (var property in table.Properties.Where(property => !property.Attributes.IsEmpty && property.Attributes.Find(AttributeNames.NotMapped) is null))
        {
            var associations = AssociationParser.KindsOf(property).ToList();
            foreach (var attribute in property.Attributes)
            {
                if (attribute.Is(AttributeNames.AssociationScope) && associations.Count == 0)
                {
                    problems.Add(Rules.MisplacedAttribute, attribute, attribute.ShortName(), property.Description, "it is for an association");
                }
                else if (table.Column(property.Name)?.Spec is { } column
                    && ((attribute.Is(AttributeNames.Version) && column.Role == "Version") || attribute.Is(AttributeNames.ConcurrencyCheck)
                        || (SystemVersion.Is(column) && (attribute.Is(AttributeNames.Version) || attribute.Is(AttributeNames.Timestamp)))))
                {
                    RequireKey(table, attribute, $"[{attribute.ShortName()}]", property, problems);
                }
            }

            if (associations is [var (association, kind)] && association.Argument("CascadeHooks").Scalar() is true)
            {
                CheckCascade(table, property, association, AssociationParser.TargetOf(property, kind), catalog, problems);
            }
        }

        CheckMethods(table.Symbol, AttributeNames.Hook, Rules.InvalidHook, problems);
        CheckMethods(table.Symbol, AttributeNames.Scope, Rules.InvalidScope, problems);
    }

    private static void CheckCascade(ParsedTable owner, Property property, AttributeData association, ITypeSymbol? targetType, Catalog catalog, Problems problems)
    {
        if (association.Argument("OnDelete").EnumMember() is ("SetNull" or "SetDefault") and var action)
        {
            problems.Add(Rules.InvalidAttributeValue, association, association.ShortName(), property.Description, $"CascadeHooks deletes the rows that OnDelete = {action} would keep, so remove one of the two");
        }
        else if (targetType is INamedTypeSymbol model && catalog.IsModel(model) && catalog.Table(model.OriginalDefinition).Value is { } target)
        {
            // Without SourceKey, an owner that has no key is the association's own error.
            RequireKey(owner.Key.Length == 0 && association.Argument("SourceKey") is not null ? owner : target, association, "CascadeHooks", property, problems);
        }
    }

    private static void RequireKey(ParsedTable table, AttributeData at, string feature, Property property, Problems problems)
    {
        if (table.Key.Length == 0)
        {
            problems.Add(Rules.MissingKey, at, Fixes.AddKey(table), feature, property.Description, table.Name);
        }
    }

    /// <summary>The attributes are allowed on accessors, operators and explicit implementations, which cannot be called by name.</summary>
    private static void CheckMethods(INamedTypeSymbol type, string attributeName, DiagnosticDescriptor rule, Problems problems)
    {
        foreach (var method in type.AndBaseTypes().SelectMany(level => level.GetMembers()).OfType<IMethodSymbol>().Where(method => method.MethodKind != MethodKind.Ordinary))
        {
            if (method.Find(attributeName) is { } attribute)
            {
                problems.Add(rule, attribute, MarkedMethods.Describe(method), "Put the attribute on an ordinary method");
            }
        }
    }
}
