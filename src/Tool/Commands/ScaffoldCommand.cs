using System.CommandLine;
using OrmGen.Tool.Scaffolding;
using Command = System.CommandLine.Command;

namespace OrmGen.Tool.Commands;

/// <summary>Writes models for an existing database.</summary>
internal sealed class ScaffoldCommand(Terminal terminal)
{
    private readonly ConnectionOptions _connection = new(terminal);
    private readonly Option<string> _output = new("--output", "-o") { HelpName = "DIR", Required = true, Description = "The folder for the files." };
    private readonly Option<string> _namespace = new("--namespace") { HelpName = "NS", Required = true, Description = "The namespace of the classes." };
    private readonly Option<string> _name = new("--name") { HelpName = "DBCLASS", Required = true, Description = "The name of the [Database] class." };
    private readonly Option<string[]> _tables = new("--table") { HelpName = "NAME", Description = "Only this table or view. Repeatable." };
    private readonly Option<string[]> _schemas = new("--schema") { HelpName = "NAME", Description = "Only this PostgreSQL schema. Repeatable." };
    private readonly Option<bool> _force = new("--force") { Description = "Overwrite files that exist." };

    public Command Create() => CommandFactory.Create(
        "scaffold", "Write models for the tables and views of an existing database, which is only read.", [.. _connection.All, _output, _namespace, _name, _tables, _schemas, _force], RunAsync);

    private async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var (space, name) = (parsed.GetRequiredValue(_namespace), parsed.GetRequiredValue(_name));
        if (!space.Split('.').Append(name).All(part => CSharp.IsIdentifier(part) && CSharp.Escape(part) == part))
        {
            throw new ToolException("Give --namespace and --name as C# names, such as Shop.Data and ShopDb.", ExitCode.Usage);
        }

        var connection = _connection.Require(parsed, MissingFile.Refuse);
        terminal.Progress($"Reading {connection.Description}");
        await using var database = connection.Open();
        var reader = new TableReader(database, terminal.Warn, cancellationToken);
        var tables = await reader.ReadAsync(parsed.GetValue(_tables) ?? [], parsed.GetValue(_schemas) ?? []);
        var folder = terminal.FullPath(parsed.GetRequiredValue(_output));
        var scaffolder = new Scaffolder(space, name, await reader.ReadZoneAsync(), terminal.Warn);
        var others = (await reader.DescribeOthersAsync(tables)).ToList();
        var files = scaffolder.Write(tables).ToDictionary(file => Path.Combine(folder, file.Name), file => file.Text);
        if (!parsed.GetValue(_force) && files.Keys.Where(File.Exists).Select(Path.GetFileName).ToList() is [_, ..] existing)
        {
            throw new ToolException($"Nothing was written, because {terminal.ShortPath(folder)} already has {string.Join(", ", existing)}. Choose another folder, or overwrite them with --force.");
        }

        Directory.CreateDirectory(folder);
        foreach (var (path, text) in files)
        {
            await File.WriteAllTextAsync(path, text, CancellationToken.None);
        }

        terminal.Output.WriteLine($"Wrote {name} and {tables.Count} {(tables.Count == 1 ? "model" : "models")} to {terminal.ShortPath(folder)}.");
        foreach (var line in Roles.Describe(tables).Concat(others))
        {
            terminal.Output.WriteLine(line);
        }

        terminal.Output.WriteLine("Next, `dotnet ormgen migrations add Initial --adopt` writes a migration that rebuilds all of this database.");
        return ExitCode.Success;
    }
}
