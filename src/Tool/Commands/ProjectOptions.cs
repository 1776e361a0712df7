using System.CommandLine;
using OrmGen.Tool.Projects;

namespace OrmGen.Tool.Commands;

/// <summary>The options that say where the models and migrations are.</summary>
internal sealed class ProjectOptions(Terminal terminal)
{
    private readonly Option<string> _project = new("--project") { HelpName = "PATH", Description = "The project that has the [Database] class, or its folder. Default: the current folder." };
    private readonly Option<string> _class = new("--class") { HelpName = "NAME", Description = "The [Database] class, if the project has several." };
    private readonly Option<string> _configuration = new("--configuration", "-c") { HelpName = "NAME", Description = "The build configuration." };
    private readonly Option<string> _framework = new("--framework") { HelpName = "TFM", Description = "The target framework, if the project has several." };
    private readonly Option<bool> _noBuild = new("--no-build") { Description = "Use the project's last build." };
    private readonly Option<string> _assembly = new("--assembly") { HelpName = "FILE", Description = "Use this built assembly instead of building the project." };

    public Option[] All => [_project, _class, _configuration, _framework, _noBuild, _assembly];

    public async Task<UserProject> LoadAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var path = terminal.FullPath(parsed.GetValue(_project) ?? ".");
        var folder = File.Exists(path) ? Path.GetDirectoryName(path)! : Directory.Exists(path) ? path : throw new ToolException($"There is no project or folder at {path}.", ExitCode.Usage);
        var assembly = parsed.GetValue(_assembly) is { } given
            ? terminal.FullPath(given)
            : await new ProjectBuilder(terminal, parsed.GetValue(_configuration), parsed.GetValue(_framework)).AssemblyAsync(path, !parsed.GetValue(_noBuild), cancellationToken);
        return UserProject.Load(folder, assembly, parsed.GetValue(_class));
    }
}
