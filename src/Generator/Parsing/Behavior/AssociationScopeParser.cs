namespace OrmGen.Generator.Parsing;

/// <summary>Parses <c>[AssociationScope]</c> into the expressions that create the runtime's fixed values.</summary>
internal static class AssociationScopeParser
{
    public static EquatableArray<string> Parse(Property property, AssociationKind kind, ParsedTable owner, ParsedTable target, ParsedTable? through, Problems problems)
    {
        var values = new List<string>();
        foreach (var attribute in property.Attributes.Where(attribute => attribute.Is(AttributeNames.AssociationScope) && attribute.AttributeConstructor is not null))
        {
            var name = attribute.Argument().Text() ?? "";
            var (side, table) = attribute.Argument("Through").Scalar() is true ? ("Through", through) : kind == AssociationKind.BelongsTo ? ("Owner", owner) : ("Target", target);
            if (table?.Column(name) is { Value.Kind: StoredKind.Scalar or StoredKind.Identity } column
                && attribute.Argument(1) is { IsNull: false } constant && DefaultParser.Constant(constant, column.Value) is { } value)
            {
                values.Add($"new({RuntimeNames.Infrastructure}.AssociationSide.{side}, {Identifiers.Literal(name)}, ({column.Spec.Value.Type.Name})({value}))");
            }
            else if (table?.Rejected.Contains(name) != true)
            {
                var advice = table is null ? "Only a [BelongsToMany] has a join model, so remove Through" : $"Name a column of '{table.Name}' and a value of its type";
                problems.Add(Rules.InvalidAttributeValue, attribute, "AssociationScope", property.Description, advice);
            }
        }

        return [.. values];
    }
}
