using System.CommandLine;
using OrmGen.Tool.Authoring;
using OrmGen.Tool.Replaying;
using Command = System.CommandLine.Command;

namespace OrmGen.Tool.Commands;

/// <summary>The commands that compare the models with their snapshot. Only adopting needs a database.</summary>
internal sealed class AuthoringCommands(Terminal terminal)
{
    private readonly ProjectOptions _project = new(terminal);
    private readonly ConnectionOptions _connection = new(terminal);

    public Command Add()
    {
        var name = new Argument<string>("NAME") { Description = "What the migration does, such as AddPosts." };
        var tables = new Option<string[]>("--rename-table") { HelpName = "OLD=NEW", Description = "Declares that a table was renamed. Repeatable." };
        var columns = new Option<string[]>("--rename-column") { HelpName = "TABLE.OLD=NEW", Description = "Declares that a column was renamed. Repeatable." };
        var allowDataLoss = new Option<bool>("--allow-data-loss") { Description = "Acknowledges the steps that drop or narrow data, and that what is dropped was not renamed." };
        var empty = new Option<bool>("--empty") { Description = "Writes a migration with no steps, to fill in by hand." };
        var adopt = new Option<bool>("--adopt") { Description = "Writes a first migration that rebuilds the named database, which is only read." };
        var output = new Option<string>("--output", "-o") { HelpName = "DIR", Description = "The folder for the first migration and the snapshot. Default: Migrations in the project." };
        return CommandFactory.Create(
            "add",
            "Write a migration from the difference between the models and their snapshot.",
            [tables, columns, allowDataLoss, empty, adopt, output, .. _connection.All, .. _project.All],
            async (parsed, cancellationToken) =>
            {
                var request = new MigrationRequest(
                    parsed.GetRequiredValue(name), parsed.GetValue(tables) ?? [], parsed.GetValue(columns) ?? [], parsed.GetValue(allowDataLoss), parsed.GetValue(empty), parsed.GetValue(output));
                if (parsed.GetValue(adopt))
                {
                    await AdoptAsync(request, parsed, cancellationToken);
                }
                else if (_connection.IsOnCommandLine(parsed))
                {
                    throw new ToolException("A migration is written without a database. To write the first one from that database, add --adopt.", ExitCode.Usage);
                }
                else
                {
                    new MigrationAuthor(terminal, await _project.LoadAsync(parsed, cancellationToken)).Add(request);
                }

                return ExitCode.Success;
            },
            name);
    }

    public Command Check() => CommandFactory.Create(
        "check",
        "Exit with 3 if the models have changes that no migration covers, or if the migrations would be refused, clash or lead elsewhere.",
        _project.All,
        async (parsed, cancellationToken) =>
        {
            var project = await _project.LoadAsync(parsed, cancellationToken);
            var problems = new MigrationAuthor(terminal, project).Check();
            if (problems.Count == 0)
            {
                var replay = await Replay.RunAsync(project.Migrations, project.Models, cancellationToken);
                replay.Notes.ForEach(terminal.Output.WriteLine);
                if (replay.Problems.Count > 0)
                {
                    replay.Problems.ForEach(terminal.Output.WriteLine);
                    terminal.Output.WriteLine("The migrations do not lead to the models. Correct one that no database has had, or write the missing steps after: dotnet ormgen migrations add NAME --empty");
                    return ExitCode.Differences;
                }
            }

            problems.ForEach(terminal.Output.WriteLine);
            terminal.Output.WriteLine(problems.Count == 0 ? "The migrations cover the models." : "The migrations are not ready. To cover a change, run: dotnet ormgen migrations add NAME");
            return problems.Count == 0 ? ExitCode.Success : ExitCode.Differences;
        });

    private async Task AdoptAsync(MigrationRequest request, ParseResult parsed, CancellationToken cancellationToken)
    {
        if (request is not { IsEmpty: false, AllowsDataLoss: false, RenamedTables: [], RenamedColumns: [] })
        {
            throw new ToolException("--adopt takes the database as it is, so it goes with none of --empty, --allow-data-loss and the renames.", ExitCode.Usage);
        }

        var connection = _connection.Require(parsed, MissingFile.Refuse);
        var project = await _project.LoadAsync(parsed, cancellationToken);
        terminal.Progress($"Reading {connection.Description}");
        await using var database = connection.Open(project.Models);
        await new MigrationAuthor(terminal, project).AdoptAsync(request, database, cancellationToken);
    }
}
