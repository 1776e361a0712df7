using System.CommandLine;
using OrmGen.Tool.Authoring;
using Command = System.CommandLine.Command;

namespace OrmGen.Tool.Commands;

/// <summary>The commands that compare the models with their snapshot. They need no database.</summary>
internal sealed class AuthoringCommands(Terminal terminal)
{
    private readonly ProjectOptions _project = new(terminal);

    public Command Add()
    {
        var name = new Argument<string>("NAME") { Description = "What the migration does, such as AddPosts." };
        var tables = new Option<string[]>("--rename-table") { HelpName = "OLD=NEW", Description = "Declares that a table was renamed. Repeatable." };
        var columns = new Option<string[]>("--rename-column") { HelpName = "TABLE.OLD=NEW", Description = "Declares that a column was renamed. Repeatable." };
        var allowDataLoss = new Option<bool>("--allow-data-loss") { Description = "Acknowledges the steps that drop or narrow data, and that what is dropped was not renamed." };
        var empty = new Option<bool>("--empty") { Description = "Writes a migration with no steps, to fill in by hand." };
        var output = new Option<string>("--output", "-o") { HelpName = "DIR", Description = "The folder for the first migration and the snapshot. Default: Migrations in the project." };
        return CommandFactory.Create(
            "add",
            "Write a migration from the difference between the models and their snapshot.",
            [tables, columns, allowDataLoss, empty, output, .. _project.All],
            async (parsed, cancellationToken) =>
            {
                var request = new MigrationRequest(
                    parsed.GetRequiredValue(name), parsed.GetValue(tables) ?? [], parsed.GetValue(columns) ?? [], parsed.GetValue(allowDataLoss), parsed.GetValue(empty), parsed.GetValue(output));
                new MigrationAuthor(terminal, await _project.LoadAsync(parsed, cancellationToken)).Add(request);
                return ExitCode.Success;
            },
            name);
    }

    public Command Check() => CommandFactory.Create(
        "check",
        "Exit with 3 if the models have changes that no migration covers, or if a migration would be refused.",
        _project.All,
        async (parsed, cancellationToken) =>
        {
            var problems = new MigrationAuthor(terminal, await _project.LoadAsync(parsed, cancellationToken)).Check();
            problems.ForEach(terminal.Output.WriteLine);
            terminal.Output.WriteLine(problems.Count == 0 ? "The migrations cover the models." : "The migrations are not ready. To cover a change, run: dotnet ormgen migrations add NAME");
            return problems.Count == 0 ? ExitCode.Success : ExitCode.Differences;
        });
}
