using System.Globalization;
using System.Text.RegularExpressions;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Tests;

public partial class HalfTypedCodeTests
{
    [Theory]
    [MemberData(nameof(Samples.Names), MemberType = typeof(Samples))]
    public void A_source_cut_off_at_any_token_crashes_nothing(string sample)
    {
        var source = Samples.Named(sample);

        Assert.All(Token().Matches(source), token => Generate(source[..token.Index]));
    }

    [Theory]
    [MemberData(nameof(Samples.Names), MemberType = typeof(Samples))]
    public void A_source_missing_any_token_crashes_nothing(string sample)
    {
        var source = Samples.Named(sample);

        Assert.All(Token().Matches(source), token => Generate(source.Remove(token.Index, token.Length)));
    }

    [Theory]
    [InlineData("[Model] partial class A { public int Id { get; set; } } [Model] partial class A;")]
    [InlineData("[Model] partial class A { public int Id { get; set; } public long Id { get; set; } }")]
    [InlineData("[Model] partial class A : A { public Missing Id { get; set; } public int B { get; set; } }")]
    [InlineData("[Model, Projection, Database] partial struct A { public int Id { get; set; } }")]
    [InlineData("[Model, Index(null), Unique(null, null)] partial class A { [Default(null), Converter(null), Json(null)] public int Id { get; set; } }")]
    [InlineData("[Database(null)] partial class A; [Database(typeof(int[]), null, typeof(List<>))] partial class B; [Projection(null)] partial record C(int D);")]
    [InlineData("[Model] partial class A { public int Id { get; set; } [BelongsToMany(null)] public List<A> B { get; set; } [HasOne(null)] public A C { get; set; } }")]
    [InlineData("[Model] enum A { B } [Projection] partial interface C; [Database] enum D;")]
    public void Nonsense_crashes_nothing(string source) => Assert.DoesNotContain(TestProject.Build(source).Diagnostics, diagnostic => diagnostic.Id == "AD0001");

    /// <summary>Runs the generator and formats the parser's messages, without the cost of compiling each variant.</summary>
    private static void Generate(string source)
    {
        var compilation = new TestProject(source).CreateCompilation();
        Assert.Null(TestProject.CreateDriver().RunGenerators(compilation).GetRunResult().Results.Single().Exception);

        var models = compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type).OfType<INamedTypeSymbol>().Where(type => type.Has(Names.AttributeNames.Model));
        Assert.All(
            models.SelectMany(model => Catalog.Of(compilation).Model(model).Diagnostics),
            diagnostic => Assert.DoesNotContain("{0}", diagnostic.GetMessage(CultureInfo.InvariantCulture)));
    }

    [GeneratedRegex(@"\w+|[^\w\s]")]
    private static partial Regex Token();
}
