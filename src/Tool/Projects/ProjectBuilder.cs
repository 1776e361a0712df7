using System.ComponentModel;
using System.Diagnostics;
using OrmGen.Tool.Commands;

namespace OrmGen.Tool.Projects;

/// <summary>Has MSBuild build a project and say where its assembly is.</summary>
internal sealed class ProjectBuilder(Terminal terminal, string? configuration, string? framework)
{
    public async Task<string> AssemblyAsync(string path, bool build, CancellationToken cancellationToken)
    {
        var project = File.Exists(path) ? path : Directory.GetFiles(path, "*.csproj") switch
        {
            [var only] => only,
            var found => throw new ToolException($"{path} has {(found.Length == 0 ? "no project" : "several projects")}. Name one with --project.", ExitCode.Usage),
        };
        var answer = Path.GetTempFileName();
        try
        {
            List<string> arguments = ["msbuild", project, "-nologo", "-verbosity:quiet", "-nodeReuse:false", "-getProperty:TargetPath", $"-getResultOutputFile:{answer}"];
            arguments.AddRange(configuration is null ? [] : [$"-property:Configuration={configuration}"]);
            arguments.AddRange(framework is null ? [] : [$"-property:TargetFramework={framework}"]);
            if (build)
            {
                // A library's packages are not otherwise copied to where the tool can load them.
                arguments.AddRange(["-restore", "-target:Build", "-property:OrmGenToolBuild=true", "-property:CopyLocalLockFileAssemblies=true"]);
                terminal.Progress($"Building {Path.GetFileName(project)}");
            }

            await RunAsync(arguments, Path.GetDirectoryName(project)!, cancellationToken);
            return (await File.ReadAllTextAsync(answer, cancellationToken)).Trim() is { Length: > 0 } assembly
                ? assembly
                : throw new ToolException($"{Path.GetFileName(project)} does not build one assembly. Name a single project, and choose its target with --framework.", ExitCode.Usage);
        }
        finally
        {
            File.Delete(answer);
        }
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new ToolException("Building a project needs the .NET SDK, and dotnet was not found. Install it, or name a built assembly with --assembly.");
        }
    }

    private static async Task RunAsync(List<string> arguments, string folder, CancellationToken cancellationToken)
    {
        var start = new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };

        // MSBuild turns variables into properties, which end up in its logs.
        start.Environment.Remove(ConnectionOptions.SqliteVariable);
        start.Environment.Remove(ConnectionOptions.PostgresVariable);
        using var process = Start(start);
        using var stop = cancellationToken.Register(() => process.Kill());
        var log = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(cancellationToken), process.StandardError.ReadToEndAsync(cancellationToken));
        await process.WaitForExitAsync(cancellationToken);
        if (process.ExitCode != 0)
        {
            throw new ToolException($"The project did not build.{Environment.NewLine}{string.Concat(log).Trim()}");
        }
    }
}
