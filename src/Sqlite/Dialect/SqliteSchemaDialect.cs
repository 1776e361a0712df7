using System.Globalization;

namespace OrmGen.Sqlite;

/// <summary>SQLite's DDL. It names only built-in functions, so that any client can read and write the file.</summary>
internal sealed class SqliteSchemaDialect(SqlDialect dialect) : SchemaDialect(dialect)
{
    /// <summary>Ends the name of the second index that one on decimals has.</summary>
    public const string RangeSuffix = "_range";

    private const string RandomGuid =
        "hex(randomblob(4)) || '-' || hex(randomblob(2)) || '-4' || substr(hex(randomblob(2)), 2) || '-' || substr('89AB', 1 + (random() & 3), 1) || substr(hex(randomblob(2)), 2) || '-' || hex(randomblob(6))";

    private const string TrimmedNow = "rtrim(rtrim(strftime('%Y-%m-%d %H:%M:%f', 'now'), '0'), '.')";

    public override SqliteCatalog Catalog => new(Dialect);

    public override MigrationDialect Migrations => new SqliteMigrationDialect(Dialect, this);

    // AUTOINCREMENT keeps the key of a deleted row from being given out again, as a sequence does.
    public string Column(ColumnSchema column) => column.IsIdentity ? $"{Column(column, "INTEGER")} PRIMARY KEY AUTOINCREMENT" : Column(column, TypeOf(column.Storage));

    /// <summary>The transaction already has the write lock.</summary>
    public override Task LockAsync(Database database, CancellationToken cancellationToken) => Task.CompletedTask;

    public override async Task<bool> ExistsAsync(Database database, string? schema, string name, CancellationToken cancellationToken) =>
        await database.QueryAsync<string>(
            $"SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name = {SqliteDialect.TableName(schema, name)} COLLATE NOCASE", cancellationToken).ConfigureAwait(false) is [_];

    public override async Task<HashSet<string>> NamesBesideAsync(SchemaConnection connection, TableName table)
    {
        var prefix = table.Schema is null ? "" : $"{table.Schema}.";
        var rows = await connection.QueryAsync("SELECT name FROM sqlite_master WHERE type <> 'trigger'").ConfigureAwait(false);
        var names = rows.Select(row => row[0]!).Where(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)).Select(name => name[prefix.Length..]);

        // An index on decimals needs the name of its second index as well.
        return names.SelectMany(name => new[] { name, name.EndsWith(RangeSuffix, StringComparison.Ordinal) ? name[..^RangeSuffix.Length] : name }).ToHashSet(StringComparer.OrdinalIgnoreCase);
    }

    public override async Task<(HashSet<string> Indexes, HashSet<string> Checks)> NamesOnAsync(SchemaConnection connection, TableName table)
    {
        // An index's name starts with its table's schema.
        var prefix = table.Schema is null ? "" : $"{table.Schema}.";
        var rows = await connection.QueryAsync($"SELECT name FROM pragma_index_list({Dialect.Literal(table.ToString())})").ConfigureAwait(false);
        return (rows.Select(row => row[0]!).Select(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? name[prefix.Length..] : name).ToHashSet(StringComparer.OrdinalIgnoreCase), []);
    }

    public override async Task TruncateAsync(Database database, ModelMapping model, bool restartKeys, CancellationToken cancellationToken)
    {
        await database.ExecuteAsync(new Command(new($"DELETE FROM {Dialect.Table(model)}") { Model = model, Writes = true }), cancellationToken).ConfigureAwait(false);
        if (restartKeys && await ExistsAsync(database, null, "sqlite_sequence", cancellationToken).ConfigureAwait(false))
        {
            await database.ExecuteAsync($"DELETE FROM sqlite_sequence WHERE name = {SqliteDialect.TableName(model.Schema, model.Table)} COLLATE NOCASE", cancellationToken).ConfigureAwait(false);
        }
    }

    public override IEnumerable<string> CreateTable(TableSchema table)
    {
        var columns = table.Columns.Select(Column);
        string[] key = table.Key.Length == 0 || Array.Exists(table.Columns, column => column.IsIdentity) ? [] : [$"PRIMARY KEY ({Names(table.Key)})"];
        yield return $"CREATE TABLE {Dialect.Table(table.Schema, table.Name)} ({string.Join(", ", [.. columns, .. key, .. table.ForeignKeys.Select(ForeignKey), .. table.Checks.Select(Check)])})";
    }

    public override IEnumerable<string> CreateIndex(TableSchema table, IndexSchema index, string options)
    {
        if (index.Method is IndexMethod.Gin or IndexMethod.Gist)
        {
            yield break;
        }

        string Create(string unique, string name, string terms) =>
            $"CREATE {unique}INDEX {options}{Dialect.Table(table.Schema, name)} ON {Dialect.Table(table.Schema, table.Name)} ({terms}){Partial(index)}";

        bool IsDecimal(string name) => Array.Exists(table.Columns, column => column.Name == name && column.Storage.Kind == ValueKind.Decimal);

        yield return Create(index.IsUnique ? "UNIQUE " : "", index.Name, Terms(index));

        // Decimals are text, which serves equality. Ranges and order need the number.
        if (Array.Exists(index.Columns, part => IsDecimal(part.Column)))
        {
            string Value(string name) => IsDecimal(name) ? SqliteDialect.Approximate(SqlDialect.Quote(name)) : SqlDialect.Quote(name);
            yield return Create("", index.Name + RangeSuffix, string.Join(", ", index.Columns.Select(part => Value(part.Column) + Direction(part.Descending))));
        }
    }

    /// <summary>An operator class and a place for NULLs only tune PostgreSQL's searches, and SQLite has neither.</summary>
    public override string Terms(IndexSchema index) => string.Join(", ", TermsOf(index).Select(term => term with { OperatorClass = null, Nulls = null }));

    /// <summary>SQLite lets a table refer to one that does not exist yet, so its foreign keys are created with it.</summary>
    public override IEnumerable<string> AddForeignKeys(TableSchema table) => [];

    public override string Constant(object? value, Storage storage)
    {
        var literal = new LiteralWriter(Dialect);
        CapturingWriter.Replay(value, storage, literal);
        return literal.Text;
    }

    protected override string Function(DatabaseDefault function, Storage storage) => (storage.Kind, storage.Format) switch
    {
        (ValueKind.Guid, StorageFormat.GuidBlob or StorageFormat.GuidBlobBigEndian) => "randomblob(16)",
        (ValueKind.Guid, StorageFormat.GuidDigits) => $"replace(lower({RandomGuid}), '-', '')",
        (ValueKind.Guid, StorageFormat.GuidLowerCase) => $"lower({RandomGuid})",
        (ValueKind.Guid, _) => RandomGuid,
        (ValueKind.Date, _) => "date('now')",
        (ValueKind.Time, _) => "replace(strftime('%H:%M:%f0000', 'now'), '.0000000', '')",
        (_, StorageFormat.UnixSeconds) => "CAST(strftime('%s', 'now') AS INTEGER)",
        (_, StorageFormat.UnixMilliseconds) => "CAST(strftime('%s', 'now') || substr(strftime('%f', 'now'), 4) AS INTEGER)",
        (_, StorageFormat.DateTimeSequelize) => "strftime('%Y-%m-%d %H:%M:%f +00:00', 'now')",
        (_, StorageFormat.DateTimeIso) => "strftime('%Y-%m-%dT%H:%M:%fZ', 'now')",
        (_, StorageFormat.DateTimeIsoSeconds) => "strftime('%Y-%m-%dT%H:%M:%SZ', 'now')",
        (_, StorageFormat.DateTimeSixDigits or StorageFormat.DateTimeSixDigitsOrNone) => "strftime('%Y-%m-%d %H:%M:%f000', 'now')",
        (_, StorageFormat.DateTimeWithOffset) => $"{TrimmedNow} || '+00:00'",
        _ => TrimmedNow,
    };

    public static string TypeOf(Storage storage) => storage switch
    {
        _ when CellWriter.IsBlob(storage) => "BLOB",
        { Kind: ValueKind.Single or ValueKind.Double } => "REAL",
        { IsInteger: true } or { Kind: ValueKind.Boolean or ValueKind.Interval, Format: StorageFormat.Default } => "INTEGER",
        { Format: StorageFormat.UnixSeconds or StorageFormat.UnixMilliseconds or StorageFormat.TimeSpanMicroseconds } => "INTEGER",
        _ => "TEXT",
    };

    private sealed class LiteralWriter(SqlDialect dialect) : CellWriter
    {
        public string Text { get; private set; } = "";

        public override void Write(Cell cell) => Text = cell.Type switch
        {
            CellType.Null => "NULL",
            CellType.Text => dialect.Literal(cell.ToText()),
            CellType.Blob => $"x'{Convert.ToHexString(cell.Bytes)}'",
            CellType.Real when double.IsInfinity(cell.Real) => string.Create(CultureInfo.InvariantCulture, $"{Math.Sign(cell.Real)}e999"),
            _ => cell.ToText(),
        };
    }
}
