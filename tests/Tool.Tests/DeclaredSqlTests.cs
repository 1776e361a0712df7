using OrmGen.Internal;

namespace OrmGen.Tool.Tests;

public sealed class DeclaredSqlTests : ToolTest
{
    private const string Rules = """
        [Unique(Sql = "lower(title)", Name = "one_title"), Index(Sql = "rank + 1 DESC"), Check("is_ranked", "rank > 0 -- from one")]
        [Model(
        """;

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Indexes_on_SQL_and_checks_are_created_changed_renamed_and_undone(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        Project.Write("Models.cs", Blog.Replace("[Model(", Rules));
        await Project.AddAsync("Initial");
        Project.Edit("Models.cs", "rank > 0", "rank > 5");
        Project.Edit("Models.cs", "rank + 1 DESC", "rank + 2");
        Project.Edit("Models.cs", "string Title", "string Headline");
        Project.Edit("Models.cs", "lower(title)", "lower(headline)");
        Assert.Equal(6, (await Project.AnalyzeAsync()).Count(warning => warning.Id == "OG0202"));

        await Project.AddAsync("Stricter", "--rename-column", "posts.title=headline");

        Assert.DoesNotContain("one_title", Project.Read("*_Stricter.cs"));
        (await Project.RunAsync("check")).Expect(0);
        (await Project.RunAsync(["migrate", .. Workspace.Naming(store)])).Expect(0);
        await store.ExecuteAsync("insert into posts (headline, rank) values ('a', 6)");
        Assert.Contains("one_title", await RefusalAsync(store, "insert into posts (headline, rank) values ('A', 6)"));
        Assert.Contains("is_ranked", await RefusalAsync(store, "insert into posts (headline, rank) values ('b', 1)"));

        (await Project.RunAsync(["undo", .. Workspace.Naming(store)])).Expect(0);
        await store.ExecuteAsync("insert into posts (title, rank) values ('b', 1)");
        Assert.Contains("is_ranked", await RefusalAsync(store, "insert into posts (title, rank) values ('c', 0)"));
    }

    [Fact]
    public async Task SQL_that_still_names_a_renamed_column_is_pointed_out()
    {
        Project.Write("Models.cs", Blog.Replace("[Model(", Rules));
        await Project.AddAsync("Initial");
        Project.Edit("Models.cs", "string Title", "string Headline");

        Assert.Contains("\"one_title\" still names column \"title\"", (await Project.AddAsync("Rename", "--rename-column", "posts.title=headline")).Errors);
    }

    [Theory]
    [InlineData("\\n")]
    [InlineData("\\r\\n")]
    public async Task A_snapshot_from_a_checkout_with_carriage_returns_needs_no_migration(string lineEnding)
    {
        var name = SchemaNames.For("posts", ["rank"], "idx", "rank > 0\r\nAND rank < 9");
        Project.Write("Models.cs", Blog.Replace("public int? Rank", $"""[Index(Where = "rank > 0{lineEnding}AND rank < 9"), Default(Sql = "1 +{lineEnding}1")] public int? Rank"""));
        File.WriteAllText(Path.Combine(Project.Folder, "BlogDb.ormgen"), $"""
            ormgen-snapshot 1
            table table=posts key=id
            column table=posts name=id type=integer identity
            column table=posts name=title type=varchar(50)
            column table=posts name=rank type=integer null default-sql="1 +\u000d\u000a1"
            index table=posts name={name} on=rank where="rank > 0\u000d\u000aAND rank < 9"
            """);
        await Project.BuildAsync();

        (await Project.RunAsync("check")).Expect(0);
        Project.Edit("Models.cs", "public int Id", "public int? Extra { get; set; } public int Id");
        await Project.AddAsync("Extra");
        Assert.DoesNotContain("rank", Project.Read("*_Extra.cs"));
        Assert.Contains($"name={name} on=rank where=\"rank > 0\\u000aAND", Project.Read("*.ormgen"));
        (await Project.RunAsync("check")).Expect(0);
    }

    private static async Task<string> RefusalAsync(Store store, string sql) => (await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => store.ExecuteAsync(sql))).Message;
}
