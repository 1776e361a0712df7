using System.CommandLine;
using System.Globalization;
using OrmGen.Tool.Adopting;
using OrmGen.Tool.Authoring;
using Command = System.CommandLine.Command;

namespace OrmGen.Tool.Commands;

/// <summary>The commands that take a project's migrations to a database.</summary>
internal sealed class DatabaseCommands(Terminal terminal)
{
    private readonly ProjectOptions _project = new(terminal);
    private readonly ConnectionOptions _connection = new(terminal);

    private Option[] Common => [.. _connection.All, .. _project.All];

    public Command Migrate()
    {
        var to = new Option<string>("--to") { HelpName = "NAME", Description = "Stop after this migration, and undo any later ones." };
        return OnDatabase("migrate", "Apply the migrations that the database has not had.", [to], MissingFile.Create, async (parsed, migrator, cancellationToken) =>
        {
            var done = await migrator.MigrateAsync(parsed.GetValue(to), cancellationToken);
            return done.Count == 0 ? "There was nothing to do." : $"Ran {Count(done)}.";
        });
    }

    public Command Undo()
    {
        var all = new Option<bool>("--all") { Description = "Undo every migration." };
        return OnDatabase("undo", "Undo the migration that was applied last. What it created is dropped, with its data.", [all], MissingFile.Refuse, async (parsed, migrator, cancellationToken) =>
        {
            var done = await migrator.UndoAsync(parsed.GetValue(all), cancellationToken);
            return done.Count == 0 ? "There was nothing to undo." : $"Undid {Count(done)}.";
        });
    }

    public Command Baseline()
    {
        var name = new Argument<string>("NAME") { Description = "The last migration whose changes the database already has." };
        return OnDatabase(
            "baseline",
            "Record migrations as applied without running them.",
            [],
            MissingFile.Refuse,
            async (parsed, migrator, cancellationToken) => $"Recorded {Count(await migrator.BaselineAsync(parsed.GetRequiredValue(name), cancellationToken))} as applied.",
            name);
    }

    public Command List() => CommandFactory.Create("list", "List the migrations and, if a database is named, whether it has had each.", Common, async (parsed, cancellationToken) =>
    {
        var connection = _connection.Find(parsed, MissingFile.TreatAsEmpty);
        var project = await _project.LoadAsync(parsed, cancellationToken);
        if (connection is null)
        {
            Array.ForEach(project.Migrations, migration => terminal.Output.WriteLine(migration.Name));
            return ExitCode.Success;
        }

        await using var database = Open(connection);
        foreach (var status in await new Migrator(database, project.Migrations).ListAsync(cancellationToken))
        {
            terminal.Output.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{status.State,-8} {status.AppliedAt,-21:u} {status.Name}"));
        }

        return ExitCode.Success;
    });

    public Command Compare()
    {
        var values = new Option<bool>("--values") { Description = "Also read every row, and list the values that the models cannot read." };
        return CommandFactory.Create("compare", "Exit with 3 if the database's tables differ from the models, and say how.", [values, .. Common], async (parsed, cancellationToken) =>
        {
            var connection = _connection.Require(parsed, MissingFile.Refuse);
            var project = await _project.LoadAsync(parsed, cancellationToken);
            await using var database = Open(connection, project.Models);
            var report = new AdoptedComparison(await database.Schema.InspectAsync(cancellationToken), new MigrationAuthor(terminal, project).Adopted(), project.Migrations);
            var differences = report.Differences;
            if (parsed.GetValue(values))
            {
                differences.AddRange(await database.Schema.CompareValuesAsync(cancellationToken));
            }

            terminal.Output.WriteLine(differences.Count == 0 ? "The database matches the models." : string.Join(Environment.NewLine, differences));
            report.NotCompared.ForEach(sentence => terminal.Output.WriteLine($"Not compared: {sentence}"));
            return differences.Count == 0 ? ExitCode.Success : ExitCode.Differences;
        });
    }

    public Command Script()
    {
        var engine = new Option<DatabaseEngine?>("--engine") { HelpName = "sqlite|postgres", Description = "Write for this engine without a database. Otherwise the script has what the named database lacks." };
        var from = new Option<string>("--from") { HelpName = "NAME", Description = "With --engine, the last migration that the database has had. Default: none." };
        var to = new Option<string>("--to") { HelpName = "NAME", Description = "The migration to end at. Later ones are undone. Default: the last." };
        var output = new Option<string>("--output", "-o") { HelpName = "FILE", Description = "Write to this file instead of the standard output." };
        return CommandFactory.Create("script", "Write migrations as SQL for psql or sqlite3. No database is changed.", [engine, from, to, output, .. Common], async (parsed, cancellationToken) =>
        {
            var chosen = parsed.GetValue(engine);
            var connection = chosen is null ? _connection.Find(parsed, MissingFile.TreatAsEmpty) : Connection.Blank(chosen.Value);
            if (connection is null || (chosen is null ? parsed.GetValue(from) is not null : _connection.IsOnCommandLine(parsed)))
            {
                throw new ToolException("Give either --engine, with --from if needed, or a database with --sqlite or --postgres.", ExitCode.Usage);
            }

            var writer = new ScriptWriter((await _project.LoadAsync(parsed, cancellationToken)).Migrations, parsed.GetValue(to), cancellationToken);
            await using var database = chosen is null ? Open(connection) : connection.Open();
            var script = await (chosen is null ? writer.ForDatabaseAsync(database) : writer.AfterAsync(parsed.GetValue(from), database));
            if (parsed.GetValue(output) is { } file)
            {
                await File.WriteAllTextAsync(terminal.FullPath(file), script, cancellationToken);
                terminal.Progress($"Wrote {file}");
            }
            else
            {
                await terminal.Output.WriteAsync(script);
            }

            return ExitCode.Success;
        });
    }

    private static string Count(IReadOnlyList<string> migrations) => migrations.Count == 1 ? "1 migration" : $"{migrations.Count} migrations";

    private Database Open(Connection connection, Infrastructure.ModelMapping[]? models = null)
    {
        terminal.Progress($"Using {connection.Description}");
        return connection.Open(models);
    }

    private Command OnDatabase(string name, string description, Option[] options, MissingFile missing, Func<ParseResult, Migrator, CancellationToken, Task<string>> run, Argument? argument = null) =>
        CommandFactory.Create(
            name,
            description,
            [.. options, .. Common],
            async (parsed, cancellationToken) =>
            {
                var connection = _connection.Require(parsed, missing);
                var project = await _project.LoadAsync(parsed, cancellationToken);
                if (project.Migrations.Length == 0)
                {
                    throw new ToolException($"{project.Class.Name} has no migrations. Write the first with: dotnet ormgen migrations add Initial");
                }

                await using var database = Open(connection);
                var migrator = new Migrator(database, project.Migrations)
                {
                    Starting = (migration, isUp) => terminal.Progress($"{(isUp ? "Applying" : "Undoing")} {migration}"),
                    Waiting = () => terminal.Progress("Waiting for another process to finish with the database"),
                    Warning = terminal.Warn,
                };
                terminal.Output.WriteLine(await run(parsed, migrator, cancellationToken));
                return ExitCode.Success;
            },
            argument);
}
