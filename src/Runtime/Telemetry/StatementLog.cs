using Microsoft.Extensions.Logging;

namespace OrmGen.Internal;

/// <summary>Writes the log entry of a statement that has ended.</summary>
internal static partial class StatementLog
{
    public static void Write(ILogger? logger, Command command, TimeSpan elapsed, Exception? failure, bool showsValues)
    {
        if (logger?.IsEnabled(LogLevel.Debug) != true)
        {
            return;
        }

        var values = command is InsertCommand { Count: > 1 } bulk ? $"{bulk.Count} rows" : command.ParameterCount == 0 ? "" : showsValues ? Values(command) : "hidden";
        if (failure is null)
        {
            LogRan(logger, elapsed.TotalMilliseconds, values, command.Statement.Text);
        }
        else
        {
            var error = failure.GetType().Name;
            LogFailed(logger, error, elapsed.TotalMilliseconds, values, command.Statement.Text);
        }
    }

    private static string Values(Command command)
    {
        static string Show(object? value) => value switch
        {
            null => "NULL",
            byte[] bytes => $"{bytes.Length} bytes",
            object?[] items => $"[{string.Join(", ", items.Select(Show))}]",
            IFormattable other => other.ToString(other is DateTime or DateOnly or TimeOnly ? "O" : null, System.Globalization.CultureInfo.InvariantCulture),
            _ => $"'{string.Concat(value.ToString()!.Select(Escape))}'",
        };

        var values = new CapturingWriter();
        try
        {
            command.Bind(values);
            return string.Join(", ", values.Values.Select(Show));
        }
        catch (InvalidValueException)
        {
            return "refused";
        }
    }

    // A line break in a value would look like the start of another entry.
    private static string Escape(char letter) => letter switch
    {
        '\\' => @"\\",
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        _ when char.IsControl(letter) || letter is '\u2028' or '\u2029' => $@"\u{(int)letter:x4}",
        _ => letter.ToString(),
    };

    [LoggerMessage(3, LogLevel.Warning, "{Warning}")]
    public static partial void LogWarning(ILogger logger, string warning);

    [LoggerMessage(1, LogLevel.Debug, "Ran in {Milliseconds:0.###} ms with values ({Values}): {Sql}")]
    private static partial void LogRan(ILogger logger, double milliseconds, string values, string sql);

    // The exception itself may hold values, and reaches the caller anyway.
    [LoggerMessage(2, LogLevel.Debug, "Failed with {Error} after {Milliseconds:0.###} ms with values ({Values}): {Sql}")]
    private static partial void LogFailed(ILogger logger, string error, double milliseconds, string values, string sql);
}
