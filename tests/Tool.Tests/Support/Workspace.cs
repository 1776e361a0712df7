using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using OrmGen.Generator;

namespace OrmGen.Tool.Tests;

internal sealed record Outcome(int Code, string Output, string Errors)
{
    public Outcome Expect(int code)
    {
        Assert.True(code == Code, $"Exit code {Code}\n{Output}\n{Errors}");
        return this;
    }
}

/// <summary>A user's project in a folder of its own, with the compiler and the tool running in this process.</summary>
internal sealed class Workspace : IDisposable
{
    public const string Usings = """
        using System; using System.Collections.Generic; using System.ComponentModel.DataAnnotations; using System.ComponentModel.DataAnnotations.Schema;
        using System.Linq; using System.Text.Json.Nodes; using System.Threading.Tasks; using OrmGen;

        """;

    private static readonly CSharpParseOptions Language = new(LanguageVersion.CSharp14);

    private static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "App",
        references: [.. Basic.Reference.Assemblies.Net100.References.All, MetadataReference.CreateFromFile(typeof(Database).Assembly.Location)],
        options: new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999, concurrentBuild: false));

    private static readonly ImmutableArray<DiagnosticAnalyzer> Analyzers =
        [.. typeof(OrmGenGenerator).Assembly.GetExportedTypes().Where(type => type.IsDefined(typeof(DiagnosticAnalyzerAttribute))).Select(Activator.CreateInstance).Cast<DiagnosticAnalyzer>()];

    public string Folder { get; } = Directory.CreateTempSubdirectory("ormgen-project-").FullName;

    public string AssemblyPath => Path.Combine(Folder, "App.dll");

    public Dictionary<string, string> Variables { get; } = [];

    public static string Fixture(string name)
    {
        using var reader = new StreamReader(typeof(Workspace).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public static string[] Naming(Store store) => [store.Engine == Engine.Sqlite ? "--sqlite" : "--postgres", store.ConnectionString];

    public string[] Files(string pattern) => [.. Directory.GetFiles(Folder, pattern, SearchOption.AllDirectories).Order(StringComparer.Ordinal)];

    public string Read(string pattern) => File.ReadAllText(Files(pattern).Single());

    public void Edit(string pattern, string old, string replacement)
    {
        Assert.Contains(old, Read(pattern));
        File.WriteAllText(Files(pattern).Single(), Read(pattern).Replace(old, replacement));
    }

    public void Write(string name, string source) => File.WriteAllText(Path.Combine(Folder, name), Usings + source);

    /// <summary>Builds the assembly. Any warning fails the test, except that models may be ahead of their snapshot if <paramref name="mayDrift"/>.</summary>
    public async Task BuildAsync(bool mayDrift = false)
    {
        var compilation = Compile();
        using (var file = File.Create(AssemblyPath))
        {
            var reported = compilation.Emit(file).Diagnostics.Where(IsReported).Concat(await AnalyzeAsync(compilation)).Where(found => !mayDrift || found.Id != "OG0202").ToList();
            Assert.True(reported is [], string.Join('\n', reported.Select(Describe)));
        }
    }

    public Task<List<Diagnostic>> AnalyzeAsync() => AnalyzeAsync(Compile());

    /// <summary>Runs a command on the built assembly.</summary>
    public Task<Outcome> RunAsync(params string[] arguments) => RunBareAsync([.. arguments, "--assembly", AssemblyPath]);

    public async Task<Outcome> RunBareAsync(params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, errors = new() { NewLine = "\n" };
        var code = await new Cli(new(output, errors, Folder, Variables.GetValueOrDefault)).RunAsync(arguments);
        return new(code, output.ToString(), errors.ToString());
    }

    /// <summary>Builds, writes a migration, and builds with it.</summary>
    public async Task<Outcome> AddAsync(params string[] arguments)
    {
        await BuildAsync(mayDrift: true);
        var outcome = (await RunAsync(["migrations", "add", .. arguments])).Expect(0);
        await BuildAsync();
        return outcome;
    }

    /// <summary>Builds with a method of this body, which has <c>db</c> and adds to <c>seen</c>, and runs it against the store.</summary>
    public async Task<List<string>> ExecuteAsync(Store store, string database, string body)
    {
        Write("Program.cs", $$"""
            namespace App;
            public static class Program
            {
                public static async Task Run(Action<DatabaseOptions> configure, List<object?> seen)
                {
                    await using var db = new {{database}}(configure);
                    {{body}}
                }
            }
            """);
        await BuildAsync();
        using var image = File.OpenRead(AssemblyPath);
        List<object?> seen = [];
        await (Task)new AssemblyLoadContext(null).LoadFromStream(image).GetType("App.Program")!.GetMethod("Run")!.Invoke(null, [(Action<DatabaseOptions>)store.Configure, seen])!;
        return seen.ConvertAll(value => FormattableString.Invariant($"{value}"));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static bool IsReported(Diagnostic diagnostic) => diagnostic.Severity >= DiagnosticSeverity.Warning;

    private static string Describe(Diagnostic found) => $"{found}\n{found.Location.SourceTree?.GetText().Lines.GetLineFromPosition(found.Location.SourceSpan.Start)}";

    private Compilation Compile()
    {
        var sources = Empty.AddSyntaxTrees(Files("*.cs").Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), Language, path)));
        CSharpGeneratorDriver.Create([new OrmGenGenerator().AsSourceGenerator()], parseOptions: Language).RunGeneratorsAndUpdateCompilation(sources, out var compilation, out var failures);
        Assert.Empty(failures);
        return compilation;
    }

    private async Task<List<Diagnostic>> AnalyzeAsync(Compilation compilation) =>
        [.. (await compilation.WithAnalyzers(Analyzers, new AnalyzerOptions([.. Files("*.ormgen").Select(path => new TextFile(path))])).GetAnalyzerDiagnosticsAsync()).Where(IsReported)];

    private sealed class TextFile(string path) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(File.ReadAllText(path));
    }
}
