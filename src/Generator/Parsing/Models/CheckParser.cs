using OrmGen.Internal;

namespace OrmGen.Generator.Parsing;

/// <summary>Parses <c>[Check]</c> on the model and its base classes.</summary>
internal static class CheckParser
{
    public static void AddChecks(ParsedTable table, Problems problems)
    {
        var attributes = table.Symbol.AndBaseTypes().Reverse().SelectMany(level => level.GetAttributes());
        foreach (var attribute in attributes.Where(attribute => attribute.Is(AttributeNames.Check) && attribute.AttributeConstructor is not null))
        {
            var check = new CheckSpec(attribute.Argument(0).Text() ?? "", DeclaredSql.WithLineFeeds(attribute.Argument(1).Text()) ?? "");
            if (table.Checks.Contains(check))
            {
                continue;
            }

            if (Advice(table, check) is { } advice)
            {
                problems.Add(Rules.InvalidAttributeValue, attribute, attribute.ShortName(), table.Name, advice);
            }
            else if (!StoredNames.Fits(check.Name))
            {
                problems.Add(Rules.InvalidStoredName, attribute, "check", check.Name, table.Name, "its first argument");
            }
            else
            {
                table.Checks.Add(check);
            }
        }
    }

    private static string? Advice(ParsedTable table, CheckSpec check) =>
        table.IsView ? "A view has no checks: declare it on the model of the table"
        : string.IsNullOrWhiteSpace(check.Name) ? "Give the check a name"
        : !DeclaredSql.IsWhole(check.Condition) ? "Give it one condition, with its quotes and parentheses closed and no semicolon"
        : table.Checks.Exists(other => string.Equals(other.Name, check.Name, StringComparison.OrdinalIgnoreCase)) ? $"Another check is named \"{check.Name}\": rename one"
        : null;
}
