using System.Globalization;
using OrmGen.Generator.Diagnostics;

namespace OrmGen.Generator.Tests;

public class DocsTests
{
    private static readonly DiagnosticDescriptor[] Catalogue = [.. typeof(Rules).GetFields().Select(rule => (DiagnosticDescriptor)rule.GetValue(null)!).OrderBy(rule => rule.Id, StringComparer.Ordinal)];

    [Fact]
    public void Every_rule_has_a_section_with_wrong_and_right_code()
    {
        var expected = Catalogue.SelectMany(rule => ((bool[])[true, false]).Select(isWrong => ($"{rule.Id}: {rule.Title.ToString(CultureInfo.InvariantCulture)}", isWrong)));

        Assert.Equal(expected, DocsPage.Examples("diagnostics.md").Select(example => (example.Heading, example.IsWrong)));
    }

    [Fact]
    public void Every_rule_belongs_to_one_analyzer() => Assert.Equal(
        Catalogue.Select(rule => rule.Id),
        TestProject.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics).Select(rule => rule.Id).Order());

    [Fact]
    public void The_table_of_code_fixes_lists_every_rule_that_has_one()
    {
        var table = DocsPage.Text("diagnostics.md").Split("\n## ").Single(section => section.StartsWith("Code fixes", StringComparison.Ordinal)).Split("| --- |")[1];

        Assert.Equal(Editor.Providers.SelectMany(provider => provider.FixableDiagnosticIds).Order(), Catalogue.Select(rule => rule.Id).Where(table.Contains));
    }

    [Theory]
    [InlineData("models.md")]
    [InlineData("diagnostics.md")]
    public void Right_examples_compile_without_warnings(string page)
    {
        var examples = DocsPage.Examples(page).FindAll(example => !example.IsWrong);

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Compile(example).AssertClean());
    }

    [Fact]
    public void Wrong_examples_give_the_rule_that_they_stand_under()
    {
        // The examples of these rules need a second generator or a snapshot.
        string[] untestable = [Rules.InvisibleProperty.Id, Rules.InvisibleRawQuery.Id, Rules.ModelDrift.Id, Rules.UnreadableSnapshot.Id];
        var examples = DocsPage.Examples("diagnostics.md").Where(example => example.IsWrong && !untestable.Contains(example.Heading.Split(':')[0]));

        Assert.All(examples, example =>
        {
            var rule = example.Heading.Split(':')[0];
            var found = Compile(example, publishAot: rule == Rules.JsonNeedsContext.Id).Diagnostics;
            Assert.Equal([rule], found.Select(diagnostic => diagnostic.Id).Where(id => !IsCompilersOwn(example, id)));
        });
    }

    /// <summary>The rules from OG0120 explain an error of the compiler.</summary>
    private static bool IsCompilersOwn(DocsExample example, string id) => example.Heading.StartsWith("OG012", StringComparison.Ordinal) && id.StartsWith("CS", StringComparison.Ordinal);

    /// <summary>Usage rules are shown on the shared example models, and a serializer context needs the members that its generator would add.</summary>
    private static Build Compile(DocsExample example, bool publishAot = false) =>
        example.Heading.StartsWith("OG01", StringComparison.Ordinal) || example.Heading.StartsWith(Rules.HiddenFromSerializer.Id, StringComparison.Ordinal)
            ? PageTests.Compile([example.Code])
            : new TestProject(example.Code) { PublishAot = publishAot }.Build();
}
