using System.Text.RegularExpressions;

namespace OrmGen.Tool;

internal enum ExitCode
{
    Success = 0,
    Failure = 1,
    Usage = 2,
    Differences = 3,
    Cancelled = 130,
}

/// <summary>Something that the user can put right, told without a stack trace.</summary>
internal sealed class ToolException(string message, ExitCode code = ExitCode.Failure) : Exception(message)
{
    public ExitCode Code => code;
}

/// <summary>The surroundings of one run. Results go to the output; progress, warnings and errors go to the error stream, without passwords.</summary>
internal sealed partial class Terminal(TextWriter output, TextWriter error, string directory, Func<string, string?> environment)
{
    private readonly List<string> _secrets = [];

    public TextWriter Output => output;

    public string Directory => directory;

    public static bool MayHoldPassword(string text) => Password().IsMatch(text);

    public string? Variable(string name) => environment(name) is { Length: > 0 } value ? value : null;

    public string FullPath(string path) => Path.GetFullPath(path, directory);

    public string ShortPath(string path) => Path.GetRelativePath(directory, path);

    public void KeepSecret(string? secret) => _secrets.AddRange(string.IsNullOrEmpty(secret) ? [] : [secret]);

    public void Progress(string text) => error.WriteLine(Password().Replace(text, "***"));

    public void Warn(string text) => Progress($"warning: {text}");

    /// <summary>An error may quote a driver or a server, so the password itself is looked for too.</summary>
    public void Fail(string text) => Progress($"error: {_secrets.Aggregate(text, (rest, secret) => rest.Replace(secret, "***", StringComparison.Ordinal))}");

    [GeneratedRegex("""(?<=(password|pwd|psw)\s*=\s*)("[^"]*"|'[^']*'|[^;\r\n]+)|(?<=://[^:/\s]*:)\S+(?=@)""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Password();
}
