using System.Diagnostics;
using Npgsql;

namespace OrmGen.Tool.Tests;

/// <summary>A database as text, read without OrmGen. The history of migrations is left out.</summary>
internal static class Dumps
{
    public static async Task<string> SchemaAsync(Store store) => store.Engine == Engine.Postgres
        ? string.Join('\n', await PgDumpAsync(store, "--schema-only"))
        : string.Join('\n', await store.ColumnAsync("select sql from sqlite_master where sql is not null and tbl_name <> 'ormgen_migrations' order by type, name; pragma user_version"));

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

    /// <summary>Runs a script on PostgreSQL as one text, which the driver would split.</summary>
    public static Task RestoreAsync(Store store, string script) => RunAsync("psql", store, "--set=ON_ERROR_STOP=1", "--command", script);

    // Each dump has a random key on the lines that start with a backslash.
    private static async Task<IEnumerable<string>> PgDumpAsync(Store store, params string[] options) =>
        (await RunAsync("pg_dump", store, [.. options, "--no-owner", "--no-privileges", "--exclude-table=ormgen_migrations"]))
            .Split('\n').Where(line => line is not ([] or ['\\', ..] or ['-', '-', ..]));

    /// <summary>The server names the folder of its own programs, since an older pg_dump refuses a newer server.</summary>
    private static async Task<string> RunAsync(string program, Store store, params string[] arguments)
    {
        var server = new NpgsqlConnectionStringBuilder(store.ConnectionString);
        var folder = (string)(await store.ColumnAsync("select setting from pg_config where name = 'BINDIR'"))[0]!;
        string[] target = ["-h", server.Host!, "-p", FormattableString.Invariant($"{server.Port}"), "-U", server.Username!, "-d", server.Database!];
        var start = new ProcessStartInfo(Directory.Exists(folder) ? Path.Combine(folder, program) : program, [.. target, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PGPASSWORD"] = server.Password },
        };
        using var process = Process.Start(start)!;
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, texts[1]);
        return texts[0];
    }
}
