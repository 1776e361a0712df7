namespace OrmGen.Generator.Parsing;

/// <summary>Completes a model: adds its associations, typed paths and construction to its table.</summary>
internal static class ModelParser
{
    public static Parsed<ModelSpec> Parse(INamedTypeSymbol type, Catalog catalog)
    {
        var (table, diagnostics) = catalog.Table(type);
        if (table?.Constructor is null)
        {
            return new(null, diagnostics);
        }

        var problems = new Problems(type);
        var associations = AssociationParser.ParseAll(table, catalog, problems);
        IdleAttributes.Check(table, catalog, problems);
        HiddenBehavior.CheckBases(type, catalog, problems);
        var json = new JsonShapeParser(catalog);
        EquatableArray<ColumnSpec> columns = [.. table.Columns.Select(column => Complete(column, associations, json))];
        var construction = ConstructionParser.Bind(
            table.Constructor, table.Properties, columns.ToDictionary(column => column.Property, column => column.Setter.CanInitialize), catalog);

        var spec = new ModelSpec
        {
            Declaration = table.Declaration,
            Model = table.Reference,
            Schema = table.Names.Schema,
            Table = table.Names.Table,
            IsView = table.IsView,
            Columns = columns,
            Key = table.Key.Any(table.Rejected.Contains) ? [] : [.. table.Key],
            Indexes = [.. table.Indexes],
            Checks = [.. table.Checks],
            Associations = [.. associations],
            Behavior = new(
                RulesParser.Parse(table, catalog, problems),
                new ScopeParser(table, catalog, problems).ParseAll(),
                HookParser.Parse(table, catalog, problems),
                ScopeParser.HidesRows(table, catalog))
            {
                PrivateScopes = HiddenBehavior.NotInheritable(type, AttributeNames.Scope),
                PrivateHooks = HiddenBehavior.NotInheritable(type, AttributeNames.Hook),
                Unmapped = [.. table.Properties.Where(property => IsUnmappedInput(property, catalog)).Select(property => new UnmappedSpec(property.Name, property.Type.FullName()))],
                Watched = [.. table.Properties.Where(property => IsWatched(property, catalog)).Select(property => property.Name)],
            },
            UsesObsolete = UsesObsolete(table),
            Construction = construction,
            Link = Link(table, construction),
            Blank = ConstructionParser.Bind(table.Constructor, table.Properties, [], catalog),
            Settling = SettlingParser.Parse(table, associations, construction, catalog),
            JsonClasses = json.Classes,
            Registrations = [.. table.Columns.Select(column => RegistrationParser.ForColumn(column.Value, catalog)).OfType<RegistrationSpec>()],
        };
        return new(spec, [.. diagnostics, .. problems.Found]);
    }

    private static ColumnSpec Complete(ParsedColumn column, List<AssociationSpec> associations, JsonShapeParser json)
    {
        var spec = column.Spec;

        // A key that is also a foreign key takes its value from the row that it refers to.
        if (spec.Generation == ValueGeneration.Key
            && associations.Exists(association => association.Kind == AssociationKind.BelongsTo && association.OwnerProperties.Contains(spec.Property)))
        {
            spec = spec with { Generation = ValueGeneration.None };
        }

        return column.Value.HasJsonPaths ? spec with { Json = json.Root(column.Value) } : spec;
    }

    /// <summary>Accessors with bodies are left alone, since running them could change other properties.</summary>
    private static bool IsUnmappedInput(Property property, Catalog catalog) => property.Attributes.Find(AttributeNames.NotMapped) is not null
        && property.Symbol is { GetMethod: { } getter, SetMethod: { IsInitOnly: false } setter } && property.Type.FitsGenerics()
        && Array.TrueForAll([getter, setter], accessor => ComputedProperties.IsAutomatic(accessor) && SetterParser.CanCall(accessor, property.Owner, catalog));

    private static bool IsWatched(Property property, Catalog catalog) => property.Attributes.Find(AttributeNames.NotMapped) is not null
        && property is { Getter: { } getter, Setter.IsInitOnly: false } && property.Type.FitsGenerics()
        && SetterParser.CanCall(getter, property.Owner, catalog) && !IsUnmappedInput(property, catalog);

    private static bool UsesObsolete(ParsedTable table) => table.Constructor!.Has(AttributeNames.Obsolete)
        || table.Properties.Exists(property => property.Attributes.Find(AttributeNames.Obsolete) is not null || property.Setter?.Has(AttributeNames.Obsolete) == true)
        || table.Columns.Exists(column => column.Value.Symbol.Mentions(static part => part.TypeKind == TypeKind.Enum && part.EnumMembers().Any(member => member.Has(AttributeNames.Obsolete))));

    private static ConstructionSpec? Link(ParsedTable table, ConstructionSpec construction)
    {
        var required = construction.Initializers.Where(binding => binding.Source is null || table.Column(binding.Source)!.Property.Symbol.IsRequired).ToList();
        var needsOnlyKeys = construction.Arguments.Concat(required)
            .All(binding => binding.Type.IsValueType || binding.Type.IsNullable || (table.Key.Length > 1 && table.Key.Contains(binding.Source)));
        return needsOnlyKeys ? new([.. construction.Arguments.Select(WithDefault)], [.. required.Select(WithDefault)]) : null;

        static BindingSpec WithDefault(BindingSpec binding) => binding with { Source = null };
    }
}
