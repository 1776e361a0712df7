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
                missing.Create(table);
            }
        }

        return missing;
    }

    private void Create(TableSchema table)
    {
        _statements.AddRange(Dialect.CreateTable(table));
        _statements.AddRange(table.Indexes.SelectMany(index => Dialect.CreateIndex(table, index, index.IsImplied ? "IF NOT EXISTS " : "")));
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
            indexes.RemoveAll(index => actual.Indexes.Any(other => Serves(other, index)));
            checks.RemoveAll(check => actual.Checks.Any(other => other.Name == check.Name || AreAlike(other.Condition, check.Condition)));
        }

        _statements.AddRange(indexes.SelectMany(index => Dialect.CreateIndex(table, index, "")));
        Checks.AddRange(checks.Select(check => new AddCheck(table.FullName, check.Name, check.Condition)));
    }

    /// <summary>Whether an index of another name is surely the declared one. In doubt it is not, since a twin does less harm than a missing rule.</summary>
    private bool Serves(IndexDescription actual, IndexSchema declared)
    {
        var terms = actual.Sql ?? string.Join(", ", actual.Columns.Select(name => name is null ? "?" : SqlDialect.Quote(name) + (actual.Descending.Contains(name) ? " DESC" : "")));
        var method = declared.Method == IndexMethod.Prefix ? IndexMethod.BTree : declared.Method;

        // An upsert cannot use a key that may be checked late.
        return !actual.OtherOptions.Any(option => option.StartsWith("DEFERRABLE", StringComparison.Ordinal))
            && actual.IsUnique == declared.IsUnique && actual.Method.Equals(method.ToString(), StringComparison.OrdinalIgnoreCase) && AreAlike(actual.Where, declared.Where)
            && IndexTerm.Parse(terms).Select(Spelling).SequenceEqual(IndexTerm.Parse(Dialect.Terms(declared)).Select(Spelling), Dialect.Catalog.Names);
    }

    private static string Spelling(IndexTerm term) => $"{Spelling(term.Value)} {Spelling($"{term.OperatorClass} {(IsDescending(term) ? "desc" : "")} {term.Nulls}")}";

    private static bool IsDescending(IndexTerm term) => "DESC".Equals(term.Direction, StringComparison.OrdinalIgnoreCase);

    private static bool AreAlike(string? left, string? right) => Spelling(left ?? "") == Spelling(right ?? "");

    /// <summary>The SQL without what makes no difference: layout, outer parentheses, the case of words, needless quotes, and the casts to text that PostgreSQL adds.</summary>
    private static string Spelling(string sql) => SqlPiece.Split(sql) is [{ IsGroup: true } whole]
        ? Spelling(whole.Inside)
        : string.Join(' ', SqlPiece.Flat(sql).Select(piece => piece.IsWord ? piece.Text.ToLowerInvariant() : piece.End > sql.Length ? "" : piece.Name)).Replace("' : : text", "'");
}
