using System.Text;
using OrmGen.Tool.Commands;

namespace OrmGen.Tool.Authoring;

/// <summary>
/// Writes the SQL that migrating would run. How SQLite rebuilds a table depends on what the table is by then, so there the
/// migrations really run, on a copy of the schema in memory.
/// </summary>
internal sealed class ScriptWriter(NamedMigration[] migrations, string? to, CancellationToken cancellationToken)
{
    /// <summary>The script for a database that has had the migrations up to <paramref name="from"/>. <paramref name="blank"/> only gives the engine.</summary>
    public Task<string> AfterAsync(string? from, Database blank)
    {
        var last = from is null ? null : NamedMigration.Find(migrations, from);
        var applied = Array.FindAll(migrations, migration => last is not null && !migration.IsAfter(last));
        return WriteAsync(blank, [.. applied.Select(migration => new HistoryRow(migration.Name, default, IsBaselined: false))], async connection =>
        {
            foreach (var migration in applied)
            {
                var later = migrations.Where(other => other.IsAfter(migration)).Select(other => other.Up());
                await new MigrationRunner(blank.Dialect.Schema.Migrations, connection).RunAsync(migration.Up(), isUp: true, later);
            }
        });
    }

    public async Task<string> ForDatabaseAsync(Database database)
    {
        var (dialect, live) = (database.Dialect.Schema.Migrations, new SchemaConnection(cancellationToken) { Database = database });
        var applied = await new MigrationHistory(dialect, live).ReadAsync();
        await using var blank = Connection.Blank(dialect.Engine).Open();
        return await WriteAsync(blank, applied, async connection =>
        {
            var definitions = await live.QueryAsync(
                @"SELECT sql FROM sqlite_master WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite\_%' ESCAPE '\' AND tbl_name NOT IN (SELECT name FROM pragma_table_list WHERE type = 'shadow') ORDER BY type <> 'table', rowid");
            await connection.ExecuteAsync(definitions.Select(row => row[0]!));
        });
    }

    /// <summary>The line break keeps a comment at the end of the user's SQL from swallowing the semicolon.</summary>
    private static string Terminated(string statement) => statement.TrimEnd() is var text && text[(text.LastIndexOf('\n') + 1)..].Contains("--", StringComparison.Ordinal) ? $"{text}\n;" : $"{text.TrimEnd(';')};";

    private async Task<string> WriteAsync(Database blank, List<HistoryRow> applied, Func<SchemaConnection, Task> prepareCopy)
    {
        var dialect = blank.Dialect.Schema.Migrations;
        var plan = new Migrator(blank, migrations).Plan(to, applied);
        await using var session = dialect.Engine == DatabaseEngine.Sqlite ? await blank.Core.OpenAsync(Access.Write, cancellationToken) : null;
        if (session is not null)
        {
            await prepareCopy(new(cancellationToken) { Session = session });
        }

        var script = new StringBuilder($"{dialect.StopOnError}\n");
        void Append(string? comment, IEnumerable<string> statements) =>
            script.Append(comment is null ? "" : $"\n-- {comment}\n").AppendJoin("", statements.Select(statement => $"{Terminated(statement)}\n"));

        Append(null, dialect.ScriptSettings);

        // One that was merged later sorts among those that the database has had, and would never be applied.
        var history = new MigrationHistory(dialect, new(cancellationToken));
        var assumed = migrations.Select(migration => migration.Name).Intersect(applied.Select(row => row.Name)).Except(plan.Select(entry => entry.Change.Migration!)).ToList();
        if (assumed.Count > 0)
        {
            const string Advice = " This script starts after it. Write the script from the database, or apply that migration first.";
            Append("The migrations that the database must have had", ["BEGIN", .. assumed.SelectMany(name => history.StopUnlessApplied(name, Advice)), "COMMIT"]);
        }

        for (var i = 0; i < plan.Length; i++)
        {
            var (change, isUp) = plan[i];
            List<string> statements = [];
            await new MigrationRunner(dialect, new(cancellationToken) { Session = session, Script = statements }).RunAsync(change, isUp, plan.Skip(i + 1).Select(entry => entry.Change));
            Append(change.Subject, statements);
        }

        return script.ToString();
    }
}
