namespace OrmGen.Generator.Parsing;

/// <summary>Finds the columns that a model's own setters or constructor could leave with other values than they were given.</summary>
internal static class SettlingParser
{
    public static SettlingSpec? Parse(ParsedTable table, List<AssociationSpec> associations, ConstructionSpec construction, Catalog catalog)
    {
        var setters = table.Properties
            .Where(property => table.Column(property.Name) is not null || associations.Exists(association => association.Property == property.Name))
            .Where(Accessors.HasEffects)
            .Select(property => property.Name)
            .ToList();
        var columns = setters.Count > 0 ? table.Columns : table.Columns.FindAll(column => construction.Arguments.Any(argument =>
            argument.Source == column.Property.Name && !Accessors.PassesOn(table.Constructor!, argument.Name, column.Property)));
        if (columns.Count == 0)
        {
            return null;
        }

        // A setter that cannot be bypassed runs again, so it comes before the columns that it might change.
        var settled = columns.Select(column => Settled(column, catalog))
            .OrderBy(column => column.Field is not null || !setters.Contains(column.Property));
        return new([.. settled], [.. setters]);
    }

    private static SettledColumnSpec Settled(ParsedColumn column, Catalog catalog)
    {
        var property = column.Property;
        if (!Accessors.HasCode(property.Setter) && !Accessors.HasCode(property.Getter))
        {
            return new(property.Name, column.Spec.Setter, Field: null);
        }

        // An IDE shows the fields of another project, but a build does not.
        var field = Accessors.FieldOf(property) is { } found && catalog.IsLocal(found) ? SetterParser.Accessor(found) : null;
        return new(property.Name, SetterParser.ThroughBaseModel(property, catalog) ?? column.Spec.Setter, field);
    }
}
