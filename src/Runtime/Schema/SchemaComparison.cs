using System.Globalization;

namespace OrmGen.Internal;

/// <summary>Finds how live tables differ from their models. Indexes, checks and foreign keys are matched by what they do, not by name.</summary>
internal sealed partial class SchemaComparison(SchemaDialect dialect, SchemaConnection connection)
{
    private readonly SqlComparison _sql = new(dialect.Catalog, connection);
    private TableSchema[] _models = [];
    private TableName _table;

    public List<SchemaDifference> Found { get; } = [];

    /// <summary>What the database has beyond the models and may well have from a migration's own steps, such as checks and indexes on expressions.</summary>
    public List<SchemaDifference> Undeclared { get; } = [];

    /// <summary>A sentence for each option that was not compared.</summary>
    public List<string> Skipped { get; } = [];

    /// <summary>The indexes and checks that the database has under other names than the models'.</summary>
    public List<(TableName Table, string Declared, string Stored, bool IsIndex)> StoredNames { get; } = [];

    private SchemaCatalog Catalog { get; } = dialect.Catalog;

    public async Task CompareAsync(TableSchema[] models)
    {
        _models = models;
        var tables = await Catalog.DescribeAllAsync(connection, Array.ConvertAll(models, table => table.FullName)).ConfigureAwait(false);
        foreach (var (expected, actual) in models.Zip(tables))
        {
            await CompareAsync(expected, actual).ConfigureAwait(false);
        }
    }

    private async Task CompareAsync(TableSchema expected, TableDescription? actual)
    {
        _table = expected.FullName;
        if (actual is null)
        {
            Add(SchemaDifferenceKind.Missing, null, "does not exist");
            return;
        }

        foreach (var column in expected.Columns)
        {
            if (actual.Columns.FirstOrDefault(other => Catalog.Names.Equals(other.Name, column.Name)) is not { } found)
            {
                Add(SchemaDifferenceKind.Missing, column.Name, $"has no column \"{column.Name}\"");
            }
            else if (!actual.IsView)
            {
                CompareColumn(column, found, await Catalog.ExpectedTypeAsync(connection, column, found).ConfigureAwait(false));
            }
        }

        if (actual.IsView)
        {
            return;
        }

        foreach (var name in actual.Columns.Select(column => column.Name).Except(expected.Columns.Select(column => column.Name), Catalog.Names))
        {
            Add(SchemaDifferenceKind.Extra, name, $"has a column \"{name}\" that its model lacks");
        }

        if (!AreSame(expected.Key, actual.PrimaryKey))
        {
            Add(SchemaDifferenceKind.Different, null, $"has the primary key {List(actual.PrimaryKey)}, and its model has {List(expected.Key)}");
        }

        await CompareIndexesAsync(expected, actual).ConfigureAwait(false);
        await CompareChecksAsync(expected, actual).ConfigureAwait(false);
        CompareForeignKeys(expected, actual);
    }

    private static string List(IEnumerable<string?> names) => $"({string.Join(", ", names)})";

    private static async Task<T?> FirstAsync<T>(IEnumerable<T> items, Func<T, Task<bool>> matches)
        where T : class
    {
        foreach (var item in items)
        {
            if (await matches(item).ConfigureAwait(false))
            {
                return item;
            }
        }

        return null;
    }

    /// <summary>Engines respell defaults, so only plain constants are compared by value.</summary>
    private static bool IsSameDefault(ColumnSchema expected, ColumnDescription actual) => (expected.Default, actual.Constant) switch
    {
        _ when expected.IsIdentity || actual.IsIdentity || actual.IsComputed => true,
        (null, _) => actual.Default is null,
        ({ Value: bool flag }, { } text) => flag == (text is "1" or "true" or "t"),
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

        var (members, labels) = ((expected.Storage.Element ?? expected.Storage).Names?.Names, actual.Labels);
        if (members is not null && labels is not null)
        {
            if (members.Except(labels).ToList() is [_, ..] lacking)
            {
                Differs($"is {actual.Type}, which lacks the labels {List(lacking)} of its enum. Add them in a migration, with ALTER TYPE ... ADD VALUE");
            }

            Skip($"Column \"{expected.Name}\"", [.. labels.Except(members).Select(label => $"the label {label}")]);
        }

        Skip($"Column \"{expected.Name}\"", [.. new[] { actual.Collation is null ? null : $"COLLATE {actual.Collation}", actual.IsComputed ? "an expression that computes it" : null }.OfType<string>()]);
    }

    private void CompareForeignKeys(TableSchema expected, TableDescription actual)
    {
        var unmatched = actual.ForeignKeys.ToList();
        foreach (var key in expected.ForeignKeys)
        {
            var match = unmatched.Find(other => AreSame(key.Columns, other.Columns) && Catalog.IsSameTable(key.Target, other.Target) && AreSame(key.TargetColumns, other.TargetColumns));
            if (match is null)
            {
                Add(SchemaDifferenceKind.Missing, key.Name, $"lacks the foreign key from {List(key.Columns)} to \"{key.Target}\"");
                continue;
            }

            unmatched.Remove(match);
            Skip($"Foreign key \"{match.Name}\"", match.IsEnforced ? match.OtherOptions : []);
            if (!match.IsEnforced)
            {
                Add(SchemaDifferenceKind.Different, match.Name, $"has a foreign key on {List(key.Columns)} that is NOT ENFORCED");
            }

            if (match.OnDelete != key.OnDelete || match.OnUpdate != key.OnUpdate || match.Deferrable != key.Deferrable)
            {
                Add(SchemaDifferenceKind.Different, match.Name, $"has a foreign key on {List(key.Columns)} with OnDelete {match.OnDelete}, OnUpdate {match.OnUpdate} and Deferrable {match.Deferrable}, "
                    + $"and its model has {key.OnDelete}, {key.OnUpdate} and {key.Deferrable}");
            }
        }

        foreach (var key in unmatched)
        {
            var canBeDeclared = key.IsEnforced && Array.Exists(_models, model => Catalog.IsSameTable(model.FullName, key.Target));
            var what = $"has a foreign key from {List(key.Columns)} to \"{key.Target}\"{(key.IsEnforced ? "" : " NOT ENFORCED")} that its model lacks";
            (canBeDeclared ? Found : Undeclared).Add(Difference(SchemaDifferenceKind.Extra, key.Name, what));
        }
    }

    private bool AreSame(IEnumerable<string?> expected, IEnumerable<string?> actual) => expected.SequenceEqual(actual, Catalog.Names);

    private SchemaDifference Difference(SchemaDifferenceKind kind, string? name, string what) => new(kind, _table, name, $"Table \"{_table}\" {what}.");

    private void Add(SchemaDifferenceKind kind, string? name, string what) => Found.Add(Difference(kind, name, what));

    private void Skip(string subject, string[] options) => Skipped.AddRange(options.Length == 0 ? [] : [$"{subject} of \"{_table}\" has {string.Join(" and ", options)}."]);

    private void NoteName(string declared, string stored, bool isIndex) => StoredNames.AddRange(Catalog.Names.Equals(declared, stored) ? [] : [(_table, declared, stored, isIndex)]);
}
