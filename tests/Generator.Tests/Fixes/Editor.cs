using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Diagnostics;
using OrmGen.CodeFixes;

namespace OrmGen.Generator.Tests;

/// <summary>A <see cref="TestProject"/> open in a workspace, where the generator, the analyzers and the fixes run as in an IDE.</summary>
internal sealed class Editor(TestProject source, Project project, ImmutableArray<Diagnostic> diagnostics) : FixAllContext.DiagnosticProvider
{
    public static readonly CodeFixProvider[] Providers =
    [
        .. typeof(OrmGenFix).Assembly.GetTypes().Where(type => type.IsDefined(typeof(ExportCodeFixProviderAttribute), inherit: false))
            .Select(type => (CodeFixProvider)Activator.CreateInstance(type)!),
    ];

    private static readonly AdhocWorkspace Workspace = new();

    public static async Task<Editor> OpenAsync(TestProject source, string id)
    {
        var compilation = source.CreateCompilation();
        var project = Workspace.CurrentSolution.AddProject(source.Name, source.Name, LanguageNames.CSharp)
            .WithCompilationOptions(compilation.Options).WithParseOptions(TestProject.ParseOptions).WithMetadataReferences(compilation.References).AddAnalyzerReference(new GeneratorReference());
        project = compilation.SyntaxTrees.Aggregate(project, (before, tree) => before.AddDocument(tree.FilePath, tree.GetText()).Project);
        var found = await (await project.GetCompilationAsync())!.WithAnalyzers(TestProject.Analyzers).GetAnalyzerDiagnosticsAsync();
        var editor = new Editor(source, project, [.. found.Where(diagnostic => diagnostic.Id == id).OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)]);

        Assert.Contains(found, diagnostic => diagnostic.Id == id);
        return editor;
    }

    /// <summary>Fixes every diagnostic with this id, and asserts that the first file is as expected and that the project then builds cleanly.</summary>
    public static async Task AssertFixesAsync(string id, TestProject source, string expected)
    {
        var editor = await OpenAsync(source, id);
        var result = await editor.FixAllAsync();

        Assert.True(expected == result.Sources[0], "Fixed as:\n" + result.Sources[0]);
        result.Build().AssertClean();
    }

    /// <summary>What the menu offers for each diagnostic.</summary>
    public async Task<List<CodeAction>> ActionsAsync()
    {
        var actions = new List<CodeAction>();
        foreach (var diagnostic in diagnostics)
        {
            await Provider().RegisterCodeFixesAsync(new(project.GetDocument(diagnostic.Location.SourceTree)!, diagnostic, (action, _) => actions.Add(action), default));
        }

        return actions;
    }

    public async Task<TestProject> FixAllAsync(FixAllScope scope = FixAllScope.Solution)
    {
        var context = new FixAllContext(project.Documents.First(), Provider(), scope, (await ActionsAsync())[0].EquivalenceKey, [diagnostics[0].Id], this, default);
        return await ApplyAsync((await Provider().GetFixAllProvider()!.GetFixAsync(context))!);
    }

    public async Task<TestProject> ApplyAsync(CodeAction action)
    {
        var changed = (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution.GetProject(project.Id)!;
        var texts = await Task.WhenAll(changed.Documents.Take(source.Sources.Length).Select(document => document.GetTextAsync()));
        return source with { Sources = [.. texts.Select(text => text.ToString())] };
    }

    public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(Project project, CancellationToken cancellationToken) => Task.FromResult<IEnumerable<Diagnostic>>(diagnostics);

    public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(Document document, CancellationToken cancellationToken) =>
        Task.FromResult(diagnostics.Where(diagnostic => project.GetDocumentId(diagnostic.Location.SourceTree) == document.Id));

    public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(Project project, CancellationToken cancellationToken) => Task.FromResult<IEnumerable<Diagnostic>>([]);

    private CodeFixProvider Provider() => Providers.Single(provider => provider.FixableDiagnosticIds.Contains(diagnostics[0].Id));

    private sealed class GeneratorReference : AnalyzerReference
    {
        private readonly ImmutableArray<ISourceGenerator> _generators = [new OrmGenGenerator().AsSourceGenerator()];

        public override string? FullPath => null;

        public override object Id => this;

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzers(string language) => [];

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzersForAllLanguages() => [];

        public override ImmutableArray<ISourceGenerator> GetGenerators(string language) => _generators;
    }
}
