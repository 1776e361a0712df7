namespace OrmGen.Generator.Parsing;

/// <summary>Parses the attributes of the columns that OrmGen keeps up itself. A model has each at most once.</summary>
internal sealed class RoleParser(Problems problems)
{
    public static readonly string[] Attributes = [AttributeNames.CreatedAt, AttributeNames.UpdatedAt, AttributeNames.DeletedAt, AttributeNames.Version];

    private readonly HashSet<string> _taken = [];

    /// <summary>The member of the runtime's <c>ColumnRole</c>, if the column has a role.</summary>
    public string? Parse(Property property, ParsedValue value, ColumnSpec column)
    {
        string? role = null;
        foreach (var attribute in property.Attributes.Where(attribute => Array.Exists(Attributes, attribute.Is)))
        {
            var name = attribute.ShortName();
            var type = value.Converter is null && !value.IsSerialized ? BuiltInTypes.SystemName(value.Symbol) : null;
            var isNullable = value.Spec.Type.IsNullable;
            var reason = name switch
            {
                "Version" when type is not ("Int32" or "Int64") => "it is for an int or a long",
                "DeletedAt" when type is not ("DateTime" or "DateTimeOffset") || !isNullable => "it is for a nullable DateTime or DateTimeOffset",
                "CreatedAt" or "UpdatedAt" when type is not ("DateTime" or "DateTimeOffset") => "it is for a DateTime or a DateTimeOffset",
                _ when (column.IsKey && name != "CreatedAt") || column.Generation != ValueGeneration.None || role is not null => "something else already decides the column's value",
                _ when !_taken.Add(name) => "another property already has it",
                _ => null,
            };
            if (reason is null)
            {
                role = name;
            }
            else
            {
                problems.Add(Rules.MisplacedAttribute, attribute, name, property.Description, reason);
            }
        }

        return role;
    }
}
