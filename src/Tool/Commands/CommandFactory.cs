using System.CommandLine;
using Command = System.CommandLine.Command;

namespace OrmGen.Tool.Commands;

internal static class CommandFactory
{
    public static Command Create(string name, string description, IEnumerable<Option> options, Func<ParseResult, CancellationToken, Task<ExitCode>> run, Argument? argument = null)
    {
        var command = new Command(name, description);
        foreach (var option in options)
        {
            command.Add(option);
        }

        if (argument is not null)
        {
            command.Add(argument);
        }

        command.SetAction(async (parsed, cancellationToken) => (int)await run(parsed, cancellationToken));
        return command;
    }
}
