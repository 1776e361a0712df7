using System.CommandLine;
using System.CommandLine.Help;
using OrmGen.Tool.Commands;

namespace OrmGen.Tool;

/// <summary>Puts the commands together, and turns their failures into messages and exit codes.</summary>
internal sealed class Cli(Terminal terminal)
{
    private const string About = """
        Migrations and scaffolding for OrmGen. Run it as: dotnet ormgen COMMAND

        Exit codes: 0 done, 1 failed, 2 wrong usage, 3 check or compare found differences, 130 cancelled.
        """;

    public async Task<int> RunAsync(string[] arguments, CancellationToken cancellationToken = default)
    {
        var (authoring, database) = (new AuthoringCommands(terminal), new DatabaseCommands(terminal));

        // A RootCommand would take its name in the help from the assembly.
        var root = new System.CommandLine.Command("dotnet-ormgen", About)
        {
            new HelpOption(),
            new VersionOption(),
            new System.CommandLine.Command("migrations", "Write, list and script migrations.") { authoring.Add(), database.List(), database.Script() },
            database.Migrate(),
            database.Undo(),
            database.Baseline(),
            authoring.Check(),
            database.Compare(),
            new ScaffoldCommand(terminal).Create(),
        };
        try
        {
            var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments);
            return parsed.Errors.Count > 0
                ? throw Misuse(parsed, arguments)
                : await parsed.InvokeAsync(new() { Output = terminal.Output, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(10) }, cancellationToken);
        }
        catch (OperationCanceledException)
        {
            terminal.Fail("Cancelled. A migration that was running in a transaction was rolled back.");
            return (int)ExitCode.Cancelled;
        }
        catch (Exception error)
        {
            terminal.Fail(error is ToolException or OrmGenException or IOException or UnauthorizedAccessException ? error.Message : error.ToString());
            return (int)((error as ToolException)?.Code ?? ExitCode.Failure);
        }
    }

    /// <summary>The parser quotes what it cannot place, which may be any piece of a connection string that the shell has split.</summary>
    private static ToolException Misuse(ParseResult parsed, string[] arguments)
    {
        var isSensitive = Terminal.MayHoldPassword(string.Join(' ', arguments));
        var messages = parsed.Errors.Select(error => isSensitive && arguments.Any(argument => !argument.StartsWith("--", StringComparison.Ordinal) && error.Message.Contains(argument, StringComparison.Ordinal))
            ? "An argument was not understood, and is not shown in case it holds a password. Put a connection string in quotes."
            : error.Message);
        return new($"{string.Join(' ', messages.Distinct())} See --help.", ExitCode.Usage);
    }
}
