namespace OrmGen.Generator.Tests;

/// <summary>Each ill-typed query stands beside a near miss that compiles, which shows that it fails for the intended reason.</summary>
public class QueryTypingTests
{
    private static readonly Lazy<MetadataReference> Models = new(() => new TestProject("""
        public record Audio(int Length);
        public record Meta(Audio? Audio, List<string> Tags);

        [Model] public partial record User(int Id, [property: Unique] string Name);

        [Model]
        public partial class Post
        {
            public int Id { get; set; }
            public required string Title { get; set; }
            public int? Rank { get; set; }
            public bool Published { get; set; }
            public byte[]? Hash { get; set; }
            public string[]? Tags { get; set; }
            public Range<int>? Seats { get; set; }
            public JsonNode? Extra { get; set; }
            [Json] public Meta? Meta { get; set; }
            public int? EditorId { get; set; }
            [BelongsTo] public User? Editor { get; set; }
        }

        [Projection] public partial record Ranked(string? Title, int Id, int? Rank);
        [Database] public partial class Db;
        """)
    { Name = "Models" }.Build().AssertClean().ToReference());

    [Theory]
    [InlineData("p.Id.Like(\"1%\")", "p.Title.Like(\"1%\")")]
    [InlineData("p.Id == \"2\"", "p.Id == 2")]
    [InlineData("p.Id == p.Title", "p.Id == p.Rank")]
    [InlineData("p.Id.In([\"a\"])", "p.Id.In([1])")]
    [InlineData("p.Rank", "p.Published")]
    [InlineData("p.Title.Overlaps([\"a\"])", "p.Tags.Overlaps([\"a\"])")]
    [InlineData("p.Tags.Contains(1)", "p.Tags.Contains(\"1\")")]
    [InlineData("p.Seats.ContainsAll([1])", "p.Seats.Contains(1)")]
    [InlineData("p.Rank.AdjacentTo(new Range<int>(1, 2))", "p.Seats.AdjacentTo(new Range<int>(1, 2))")]
    [InlineData("p.Seats.Overlaps(new Range<long>(1, 2))", "p.Seats.Overlaps(new Range<int>(1, 2))")]
    [InlineData("p.Hash > new byte[1]", "p.Hash == new byte[1]")]
    [InlineData("p.Extra[\"a\"] > 1", "p.Extra[\"a\"].AsNumber() > 1")]
    [InlineData("p.Meta.Audio > new Audio(1)", "p.Meta.Audio == null")]
    [InlineData("p.Meta.Audio.Lenght > 20", "p.Meta.Audio.Length > 20")]
    [InlineData("p.Meta.Tags[0] == 1", "p.Meta.Tags[0] == \"1\"")]
    [InlineData("p.Editor.Title == \"a\"", "p.Editor.Name == \"a\"")]
    public void An_ill_typed_filter_does_not_compile(string wrong, string right) =>
        AssertOnlyRightCompiles($"db.Posts.Where(p => {wrong})", $"db.Posts.Where(p => {right})");

    [Theory]
    [InlineData("db.Posts.Where(p => p.Id == 1).UpdateAsync(post)", "db.Posts.UpdateAsync(post)")]
    [InlineData("db.Posts.Where(p => p.Id == 1).DeleteAsync(post)", "db.Posts.DeleteAsync(post)")]
    [InlineData("db.Posts.ToList()", "db.Posts.FindAllAsync()")]
    [InlineData("db.Posts.ToListAsync()", "db.Posts.StreamAsync().ToListAsync()")]
    [InlineData("db.ExecuteAsync(\"delete from \" + post.Title)", "db.ExecuteAsync($\"delete from posts where title = {post.Title}\")")]
    [InlineData("db.ExecuteAsync(post.Title)", "db.ExecuteAsync(Sql.Unsafe(post.Title))")]
    [InlineData("db.Posts.FindByIdAsync(\"1\")", "db.Posts.FindByIdAsync(1)")]
    [InlineData("db.Posts.FindByNameAsync(\"a\")", "db.Users.FindByNameAsync(\"a\")")]
    [InlineData("db.Posts.Select(p => Ranked.From(p.Title, p.Rank, p.Rank))", "db.Posts.Select(p => Ranked.From(p.Title, p.Id, p.Id))")]
    [InlineData("db.Posts.Select(p => Ranked.From(p.Title, p.Editor.Id, p.Id))", "db.Posts.Select(p => Ranked.From(p.Editor.Name, p.Id, p.Editor.Id))")]
    [InlineData(
        "db.Posts.LeftJoin(db.Users, (p, u) => p.Id == u.Id).Select((p, u) => Ranked.From(u.Name, u.Id, p.Id))",
        "db.Posts.LeftJoin(db.Users, (p, u) => p.Id == u.Id).Select((p, u) => Ranked.From(u.Name, p.Id, u.Id))")]
    public void An_ill_typed_call_does_not_compile(string wrong, string right) => AssertOnlyRightCompiles(wrong, right);

    private static void AssertOnlyRightCompiles(string wrong, string right)
    {
        Compile(right).AssertClean();
        Assert.Contains(Compile(wrong).Diagnostics, diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
    }

    private static Build Compile(string expression) =>
        new TestProject($"static class Queries {{ static object Run(Db db, Post post) => {expression}; }}") { References = [Models.Value] }.Build();
}
