using System.Globalization;

namespace OrmGen.Generator.Tests;

/// <summary>A small application to write statements in.</summary>
internal static class Blog
{
    private const string Models = """
        [Database] public partial class Db;
        [Model] public partial record Company(int Id, string Name);
        [Model] public partial record Log(string Text);
        public record Meta(int? Size);
        public record Summary(int Id, string Title) { public int? Rank { get; init; } }

        [Model]
        public partial record User(int Id, [property: Unique] string Name, int? CompanyId)
        {
            [BelongsTo] public Company? Company { get; set; }
            [HasMany] public List<Post> Posts { get; set; } = [];
        }

        [Model]
        public partial record Post(int Id, int AuthorId, string Title, string? Slug, int? Rank, bool Live, string[] Tags, DateOnly Day)
        {
            [Json] public Meta? Meta { get; set; }
            [BelongsTo] public User? Author { get; set; }
            [Scope] static Condition Ranked(PostColumns p) => p.Rank > 0;
            [Scope] static Query<Post, PostColumns> Feed(Query<Post, PostColumns> query) => query.Include(p => p.Author).OrderBy(p => p.Day);
        }
        """;

    public static TestProject Project(string source) => new(source, Models);

    /// <summary>Puts statements in a method, which has <c>p</c> and <c>u</c> as a query's lambda would.</summary>
    public static string Method(string statements) => $$"""
        static class Code
        {
            static async Task Run(Db db, PostColumns p, UserColumns u, Query<Post, PostColumns> given, string text, int n, int[] ids, System.Threading.CancellationToken ct)
            {
        {{statements}}
                await Task.Yield();
            }
        }
        """;

    /// <summary>Asserts that the rule fires at the marked spans and nowhere else, and that each part is in one of its messages.</summary>
    public static IReadOnlyList<Diagnostic> AssertReports(string id, string statements, params string[] messageParts)
    {
        var found = Markup.AssertSpans(id, Method(statements), Project, compiles: !id.StartsWith("OG012", StringComparison.Ordinal));
        var messages = string.Join("\n", found.Select(diagnostic => diagnostic.GetMessage(CultureInfo.InvariantCulture)));

        Assert.NotEmpty(found);
        Assert.All(messageParts, part => Assert.True(messages.Contains(part, StringComparison.Ordinal), $"\"{part}\" is not in:\n{messages}"));
        return found;
    }

    public static void AssertQuiet(string statements)
    {
        var found = Project(Method(statements)).Build().WithSuggestions;
        Assert.True(found.Count == 0, Build.Describe(found));
    }
}
