using System.Globalization;

namespace OrmGen.Generator.Tests;

/// <summary>Each document is also put through System.Text.Json, so that the rule is judged by what the serializer really does.</summary>
public class JsonDoubtTests
{
    private const string Holder = "[Model] public partial class Row { public int Id { get; set; } [Json] public Doc? Doc { get; set; } }";

    [Theory]
    [InlineData("class Doc { public int N; }", "new Doc { N = 1 }", "d.N", "the field 'Doc.N'")]
    [InlineData("class Doc { public readonly List<int> N = []; }", "new Doc { N = { 1 } }", "d.N.Count", "read-only field")]
    [InlineData("class Doc { public int N { get; private set; } public Doc Up() { N++; return this; } }", "new Doc().Up()", "d.N", "not public")]
    [InlineData("class Doc { public int N { get; internal set; } }", "new Doc { N = 1 }", "d.N", "not public")]
    [InlineData("class Doc { public List<int> N { get; } = []; }", "new Doc { N = { 1 } }", "d.N.Count", "has no setter")]
    [InlineData("class Doc { public Guid N { get; } = Guid.NewGuid(); }", "new Doc()", "d.N", "has no setter")]
    [InlineData("class Doc { public Doc() { } public Doc(int n) => N = n; public int N { get; } }", "new Doc(1)", "d.N", "has no setter")]
    [InlineData("class Doc { List<int> _n = []; public IEnumerable<int> N => _n; public Doc Up() { _n.Add(1); return this; } }", "new Doc().Up()", "d.N.Count()", "no setter")]
    [InlineData("record Doc(Size[] N); public readonly struct Size(int w) { public int W { get; } = w; }", "new Doc([new(1)])", "d.N[0].W", "'Size.W'")]
    [InlineData("record Doc(Dictionary<string, (int A, int B)> N);", "new Doc(new() { [\"a\"] = (1, 2) })", "d.N[\"a\"]", "the tuple (int A, int B)")]
    [InlineData("record Doc(Stack<int> N);", "new Doc(new([1, 2]))", "d.N.Peek()", "in reverse")]
    [InlineData("record Doc(System.Numerics.Vector2 N);", "new Doc(new(1, 2))", "d.N", "without its value")]
    [InlineData("class Doc : List<int> { public int N { get; set; } }", "new Doc { N = 1 }", "d.N", "its items alone")]
    [InlineData("record Doc(IPart N); public interface IPart; public record Part : IPart;", "new Doc(new Part())", "d.N", "which class to make")]
    [InlineData("record Doc(Part N); [JsonDerivedType(typeof(Big))] public record Part; public record Big : Part;", "new Doc(new Big())", "d.N", "discriminator")]
    [InlineData("class Doc(int size) { public int N { get; set; } = size; }", "new Doc(1)", "d.N", "parameter 'size'")]
    [InlineData("class Doc { Doc() { } public static Doc Make() => new(); public int N { get; set; } }", "Doc.Make()", "d.N", "no constructor")]
    [InlineData("class Doc { int _n; public Doc Up() { _n++; return this; } public int N() => _n; }", "new Doc().Up()", "d.N()", "'Doc._n' is not public")]
    [InlineData("class Doc { internal int N { get; set; } }", "new Doc { N = 1 }", "d.N", "'Doc.N' is not public")]
    [InlineData("record Doc(int M) { int _n; public void Add(int n) => _n += n; public Doc Up() { Add(1); return this; } }", "new Doc(1).Up()", "d", "'Doc._n'")]
    public void A_document_that_does_not_come_back_is_flagged(string types, string value, string part, string message)
    {
        var found = Markup.AssertSpans("OG0037", Holder.Replace("[Json]", "[[|Json|]]"), source => new(source, "public " + types));

        Assert.Contains(message, found[0].GetMessage(CultureInfo.InvariantCulture));
        Assert.False(ComesBack(types, value, part));
    }

    [Theory]
    [InlineData("record Doc(int N, Doc? Next, Uri? Link, List<Doc>? More) { public int Twice => N * 2; }", "new Doc(1, null, null, [])", "d.Twice")]
    [InlineData("class Doc(int n) { public int N { get; } = n; public int Twice { get; } = n * 2; public string Kind { get; } = \"a\"; }", "new Doc(1)", "d.Twice")]
    [InlineData("class Doc { public Doc(int n) { N = n; Twice = n * 2; } public int N { get; private set; } public int Twice { get; } }", "new Doc(1)", "d.Twice")]
    [InlineData("class Doc { public int N { get; set { field = value; Twice = value * 2; } } public int Twice { get; private set; } }", "new Doc { N = 1 }", "d.Twice")]
    [InlineData("class Doc { [JsonInclude] public int N; [JsonInclude] public int M { get; internal set; } }", "new Doc { N = 1, M = 2 }", "d.N + d.M")]
    [InlineData("class Doc { [JsonIgnore] public int Scratch; [JsonIgnore] public (int, int) Pair { get; set; } public const int N = 1; }", "new Doc()", "Doc.N")]
    [InlineData("class Doc { [JsonObjectCreationHandling(JsonObjectCreationHandling.Populate)] public List<int> N { get; } = []; }", "new Doc { N = { 1 } }", "d.N[0]")]
    [InlineData("class Doc { List<int> _n = []; public int[] N { get => [.. _n]; set => _n = [.. value]; } public IEnumerable<int> View => _n; }", "new Doc { N = [1] }", "d.N[0]")]
    [InlineData("class Doc { public int N { get; set; } public (int, int) Pair => (N, N); public string Text => field ??= $\"{N}\"; }", "new Doc { N = 1 }", "d.Text")]
    [InlineData("record Doc(Part N); [JsonDerivedType(typeof(Big), \"big\")] public abstract record Part; public record Big : Part;", "new Doc(new Big())", "d.N")]
    [InlineData("record Doc(Size N, Tuple<int, int> M); public readonly record struct Size(int W);", "new Doc(new(1), new(1, 2))", "d")]
    [InlineData("class Doc { int? _twice; internal bool Seen { get; set; } public int N { get; set; } public int Twice() => _twice ??= N * 2; }", "new Doc { N = 1 }", "d.Twice()")]
    [InlineData("class Doc { [JsonInclude] int _n; public void Add(int n) => _n += n; public int N() { Add(0); return _n; } }", "new Doc()", "d.N()")]
    public void A_document_that_comes_back_is_not_flagged(string types, string value, string part)
    {
        TestProject.Build(Holder, "public " + types).AssertClean();

        Assert.True(ComesBack(types, value, part));
    }

    [Fact]
    public Task The_fix_makes_each_member_load() => Editor.AssertFixesAsync(
        "OG0037",
        new("public class Doc { public int A; public int B { get; internal set; } public List<int> C { get; } = []; }", Holder),
        "public class Doc { [JsonInclude] public int A; [JsonInclude] public int B { get; internal set; } public List<int> C { get; set; } = []; }");

    private static bool ComesBack(string types, string value, string part) => (bool)TestProject.Build("public " + types, $$"""
        public static class Program
        {
            public static bool Run()
            {
                var (saved, options) = ({{value}}, JsonSerializerOptions.Web);
                static object Part(Doc d) => {{part}};
                try { return Part(saved).Equals(Part(JsonSerializer.Deserialize<Doc>(JsonSerializer.Serialize(saved, options), options)!)); }
                catch (Exception error) when (error is NotSupportedException or InvalidOperationException) { return false; }
            }
        }
        """).Run()!;
}
