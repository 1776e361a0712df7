namespace OrmGen.Tool.Adopting;

/// <summary>SQLite keeps the text that made each object, so the same text rebuilds it.</summary>
internal static class SqliteDump
{
    // A virtual table makes its own shadow tables. Triggers fire in an order that follows from their creation.
    private const string Objects = $"""
        SELECT type, name, sql FROM sqlite_master
        WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite\_%' ESCAPE '\' AND tbl_name <> '{MigrationHistory.Table}'
          AND NOT (type = 'table' AND name IN (SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'shadow'))
        ORDER BY CASE type WHEN 'table' THEN 0 WHEN 'index' THEN 1 WHEN 'view' THEN 2 ELSE 3 END, rowid
        """;

    public static async Task<SchemaDump> ReadAsync(Database database, CancellationToken cancellationToken)
    {
        var (dump, source) = (new SchemaDump(), new SchemaConnection(cancellationToken) { Database = database });
        await using var trial = await TrialDatabase.OpenAsync(cancellationToken);
        foreach (var row in await source.QueryAsync(Objects))
        {
            var (what, sql) = ($"{row[0]} {row[1]}", row[2]!);
            var failure = await trial.TryAsync(sql);
            if (failure is not null && sql.StartsWith("CREATE VIRTUAL", StringComparison.Ordinal))
            {
                dump.Warnings.Add($"The migration does not rebuild virtual {what}. {failure}");
                continue;
            }

            dump.Statements.Add(sql);
            dump.Objects.AddRange(row[0] == "index" ? [] : [what]);
            dump.Warnings.AddRange(failure is null ? [] : [$"To rebuild {what}, migrate from an application that gives SQLite what it needs. {failure}"]);
        }

        foreach (var setting in (string[])["application_id", "user_version"])
        {
            dump.Statements.AddRange(await source.ValueAsync($"PRAGMA {setting}") is { } value and not "0" ? [$"PRAGMA {setting} = {value}"] : []);
        }

        return dump;
    }
}
