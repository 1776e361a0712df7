using System.Globalization;
using OrmGen.Generator.Diagnostics;

namespace OrmGen.Generator.Tests;

public class DocsTests
{
    private static readonly DiagnosticDescriptor[] Catalogue = [.. typeof(Rules).GetFields().Select(rule => (DiagnosticDescriptor)rule.GetValue(null)!)];

    [Fact]
    public void Every_rule_has_a_section_with_wrong_and_right_code()
    {
        var expected = Catalogue.SelectMany(rule => ((bool[])[true, false]).Select(isWrong => ($"{rule.Id}: {rule.Title.ToString(CultureInfo.InvariantCulture)}", isWrong)));

        Assert.Equal(expected, DocsPage.Examples("diagnostics.md").Select(example => (example.Heading, example.IsWrong)));
    }

    [Fact]
    public void Every_rule_belongs_to_one_analyzer() => Assert.Equal(
        Catalogue.Select(rule => rule.Id),
        new DeclarationAnalyzer().SupportedDiagnostics.Concat(new RawQueryAnalyzer().SupportedDiagnostics).Concat(new BaseClassAnalyzer().SupportedDiagnostics).Select(rule => rule.Id).Order());

    [Theory]
    [InlineData("models.md")]
    [InlineData("diagnostics.md")]
    public void Right_examples_compile_without_warnings(string page)
    {
        var examples = DocsPage.Examples(page).FindAll(example => !example.IsWrong);

        Assert.NotEmpty(examples);
        Assert.All(examples, example => TestProject.Build(example.Code).AssertClean());
    }

    [Fact]
    public void Wrong_examples_give_the_rule_that_they_stand_under()
    {
        // That rule's example needs a second generator.
        var examples = DocsPage.Examples("diagnostics.md").Where(example => example.IsWrong && !example.Heading.StartsWith(Rules.InvisibleProperty.Id, StringComparison.Ordinal));

        Assert.All(examples, example =>
            Assert.Equal([example.Heading.Split(':')[0]], new TestProject(example.Code) { PublishAot = true }.Build().Diagnostics.Select(diagnostic => diagnostic.Id)));
    }
}
