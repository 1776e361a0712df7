using System.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace OrmGen.Benchmarks;

/// <summary>Times the generator, and a whole build, for 500 models of 20 columns.</summary>
internal static class Building
{
    private const int Models = 500;

    private static readonly string[] Types = ["int", "string?", "long", "decimal?", "bool", "System.DateTime", "System.Guid", "double?"];

    public static async Task RunAsync(Race race)
    {
        string[] sources = [.. Enumerable.Range(0, Models).Select(model => Model(model, "Last")), "namespace Shop; [OrmGen.Database] public sealed partial class ShopDb;"];
        Report.Table($"{Models} models of 20 columns", "Step", "Time");
        await GenerateAsync(sources, race);
        await BuildAsync(sources);
    }

    private static string Model(int model, string lastColumn) => $$"""
        namespace Shop;
        [OrmGen.Model]
        public partial class Item{{model}}
        {
            public int Id { get; set; }
            {{string.Concat(Enumerable.Range(0, 18).Select(column => $"public {Types[column % Types.Length]} Column{column} {{ get; set; }}\n"))}}
            public int {{lastColumn}} { get; set; }
        }
        """;

    private static async Task GenerateAsync(string[] sources, Race race)
    {
        var compilation = CSharpCompilation.Create(
            "Shop",
            sources.Select(source => CSharpSyntaxTree.ParseText(source)),
            [.. Basic.Reference.Assemblies.Net100.References.All, MetadataReference.CreateFromFile(typeof(Database).Assembly.Location)],
            new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable));
        var started = Stopwatch.GetTimestamp();
        var driver = CSharpGeneratorDriver.Create(new Generator.OrmGenGenerator()).RunGenerators(compilation);
        Report.Row("Generator, cold", Report.Time(Stopwatch.GetElapsedTime(started).TotalSeconds));

        var (empty, edits) = (CSharpGeneratorDriver.Create(new EmptyGenerator()).RunGenerators(compilation), 0);
        Compilation Edited() => compilation.ReplaceSyntaxTree(compilation.SyntaxTrees[0], CSharpSyntaxTree.ParseText(Model(0, $"Edit{edits++}")));
        Runner[] runners =
        [
            new("Generator, after an edit to one model", () => Task.FromResult<long>((driver = driver.RunGenerators(Edited())).GetRunResult().Results[0].GeneratedSources.Length)),
            new("A generator that only finds the models, after the same edit", () => Task.FromResult<long>((empty = empty.RunGenerators(Edited())).GetRunResult().Results.Length)),
        ];
        foreach (var result in await race.RunAsync("Edits", runners, mustAgree: false))
        {
            Report.Row(result.Name, Report.Time(result.Seconds));
        }
    }

    private static async Task BuildAsync(string[] sources)
    {
        var folder = Directory.CreateTempSubdirectory("ormgen-build-");
        foreach (var (index, source) in sources.Index())
        {
            await File.WriteAllTextAsync(Path.Combine(folder.FullName, $"Source{index}.cs"), source);
        }

        var project = Path.Combine(folder.FullName, "Shop.csproj");
        await File.WriteAllTextAsync(project, $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><TargetFramework>net10.0</TargetFramework><Nullable>enable</Nullable></PropertyGroup>
              <ItemGroup>
                <Reference Include="{typeof(Database).Assembly.Location}" />
                <Analyzer Include="{typeof(Generator.OrmGenGenerator).Assembly.Location}" />
              </ItemGroup>
            </Project>
            """);
        var started = Stopwatch.GetTimestamp();
        await Processes.RunAsync("dotnet", "build", project, "--disable-build-servers");
        Report.Row("`dotnet build`, cold", Report.Time(Stopwatch.GetElapsedTime(started).TotalSeconds));
        folder.Delete(recursive: true);
    }

    /// <summary>Shows what the compiler charges any generator for finding attributed classes.</summary>
    private sealed class EmptyGenerator : IIncrementalGenerator
    {
        public void Initialize(IncrementalGeneratorInitializationContext context) => context.RegisterSourceOutput(
            context.SyntaxProvider.ForAttributeWithMetadataName("OrmGen.ModelAttribute", (_, _) => true, (found, _) => found.TargetSymbol.Name), (_, _) => { });
    }
}
