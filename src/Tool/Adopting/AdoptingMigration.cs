using OrmGen.Tool.Authoring;

namespace OrmGen.Tool.Adopting;

/// <summary>Writes the members of the migration that adopts a database.</summary>
internal static class AdoptingMigration
{
    public static readonly string[] MethodNames = ["OnPostgres", "OnSqlite"];

    public static async Task<List<string>> MembersAsync(Adoption adoption, TableSchema[] models, Action<string> warn, CancellationToken cancellationToken)
    {
        var other = adoption.Engine == DatabaseEngine.Sqlite ? DatabaseEngine.Postgres : DatabaseEngine.Sqlite;
        await using var trial = await TrialDatabase.OpenAsync(cancellationToken);
        var (portable, tables) = (new PortableTables(other, adoption.Notes, trial), new List<TableSchema>());
        foreach (var table in models)
        {
            tables.Add(await portable.OfAsync(table));
        }

        adoption.Dump.Warnings.ForEach(warn);
        if (portable.LeftOut.Count > 0)
        {
            warn($"On {(other == DatabaseEngine.Sqlite ? "SQLite" : "PostgreSQL")}, the migration leaves out the other engine's SQL for {string.Join(", ", portable.LeftOut)}. If you use both, write it in On{other}.");
        }

        return
        [
            "protected override void Up(SchemaBuilder schema) => schema.ByEngine(postgres: OnPostgres, sqlite: OnSqlite);",
            "",
            "protected override void Down(SchemaBuilder schema) =>",
            "    throw new global::System.NotSupportedException(\"It adopted an existing database, whose tables and rows are not its to drop.\");",
            "",
            "// The adopted database, exactly as it was.",
            .. MigrationFile.Method($"private static void On{adoption.Engine}", [.. Comments(adoption.Dump.Warnings), .. adoption.Dump.Statements.SelectMany(Step)]),
            "",
            "// Only the models' tables. A check or an index that is left out has a stand-in, for later migrations to find.",
            .. MigrationFile.Method(
                $"private static void On{other}", [.. Comments(portable.LeftOut.Select(what => $"Left out: {what}.")), .. MigrationFile.Lines(SchemaDiffer.Steps([], [.. tables], Renames.None))]),
        ];
    }

    private static IEnumerable<string> Comments(IEnumerable<string> sentences) => sentences.Select(sentence => $"// {sentence.ReplaceLineEndings(" ")}");

    private static IEnumerable<string> Step(string sql)
    {
        var lines = sql.Split('\n');

        // A checkout may change the line ends of a raw literal, and an editor the blanks before them. Escapes are safe from both.
        if (sql.Contains("'\n'", StringComparison.Ordinal) || lines.Any(line => line.EndsWith(' ') || line.EndsWith('\t') || line.Any(IsUnsafe)))
        {
            return ["schema.SqlAsWritten(", .. lines.Select((line, i) => i < lines.Length - 1 ? $"    {CSharp.Text(line + '\n')} +" : $"    {CSharp.Text(line)});")];
        }

        var quotes = "\"\"\"";
        while (sql.Contains(quotes, StringComparison.Ordinal))
        {
            quotes += '"';
        }

        return lines.Length == 1 && !sql.Contains('"')
            ? [$"schema.Sql({CSharp.Text(sql)});"]
            : [$"schema.Sql({quotes}", .. lines.Select(line => line.Length == 0 ? "" : $"    {line}"), $"    {quotes});"];
    }

    private static bool IsUnsafe(char letter) => (char.IsControl(letter) && letter != '\t') || letter is '\u2028' or '\u2029';
}
