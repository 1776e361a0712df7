namespace OrmGen.Tool.Tests;

public sealed class EnumChangeTests : ToolTest
{
    [Theory]
    [InlineData("enum Stage { A, B }", "enum Stage { A, B, C }", null)]
    [InlineData("enum Stage { A, B }", "enum Stage { A, Renamed }", null)]
    [InlineData("enum Stage { A, B, Last = B }", "enum Stage { A, B, C, Last = C }", null)]
    [InlineData("[Flags] enum Stage { A = 1, All = A }", "[Flags] enum Stage { A = 1, B = 2, All = A | B }", null)]
    [InlineData("[ByName] enum Stage { A, B }", "[ByName] enum Stage { C, B, A }", null)]
    [InlineData("enum Stage { A, B }", "enum Stage { A, C, B }", "B was 1 and is now 2")]
    [InlineData("enum Stage { A, B, C }", "enum Stage { A, C }", "C was 2 and is now 1, B is gone")]
    [InlineData("[ByName] enum Stage { A, B }", "[ByName] enum Stage { A, Renamed }", "B is gone")]
    public async Task A_change_is_drift_if_stored_rows_would_mean_something_else(string before, string after, string? drift)
    {
        await StartAsync(before, "public Stage[]? Rank");
        Declare(after);
        await Project.BuildAsync(mayDrift: true);

        var (warnings, check) = (await Project.AnalyzeAsync(), await Project.RunAsync("check"));

        Assert.Equal(drift is null ? (0, 0) : (1, 3), (warnings.Count, check.Code));
        Assert.All(warnings, warning => Assert.Contains(drift!, warning.ToString()));
        Assert.Contains(drift ?? "", check.Output);
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Rows_follow_a_member_to_its_new_number_and_back(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await StartAsync("enum Stage { Draft, Live, Old }");
        await MigrateAsync(store, 0);
        await store.ExecuteAsync("insert into posts (title, rank) values ('a', 0), ('b', 1), ('c', 2), ('d', null)");
        Declare("enum Stage { Draft, Review, Live, Old }");

        Assert.Contains("renumbers the stored rows", (await Project.AddAsync("Review", "--allow-data-loss")).Errors);

        await MigrateAsync(store, 0);
        Assert.Equal(["0", "2", "3", "NULL"], await RowsAsync(store, "select rank from posts order by id"));
        (await Project.RunAsync(["undo", .. Workspace.Naming(store)])).Expect(0);
        Assert.Equal(["0", "1", "2", "NULL"], await RowsAsync(store, "select rank from posts order by id"));
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_renamed_name_stops_the_migration_until_the_rows_are_changed(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await StartAsync("[ByName] enum Stage { Draft, Live }");
        await MigrateAsync(store, 0);
        await store.ExecuteAsync("insert into posts (title, rank) values ('a', 'Live')");
        Declare("[ByName] enum Stage { Draft, Published }");

        Assert.Contains("[StoredName(\"Live\")]", (await Project.AddAsync("Publish")).Errors);

        (await Project.RunAsync("check")).Expect(0);
        await MigrateAsync(store, 1);
        await store.ExecuteAsync("update posts set rank = 'Published'");
        await MigrateAsync(store, 0);
    }

    [PostgresFact]
    public async Task A_PostgreSQL_enum_learns_new_members_in_their_order()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        await store.ExecuteAsync("create type stage as enum ('Draft', 'Live')");
        await StartAsync("[ByName] enum Stage { Draft, Live }", "[Column(TypeName = \"stage\")] public Stage? Rank");
        Declare("[ByName] enum Stage { Draft, Edit, Review, Live, Old }");
        Assert.Single(await Project.AnalyzeAsync());

        await Project.AddAsync("More");

        await MigrateAsync(store, 0);
        Assert.Equal(["{Draft,Edit,Review,Live,Old}"], await RowsAsync(store, "select enum_range(null::stage)::text"));
    }

    [Fact]
    public async Task A_snapshot_without_members_shows_no_drift_and_gains_them_without_a_migration()
    {
        await StartAsync("enum Stage { Draft, Live }");
        var path = Project.Files("*.ormgen")[0];
        File.WriteAllLines(path, File.ReadAllLines(path).Where(line => !line.StartsWith("member", StringComparison.Ordinal)));
        Declare("enum Stage { Draft, Review, Live }");
        await Project.BuildAsync();

        (await Project.RunAsync("check")).Expect(0);
        Assert.Contains("no changes", (await Project.RunAsync("migrations", "add", "Nothing")).Expect(0).Output);
        Assert.Contains("member table=posts column=rank name=Live number=2", Project.Read("*.ormgen"));
    }

    private void Declare(string source) => Project.Write("Stage.cs", $"namespace App; {source.Replace("enum", "public enum")}");

    private async Task MigrateAsync(Store store, int code) => (await Project.RunAsync(["migrate", .. Workspace.Naming(store)])).Expect(code);

    private async Task StartAsync(string source, string property = "public Stage? Rank")
    {
        Declare(source);
        Project.Write("Models.cs", Blog.Replace("public int? Rank", property));
        await Project.AddAsync("Initial");
    }
}
