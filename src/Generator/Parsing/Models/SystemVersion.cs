namespace OrmGen.Generator.Parsing;

/// <summary>Recognises a property that maps PostgreSQL's <c>xmin</c>, which changes with each update and is no column of the schema.</summary>
internal static class SystemVersion
{
    public const string Name = "xmin";
    public const string TypeName = "xid";

    public static bool IsMappedBy(Property property)
    {
        if (property.Type.SpecialType is not (SpecialType.System_UInt32 or SpecialType.System_Int64))
        {
            return false;
        }

        // A column of that name is otherwise as likely to be the edge of a box.
        var column = property.Attributes.Find(AttributeNames.Column);
        var (name, isTimestamp) = (column.Argument().Text(), property.Attributes.Find(AttributeNames.Timestamp) is not null);
        var isXid = string.Equals(column.Argument("TypeName").Text(), TypeName, StringComparison.OrdinalIgnoreCase);
        var isChecked = (property.Attributes.Find(AttributeNames.Version) ?? property.Attributes.Find(AttributeNames.ConcurrencyCheck)) is not null;
        return (isTimestamp && name is null && property.Type.SpecialType == SpecialType.System_UInt32)
            || ((name ?? property.Name.ToLowerInvariant()) == Name && (isXid || isTimestamp || (isChecked && name is not null)));
    }

    public static ColumnSpec Apply(Property property, ColumnSpec column) => column with
    {
        SqlName = TypeName,
        TypeName = TypeName,
        Generation = ValueGeneration.OnInsertOrUpdate,
        IsConcurrencyCheck = column.IsConcurrencyCheck || (property.Attributes.Find(AttributeNames.Version) ?? property.Attributes.Find(AttributeNames.Timestamp)) is not null,
    };

    public static bool Is(ColumnSpec column) => column is { Name: Name, TypeName: TypeName, Generation: ValueGeneration.OnInsertOrUpdate };
}
