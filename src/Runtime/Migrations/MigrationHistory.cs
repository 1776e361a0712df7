using System.Globalization;

namespace OrmGen.Internal;

/// <summary>The table that records applied migrations. It is in users' databases, so a change to it needs a new <see cref="Version"/>.</summary>
internal sealed class MigrationHistory(MigrationDialect dialect, SchemaConnection connection)
{
    public const string Table = "ormgen_migrations";

    private const int Version = 1;

    /// <summary>Stands in place of the version in the row of a migration that was never run. Every release accepts it, and it needs no new column.</summary>
    private const int Baselined = 0;

    public static string CannotUndo(string name) =>
        $"Migration {name} was baselined, not run, so undoing it would remove what it did not make. To forget it, delete its row from {Table}.";

    /// <summary>The applied migrations in the order that they were applied.</summary>
    public async Task<List<HistoryRow>> ReadAsync()
    {
        if (!await dialect.ExistsAsync(connection, Table).ConfigureAwait(false))
        {
            return [];
        }

        // The version comes first and alone, since another version may have other columns.
        if (await connection.ValueAsync($"SELECT CAST(max(format_version) AS text) FROM {Table}").ConfigureAwait(false) is { } newest && int.Parse(newest, CultureInfo.InvariantCulture) > Version)
        {
            throw new MigrationException($"The table {Table} is in format {newest}, and this version of OrmGen knows only format {Version}. Nothing was changed. Upgrade OrmGen.");
        }

        var rows = await connection.QueryAsync($"SELECT name, {dialect.InstantText("applied_at")}, CAST(format_version AS text) FROM {Table} ORDER BY ordinal").ConfigureAwait(false);
        return rows.ConvertAll(row => new HistoryRow(
            row[0]!,
            DateTime.Parse(row[1]!, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal),
            int.Parse(row[2]!, CultureInfo.InvariantCulture) == Baselined));
    }

    public async Task<bool> ContainsAsync(string name) => (await ReadAsync().ConfigureAwait(false)).Exists(row => row.Name == name);

    /// <summary>Creating is skipped where possible, since PostgreSQL asks for the right to create even if the table exists.</summary>
    public async Task CreateAsync()
    {
        if (connection.Script is not null || !await dialect.ExistsAsync(connection, Table).ConfigureAwait(false))
        {
            var instant = dialect.Engine == DatabaseEngine.Postgres ? "timestamptz" : "text";
            await connection.ExecuteAsync(
                dialect.CreateIfMissing(Table, $"name text NOT NULL PRIMARY KEY, ordinal integer NOT NULL, applied_at {instant} NOT NULL, format_version integer NOT NULL")).ConfigureAwait(false);
        }
    }

    /// <summary>Makes a script stop on a database that already has the migration, or lacks the one to undo.</summary>
    public void GuardScript(string name, bool isUp) => connection.Script?.AddRange(isUp
        ? dialect.StopUnlessZero($"SELECT count(*) {RowOf(name)}", $"Migration {name} is already applied.")
        : [.. StopUnlessApplied(name, ""), .. dialect.StopUnlessZero($"SELECT count(*) {RowOf(name)} AND format_version = {Baselined}", CannotUndo(name))]);

    public string[] StopUnlessApplied(string name, string advice) => dialect.StopUnlessZero($"SELECT count(*) - 1 {RowOf(name)}", $"Migration {name} is not applied.{advice}");

    // The name is a literal, because scripts hold these statements too.
    public Task AddAsync(string name, bool isBaselined = false) => connection.ExecuteAsync(
        $"INSERT INTO {Table} (name, ordinal, applied_at, format_version) SELECT {dialect.Sql.Literal(name)}, coalesce(max(ordinal), 0) + 1, {dialect.Now}, {(isBaselined ? Baselined : Version)} FROM {Table}");

    public Task RemoveAsync(string name) => connection.ExecuteAsync($"DELETE {RowOf(name)}");

    private string RowOf(string name) => $"FROM {Table} WHERE name = {dialect.Sql.Literal(name)}";
}

internal sealed record HistoryRow(string Name, DateTime AppliedAt, bool IsBaselined);
