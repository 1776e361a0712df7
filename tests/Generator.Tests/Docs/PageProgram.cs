using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OrmGen.Generator.Tests;

/// <summary>Joins the examples of one page into one source file, by the convention in docs/architecture.md.</summary>
internal static class PageProgram
{
    public static string From(IEnumerable<string> examples)
    {
        var blocks = examples.Select(code => SyntaxFactory.ParseCompilationUnit(code, options: TestProject.ParseOptions)).ToList();

        // Text that does not parse might belong to none of the parts that are taken below.
        Assert.DoesNotContain(blocks.SelectMany(block => block.GetDiagnostics()), problem => problem.Severity == DiagnosticSeverity.Error && problem.Id != "CS8803");
        var declarations = blocks.SelectMany(block => block.Members).Where(member => member is not GlobalStatementSyntax).ToList();
        var classes = declarations.OfType<ClassDeclarationSyntax>().ToList();
        var database = classes.Find(type => type.AttributeLists.SelectMany(list => list.Attributes).Any(attribute => attribute.Name.ToString() == "Database"));

        // Each block is a lambda inside the one before, so it sees the earlier variables and may also hide them.
        var statements = Enumerable.Reverse(blocks).Aggregate("", (later, block) =>
            $"Run(async () =>\n{{\n{Lines(block.Members.OfType<GlobalStatementSyntax>())}\n{later}\n}});");
        return $$"""
            #pragma warning disable CS0219, CS8321 // An example need not use what it declares.
            using Examples;
            using static Examples.Variables;
            {{Lines(blocks.SelectMany(block => block.Usings).DistinctBy(directive => directive.ToString()))}}
            {{Lines(blocks.SelectMany(block => block.AttributeLists))}}
            {{Lines(declarations)}}
            {{string.Join('\n', classes.Where(type => type.BaseList?.Types[0].ToString() == "JsonSerializerContext").Select(SerializerContextMembers))}}
            internal static class Page
            {
                private static void Run(Func<Task> example) => example();

                private static void Statements({{database?.Identifier.Text ?? "BlogDb"}} db)
                {
                    {{statements}}
                }
            }
            """;
    }

    private static string Lines(IEnumerable<SyntaxNode> nodes) => string.Join('\n', nodes);

    /// <summary>The signatures that System.Text.Json's generator, which does not run here, would add.</summary>
    private static string SerializerContextMembers(ClassDeclarationSyntax context) => $$"""
        partial class {{context.Identifier.Text}}(JsonSerializerOptions? options = null) : JsonSerializerContext(options)
        {
            public static {{context.Identifier.Text}} Default { get; } = new();
            protected override JsonSerializerOptions? GeneratedSerializerOptions => null;
            public override System.Text.Json.Serialization.Metadata.JsonTypeInfo? GetTypeInfo(Type type) => null;
        }
        """;
}
