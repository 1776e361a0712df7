using System.Diagnostics;
using Npgsql;

namespace OrmGen.Tool.Tests;

/// <summary>A database as text, read without OrmGen. The history of migrations is left out.</summary>
internal static class Dumps
{
    public static async Task<string> SchemaAsync(Store store) => store.Engine == Engine.Postgres
        ? string.Join('\n', await PgDumpAsync(store, "--schema-only"))
        : string.Join('\n', await store.ColumnAsync("select sql from sqlite_master where sql is not null and tbl_name <> 'ormgen_migrations' order by type, name"));

    /// <summary>The rows of all tables, sorted, since an update moves a row on PostgreSQL.</summary>
    public static async Task<List<string>> DataAsync(Store store)
    {
        if (store.Engine == Engine.Postgres)
        {
            return [.. (await PgDumpAsync(store, "--data-only", "--inserts")).Order(StringComparer.Ordinal)];
        }

        List<string> rows = [];
        foreach (var table in await store.ColumnAsync("select name from pragma_table_list where type in ('table', 'virtual') and schema = 'main' order by name"))
        {
            var columns = await store.ColumnAsync($"""select 'quote("' || replace(name, '"', '""') || '")' from pragma_table_info('{table}')""");
            rows.AddRange((await store.RowsAsync($"select {string.Join(", ", columns)} from \"{table}\"")).Select(row => $"{table} {string.Join(' ', row)}"));
        }

        return [.. rows.Order(StringComparer.Ordinal)];
    }

    private static async Task<IEnumerable<string>> PgDumpAsync(Store store, params string[] options)
    {
        var server = new NpgsqlConnectionStringBuilder(store.ConnectionString);
        string[] target = ["--host", server.Host!, "--port", FormattableString.Invariant($"{server.Port}"), "--username", server.Username!, server.Database!];
        var start = new ProcessStartInfo(Path.Combine(PostgresTools.Binaries!, "pg_dump"), [.. options, "--no-owner", "--no-privileges", "--exclude-table=ormgen_migrations", .. target])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PGPASSWORD"] = server.Password },
        };
        using var dump = Process.Start(start)!;
        var (output, errors) = (dump.StandardOutput.ReadToEndAsync(), dump.StandardError.ReadToEndAsync());
        await dump.WaitForExitAsync();
        Assert.True(dump.ExitCode == 0, await errors);

        // Each dump has a random key on the lines that start with a backslash.
        return (await output).Split('\n').Where(line => line is not ([] or ['\\', ..] or ['-', '-', ..]));
    }
}
