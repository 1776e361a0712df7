using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Emit;
using OrmGen.Generator.Names;

namespace OrmGen.Generator.Tests;

/// <summary>The result of building a <see cref="TestProject"/>.</summary>
internal sealed class Build(GeneratorRunResult run, CompilationWithAnalyzers analyzed)
{
    public Compilation Compilation => analyzed.Compilation;

    public IEnumerable<string> FileNames => Files.Select(source => source.HintName);

    /// <summary>Every generated file, under its name.</summary>
    public string Generated => string.Join(
        "\n", Files.OrderBy(source => source.HintName, StringComparer.Ordinal).Select(source => $"// ---- {source.HintName}\n{source.SourceText}"));

    /// <summary>Warnings and errors in source order. Only generated code has to document its public members.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => field ??= [.. WithSuggestions.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)];

    public IReadOnlyList<Diagnostic> WithSuggestions => field ??=
    [
        .. analyzed.GetAllDiagnosticsAsync().GetAwaiter().GetResult()
            .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Info && (diagnostic.Id != "CS1591" || IsInGeneratedCode(diagnostic)))
            .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)
            .ThenBy(diagnostic => diagnostic.Id, StringComparer.Ordinal),
    ];

    /// <summary>Leaves out the file that is the same in every project.</summary>
    private IEnumerable<GeneratedSourceResult> Files => run.GeneratedSources.Where(source => source.HintName != GeneratedFiles.Aliases);

    public static bool IsInGeneratedCode(Diagnostic diagnostic) => GeneratedFiles.Contains(diagnostic.Location.SourceTree);

    public static string Describe(IEnumerable<Diagnostic> diagnostics) => string.Join("\n", diagnostics.Select(diagnostic =>
        $"{diagnostic}\n    {diagnostic.Location.SourceTree?.GetText().Lines.GetLineFromPosition(diagnostic.Location.SourceSpan.Start).ToString().Trim()}"));

    public Build AssertClean()
    {
        Assert.True(Diagnostics.Count == 0, Describe(Diagnostics));
        return this;
    }

    /// <summary>The reference assembly, without private members, which is what MSBuild gives a dependent project.</summary>
    public MetadataReference ToReference() => MetadataReference.CreateFromImage(Emit(new(metadataOnly: true, includePrivateMembers: false)));

    /// <summary>Loads the assembly beside its libraries, and returns what its <c>Program.Run()</c> returns.</summary>
    public object? Run(params Build[] libraries)
    {
        var context = new AssemblyLoadContext(name: null);
        var assembly = libraries.Append(this).Select(build => context.LoadFromStream(new MemoryStream(build.AssertClean().Emit(new())))).ToList()[^1];
        return assembly.GetType("Program", throwOnError: true)!.GetMethod("Run")!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);
    }

    private byte[] Emit(EmitOptions options)
    {
        using var image = new MemoryStream();
        var result = Compilation.Emit(image, options: options);
        Assert.True(result.Success, Describe(result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)));
        return image.ToArray();
    }
}
