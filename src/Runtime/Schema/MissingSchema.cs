using System.Globalization;

namespace OrmGen.Internal;

/// <summary>Finds what the models declare and the database lacks. It only reads the catalogue, which needs no rights.</summary>
internal sealed class MissingSchema
{
    private readonly Database _database;
    private readonly SchemaConnection _connection;
    private readonly List<string> _statements = [];
    private readonly List<string> _foreignKeys = [];

    private MissingSchema(Database database, CancellationToken cancellationToken) => (_database, _connection) = (database, new(cancellationToken) { Database = database });

    /// <summary>What creates the missing tables and indexes.</summary>
    public IEnumerable<string> Statements => _statements.Concat(_foreignKeys);

    /// <summary>The checks that existing tables lack.</summary>
    public List<AddCheck> Checks { get; } = [];

    public int Count => _statements.Count + Checks.Count;

    private SchemaDialect Dialect => _database.Dialect.Schema;

    public static async Task<MissingSchema> FindAsync(Database database, TableSchema[] tables, CancellationToken cancellationToken)
    {
        var missing = new MissingSchema(database, cancellationToken);
        foreach (var table in tables)
        {
            if (await missing.Dialect.ExistsAsync(database, table.Schema, table.Name, cancellationToken).ConfigureAwait(false))
            {
                await missing.CompleteAsync(table).ConfigureAwait(false);
            }
            else
            {
                await missing.CreateAsync(table).ConfigureAwait(false);
            }
        }

        return missing;
    }

    private async Task CreateAsync(TableSchema table)
    {
        _statements.AddRange(Dialect.CreateTable(table));
        await AddIndexesAsync(table, [.. table.Indexes], []).ConfigureAwait(false);
        _foreignKeys.AddRange(Dialect.AddForeignKeys(table));
    }

    private async Task CompleteAsync(TableSchema table)
    {
        // A table that was there may well have its foreign keys indexed in other ways.
        var indexes = table.Indexes.Where(index => !index.IsImplied && Dialect.CreateIndex(table, index, "").Any()).ToList();
        if (indexes.Count + table.Checks.Length == 0)
        {
            return;
        }

        // Names come first, because reading a definition has to wait for whoever has locked the table.
        var (indexNames, checkNames) = await Dialect.NamesOnAsync(_connection, table.FullName).ConfigureAwait(false);
        indexes.RemoveAll(index => indexNames.Overlaps([index.Name, .. index.FormerNames]));
        var checks = table.Checks.Where(check => !checkNames.Contains(check.Name)).ToList();
        if (indexes.Count + checks.Count > 0 && await Dialect.Catalog.DescribeAsync(_connection, table.FullName).ConfigureAwait(false) is { } actual)
        {
            var twins = new TwinFinder(Dialect, actual);
            indexes.RemoveAll(twins.Has);
            checks.RemoveAll(twins.Has);
        }

        await AddIndexesAsync(table, indexes, indexNames).ConfigureAwait(false);
        Checks.AddRange(checks.Select(check => new AddCheck(table.FullName, check.Name, check.Condition)));
    }

    /// <summary>A table that was renamed keeps the names of its indexes, so a name that another table has gets a number.</summary>
    private async Task AddIndexesAsync(TableSchema table, List<IndexSchema> indexes, HashSet<string> own)
    {
        var taken = indexes.Count == 0 ? [] : await Dialect.NamesBesideAsync(_connection, table.FullName).ConfigureAwait(false);
        foreach (var index in indexes)
        {
            var name = index.Name;
            for (var number = 2; taken.Contains(name) && !own.Contains(name); number++)
            {
                name = SchemaNames.For(index.Name, [], number.ToString(CultureInfo.InvariantCulture));
            }

            _statements.AddRange(own.Contains(name) ? [] : Dialect.CreateIndex(table, index with { Name = name }, index.IsImplied ? "IF NOT EXISTS " : ""));
        }
    }
}
