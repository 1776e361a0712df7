using System.Collections;
using System.Reflection;
using Microsoft.CodeAnalysis.CSharp;

namespace OrmGen.Generator.Tests;

public class IncrementalTests
{
    private const string Unrelated = "static class Other { static int Answer() => 41; }";

    private static readonly string[] Steps = [.. typeof(StepNames).GetFields().Select(step => step.Name)];

    [Theory]
    [MemberData(nameof(Samples.Names), MemberType = typeof(Samples))]
    public void Editing_an_unrelated_file_regenerates_nothing(string sample) =>
        Assert.Equal(0, OutputsRegenerated([Samples.Named(sample), Unrelated], file: 1, "41", "42"));

    [Theory]
    [MemberData(nameof(Samples.Names), MemberType = typeof(Samples))]
    public void Moving_declarations_within_their_file_regenerates_nothing(string sample) =>
        Assert.Equal(0, OutputsRegenerated([Samples.Named(sample)], file: 0, "[Model", "// A comment.\n[Model"));

    [Fact]
    public void Renaming_a_property_regenerates_only_its_model()
    {
        string[] sources = [Samples.Associations, "[Model] public partial class Tag { public string? Label { get; set; } }", "[Database] partial class Db;"];

        Assert.Equal(1, OutputsRegenerated(sources, file: 1, "Label", "Caption"));
    }

    [Fact]
    public void Editing_a_base_class_regenerates_the_models_that_derive_from_it()
    {
        string[] sources = ["public class Entity { public int Id { get; set; } }", "[Model] partial class A : Entity; [Model] partial class B : Entity;"];

        Assert.Equal(2, OutputsRegenerated(sources, file: 0, "int", "long"));
    }

    [Theory]
    [MemberData(nameof(Samples.Names), MemberType = typeof(Samples))]
    public void Equal_sources_give_equal_specs_that_hold_nothing_of_the_compilation(string sample)
    {
        var specs = SpecsOf(Samples.Named(sample));

        Assert.NotEmpty(specs);
        Assert.True(specs.Zip(SpecsOf(Samples.Named(sample))).All(pair => pair.First.Equals(pair.Second)));
        Assert.All(specs.SelectMany(Reachable), value => Assert.True(
            value is string or Array or bool or Enum || value.GetType().Namespace == "OrmGen.Generator.Specs", $"A spec holds a {value.GetType()}."));
    }

    private static int OutputsRegenerated(string[] sources, int file, string before, string after)
    {
        Assert.Contains(before, sources[file]);
        var compilation = new TestProject(sources).CreateCompilation();
        var driver = TestProject.CreateDriver().RunGenerators(compilation);
        var tree = compilation.SyntaxTrees[file];
        var edited = CSharpSyntaxTree.ParseText(sources[file].Replace(before, after), TestProject.ParseOptions, tree.FilePath);

        var outputs = driver.RunGenerators(compilation.ReplaceSyntaxTree(tree, edited)).GetRunResult().Results.Single()
            .TrackedOutputSteps.SelectMany(step => step.Value).SelectMany(run => run.Outputs).ToList();
        Assert.NotEmpty(outputs);
        return outputs.Count(output => output.Reason != IncrementalStepRunReason.Cached);
    }

    private static List<object> SpecsOf(string source)
    {
        var steps = TestProject.CreateDriver().RunGenerators(new TestProject(source).CreateCompilation()).GetRunResult().Results.Single().TrackedSteps;
        return [.. Steps.Where(steps.ContainsKey).SelectMany(name => steps[name]).SelectMany(run => run.Outputs).Select(output => output.Value)];
    }

    private static IEnumerable<object> Reachable(object value)
    {
        var parts = value is IEnumerable items and not string
            ? items.Cast<object?>()
            : value.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public).Where(property => property.CanWrite).Select(property => property.GetValue(value));
        return parts.OfType<object>().SelectMany(Reachable).Prepend(value);
    }
}
