using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace OrmGen.Generator.Tests;

/// <summary>A user's project, held in memory: it references the runtime, and builds with the generator and the analyzers.</summary>
internal sealed record TestProject(params string[] Sources)
{
    public static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    /// <summary>Every analyzer, found the way the compiler finds them.</summary>
    public static readonly ImmutableArray<DiagnosticAnalyzer> Analyzers =
    [
        .. typeof(OrmGenGenerator).Assembly.GetTypes().Where(type => type.IsDefined(typeof(DiagnosticAnalyzerAttribute), inherit: false))
            .Select(type => (DiagnosticAnalyzer)Activator.CreateInstance(type)!),
    ];

    private static readonly SyntaxTree Usings = CSharpSyntaxTree.ParseText(
        """
        global using System;
        global using System.Collections.Generic;
        global using System.ComponentModel.DataAnnotations;
        global using System.ComponentModel.DataAnnotations.Schema;
        global using System.Linq;
        global using System.Text.Json;
        global using System.Text.Json.Nodes;
        global using System.Text.Json.Serialization;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using OrmGen;
        """,
        ParseOptions,
        "Usings.cs");

    /// <summary>Compilations derived from this one share its bound references, which are most of the cost of a small build.</summary>
    private static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "App",
        references: [.. Basic.Reference.Assemblies.Net100.References.All, MetadataReference.CreateFromFile(typeof(ModelAttribute).Assembly.Location)],
        options: new(
            OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999, concurrentBuild: false,
            // As the SDK does, so that a package may be built for an older runtime.
            specificDiagnosticOptions: [new("CS1701", ReportDiagnostic.Suppress)]));

    public string Name { get; init; } = "App";

    public MetadataReference[] References { get; init; } = [];

    public bool PublishAot { get; init; }

    /// <summary>The output of another generator, such as Razor's, which the analyzers see and OrmGen's generator does not.</summary>
    public string[] FromOtherGenerators { get; init; } = [];

    public static Build Build(params string[] sources) => new TestProject(sources).Build();

    public static GeneratorDriver CreateDriver() =>
        CSharpGeneratorDriver.Create([new OrmGenGenerator().AsSourceGenerator()], parseOptions: ParseOptions, driverOptions: new(default, trackIncrementalGeneratorSteps: true));

    public CSharpCompilation CreateCompilation()
    {
        var start = Name == Empty.AssemblyName && References.Length == 0 ? Empty : Empty.WithAssemblyName(Name).AddReferences(References);
        return start.AddSyntaxTrees([.. Sources.Select((source, index) => CSharpSyntaxTree.ParseText(source, ParseOptions, $"Source{index}.cs")), Usings]);
    }

    public Build Build()
    {
        var run = CreateDriver().RunGeneratorsAndUpdateCompilation(CreateCompilation(), out var output, out _).GetRunResult().Results.Single();
        Assert.Null(run.Exception);
        output = output.AddSyntaxTrees(FromOtherGenerators.Select((source, index) => CSharpSyntaxTree.ParseText(source, ParseOptions, $"Page{index}_razor.g.cs")));
        return new(run, output.WithAnalyzers(Analyzers, new AnalyzerOptions([], new BuildProperties(PublishAot))));
    }

    private sealed class BuildProperties(bool publishAot) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Options(publishAot);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;
    }

    private sealed class Options(bool publishAot) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value)
        {
            value = publishAot && key == "build_property.PublishAot" ? "true" : null;
            return value is not null;
        }
    }
}
