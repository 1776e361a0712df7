using System.Globalization;

namespace OrmGen.Internal;

/// <summary>Finds how a live table differs from its model. Indexes and foreign keys are matched by what they do, not by name.</summary>
internal sealed class SchemaComparison(SchemaCatalog catalog, SchemaConnection connection)
{
    private TableName _table;

    public List<SchemaDifference> Found { get; } = [];

    public async Task CompareAsync(TableSchema expected)
    {
        _table = expected.FullName;
        if (await catalog.DescribeAsync(connection, _table).ConfigureAwait(false) is not { } actual)
        {
            Add(SchemaDifferenceKind.Missing, null, "does not exist");
            return;
        }

        foreach (var column in expected.Columns)
        {
            if (actual.Columns.FirstOrDefault(other => catalog.Names.Equals(other.Name, column.Name)) is not { } found)
            {
                Add(SchemaDifferenceKind.Missing, column.Name, $"has no column \"{column.Name}\"");
            }
            else if (!actual.IsView)
            {
                CompareColumn(column, found, await catalog.ExpectedTypeAsync(connection, column, found).ConfigureAwait(false));
            }
        }

        if (actual.IsView)
        {
            return;
        }

        foreach (var name in actual.Columns.Select(column => column.Name).Except(expected.Columns.Select(column => column.Name), catalog.Names))
        {
            Add(SchemaDifferenceKind.Extra, name, $"has a column \"{name}\" that its model lacks");
        }

        if (!AreSame(expected.Key, actual.PrimaryKey))
        {
            Add(SchemaDifferenceKind.Different, null, $"has the primary key {List(actual.PrimaryKey)}, and its model has {List(expected.Key)}");
        }

        CompareIndexes(expected, actual);
        CompareForeignKeys(expected, actual);
    }

    private static string List(IEnumerable<string?> names) => $"({string.Join(", ", names)})";

    /// <summary>Engines respell defaults, so only plain constants are compared by value.</summary>
    private static bool IsSameDefault(ColumnSchema expected, ColumnDescription actual) => (expected.Default, actual.Constant) switch
    {
        _ when expected.IsIdentity || actual.IsIdentity || actual.IsComputed => true,
        (null, _) => actual.Default is null,
        ({ Value: bool flag }, { } text) => flag == (text is "1" or "true"),
        ({ Value: string value }, { } text) when expected.Storage.Kind == ValueKind.Text => value == text,
        ({ Value: { } value }, { } text) when expected.Storage.IsNumber => Number(StoredConstants.ToText(value), value) == Number(text, value),
        _ => actual.Default is not null,
    };

    /// <summary>SQLite writes a float out with the digits of a double.</summary>
    private static double? Number(string text, object like) => !double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? null : like is float ? (float)number : number;

    private void CompareColumn(ColumnSchema expected, ColumnDescription actual, string? expectedType)
    {
        void Differs(string how) => Add(SchemaDifferenceKind.Different, expected.Name, $"has a column \"{expected.Name}\" that {how}");
        if (expectedType is not null)
        {
            Differs($"is {actual.Type}, and its model needs {expectedType}");
        }

        if (expected.Storage.IsNullable != actual.IsNullable)
        {
            Differs(actual.IsNullable ? "allows NULL, and its model does not" : "refuses NULL, and its model allows it");
        }

        if (expected.IsIdentity && actual is { IsIdentity: false, Default: null })
        {
            Differs("is not generated, and its model expects it to be");
        }

        if (!IsSameDefault(expected, actual))
        {
            Differs(actual.Default is null ? "has no default, and its model declares one" : $"has the default {actual.Default}, which its model does not declare");
        }
    }

    private void CompareIndexes(TableSchema expected, TableDescription actual)
    {
        var unmatched = actual.Indexes.Where(index => !index.Columns.Contains(null)).ToList();
        foreach (var index in expected.Indexes.Where(index => catalog.Supports(index.Method)).OrderBy(index => index.IsImplied))
        {
            var columns = Array.ConvertAll(index.Columns, part => part.Column);
            var match = unmatched.Find(other => AreSame(columns, other.Columns) && other.IsUnique == index.IsUnique && other.Where is null == index.Where is null
                && AreSame(index.Columns.Where(part => part.Descending).Select(part => part.Column), other.Descending)
                && other.Method.Equals(index.Method.ToString(), StringComparison.OrdinalIgnoreCase));

            // Nobody declared the index of a foreign key, so nobody misses it.
            if (match is null ? !index.IsImplied : !unmatched.Remove(match))
            {
                Add(SchemaDifferenceKind.Missing, index.Name, $"lacks the {(index.IsUnique ? "unique " : "")}index \"{index.Name}\" on {List(columns)}");
            }
        }

        unmatched.ForEach(index => Add(SchemaDifferenceKind.Extra, index.Name, $"has an index \"{index.Name}\" on {List(index.Columns)} that its model lacks"));
    }

    private void CompareForeignKeys(TableSchema expected, TableDescription actual)
    {
        var unmatched = actual.ForeignKeys.ToList();
        foreach (var key in expected.ForeignKeys)
        {
            var match = unmatched.Find(other => AreSame(key.Columns, other.Columns) && catalog.IsSameTable(key.Target, other.Target) && AreSame(key.TargetColumns, other.TargetColumns));
            if (match is null)
            {
                Add(SchemaDifferenceKind.Missing, key.Name, $"lacks the foreign key from {List(key.Columns)} to \"{key.Target}\"");
                continue;
            }

            unmatched.Remove(match);
            if (match.OnDelete != key.OnDelete || match.OnUpdate != key.OnUpdate || match.Deferrable != key.Deferrable)
            {
                Add(SchemaDifferenceKind.Different, match.Name, $"has a foreign key on {List(key.Columns)} with OnDelete {match.OnDelete}, OnUpdate {match.OnUpdate} and Deferrable {match.Deferrable}, "
                    + $"and its model has {key.OnDelete}, {key.OnUpdate} and {key.Deferrable}");
            }
        }

        unmatched.ForEach(key => Add(SchemaDifferenceKind.Extra, key.Name, $"has a foreign key from {List(key.Columns)} to \"{key.Target}\" that its model lacks"));
    }

    private bool AreSame(IEnumerable<string?> expected, IEnumerable<string?> actual) => expected.SequenceEqual(actual, catalog.Names);

    private void Add(SchemaDifferenceKind kind, string? name, string what) => Found.Add(new(kind, _table, name, $"Table \"{_table}\" {what}."));
}
