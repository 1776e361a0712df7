namespace OrmGen.Internal;

internal sealed partial class SchemaComparison
{
    private async Task CompareChecksAsync(TableSchema expected, TableDescription actual)
    {
        var unmatched = actual.Checks.ToList();
        bool IsNamed(CheckDescription check, string name) => Catalog.Names.Equals(check.NameIn(_table.Name), name);

        // One that has its namesake goes first, so that no other takes that from it.
        foreach (var check in expected.Checks.OrderBy(check => !actual.Checks.Any(other => IsNamed(other, check.Name))))
        {
            var namesake = unmatched.Find(other => IsNamed(other, check.Name));
            var match = await FirstAsync(
                unmatched.OrderBy(other => other != namesake), async other => await _sql.AreSameAsync(actual, check.Condition, other.Condition).ConfigureAwait(false) == true).ConfigureAwait(false);
            if ((match ?? namesake) is not { } found)
            {
                Add(SchemaDifferenceKind.Missing, check.Name, $"lacks the check \"{check.Name}\" ({check.Condition})");
                continue;
            }

            unmatched.Remove(found);
            NoteName(check.Name, found.NameIn(_table.Name), isIndex: false);
            if (!found.IsEnforced)
            {
                Add(SchemaDifferenceKind.Different, check.Name, $"has a check \"{found.Name}\" that is NOT ENFORCED");
            }
            else if (match is null && await _sql.AreSameAsync(actual, check.Condition, found.Condition).ConfigureAwait(false) == false)
            {
                Add(SchemaDifferenceKind.Different, check.Name, $"has the check \"{check.Name}\" ({found.Condition}), and its model has ({check.Condition})");
            }
            else
            {
                Skip($"Check \"{check.Name}\"", match is null ? [$"the condition {found.Condition} where its model writes {check.Condition}"] : found.OtherOptions);
            }
        }

        Undeclared.AddRange(unmatched.Select(check => Difference(
            SchemaDifferenceKind.Extra, check.NameIn(_table.Name), $"has a check {(check.Name is null ? "" : $"\"{check.Name}\" ")}({check.Condition}){(check.IsEnforced ? "" : " NOT ENFORCED")} that its model lacks")));
    }
}
