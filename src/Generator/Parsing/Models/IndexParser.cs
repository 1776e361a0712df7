using OrmGen.Internal;

namespace OrmGen.Generator.Parsing;

/// <summary>Parses <c>[Index]</c> and <c>[Unique]</c>, on properties and on the model and its base classes.</summary>
internal static class IndexParser
{
    public static void AddIndexes(ParsedTable table, Problems problems)
    {
        foreach (var column in table.Columns)
        {
            foreach (var attribute in column.Property.Attributes)
            {
                Add(table, attribute, column.Property, problems);
            }
        }

        foreach (var attribute in table.Symbol.AndBaseTypes().Reverse().SelectMany(level => level.GetAttributes()))
        {
            Add(table, attribute, null, problems);
        }
    }

    private static void Add(ParsedTable table, AttributeData attribute, Property? property, Problems problems)
    {
        var isUnique = attribute.Is(AttributeNames.Unique);
        if ((!isUnique && !attribute.Is(AttributeNames.Index)) || attribute.AttributeConstructor is null)
        {
            return;
        }

        var listed = attribute.Argument().Texts();
        var method = attribute.Argument("Method").EnumMember();
        var index = new IndexSpec(
            property is null ? [.. listed] : [property.Name],
            isUnique,
            attribute.Argument("Name").Text(),
            attribute.Argument("Where").Text(),
            [.. attribute.Argument("Descending").Texts()],
            method == "BTree" ? null : method,
            DeclaredSql.WithLineFeeds(attribute.Argument("Sql").Text()));
        if (index.Properties.Any(table.Rejected.Contains) || table.Indexes.Contains(index))
        {
            return;
        }

        var subject = property?.Description ?? table.Name;
        var advice = property is not null && index.Sql is not null ? "Move it to the class to give it Sql"
            : property is not null && listed.Length > 0 ? "Move it to the class to name several properties"
            : Advice(table, index);
        if (advice is not null)
        {
            problems.Add(Rules.InvalidIndex, attribute, attribute.ShortName(), subject, advice);
            return;
        }

        if (index.Name is { } name && !StoredNames.Fits(name))
        {
            problems.Add(Rules.InvalidStoredName, attribute, "index", name, subject, "Name");
        }

        table.Indexes.Add(index);
    }

    private static string? Advice(ParsedTable table, IndexSpec index)
    {
        if (index.Properties.FirstOrDefault(name => table.Column(name) is null) is { } unknown)
        {
            return $"'{unknown}' is not a column: name the model's properties, with nameof";
        }

        var kinds = index.Properties.Select(name => table.Column(name)!.Value.Kind).ToList();
        return index switch
        {
            { Sql: not null, Properties.Count: > 0 } => "Give it either properties or Sql, which can name several columns",
            { Sql: not null, Descending.Count: > 0 } => "Write DESC in Sql, and remove Descending",
            { Sql: { } sql } when !DeclaredSql.IsWhole(sql) => "Give Sql what stands between the index's parentheses, with its own quotes and parentheses closed and no semicolon",
            { Sql: null, Properties.Count: 0 } => "Name the indexed properties, or move it to a property",
            _ when index.Properties.Distinct().Count() < index.Properties.Count => "Name each property once",
            _ when index.Descending.Except(index.Properties).Any() => "List only indexed properties in Descending",
            { Where: { } where } when string.IsNullOrWhiteSpace(where) => "Give Where a condition, or leave it out",
            { Method: not null, Descending.Count: > 0 } => "Only a BTree index has an order: remove Descending",
            { Method: "Gin" } when !kinds.TrueForAll(kind => kind is StoredKind.Array or StoredKind.Json) => "Use Gin only on arrays and JSON",
            { Method: "Gist" } when !kinds.TrueForAll(kind => kind is StoredKind.Range) => "Use Gist only on ranges",
            { Method: "Prefix" } when !index.Properties.All(name => IsPlainText(table.Column(name)!)) => "Use Prefix only on text. For other columns, name the operator class in Sql",
            { Name: { } name } when table.Indexes.Exists(other => string.Equals(other.Name, name, StringComparison.OrdinalIgnoreCase)) =>
                $"Another index is named \"{name}\": rename one",
            _ => null,
        };
    }

    /// <summary>PostgreSQL would build the index on a citext column, and never use it.</summary>
    private static bool IsPlainText(ParsedColumn column) =>
        column.Value.SqlName.Split('(')[0] is "text" or "varchar" && column.Value.Kind != StoredKind.Array && !string.Equals(column.Spec.TypeName, "citext", StringComparison.OrdinalIgnoreCase);
}
