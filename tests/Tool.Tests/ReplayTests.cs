namespace OrmGen.Tool.Tests;

public sealed class ReplayTests : ToolTest
{
    private const string Widen = """s.ChangeColumn("posts", "title", ColumnType.Varchar(20), ColumnType.Varchar(50));""";

    [Fact]
    public async Task Check_fails_on_migrations_that_clash_and_says_what_it_could_not_replay()
    {
        await StartBlogAsync();
        Assert.Equal("The migrations cover the models.\n", (await Project.RunAsync("check")).Expect(0).Output);
        async Task<string> CheckAsync(int code, params string[] bodies)
        {
            WriteMigrations(bodies);
            await Project.BuildAsync();
            return (await Project.RunAsync("check")).Expect(code).Output;
        }

        Assert.Contains("9_M0 cannot add column \"rank\"", await CheckAsync(3, """s.AddColumn("posts", "rank", ColumnType.Int32.Nullable());"""));
        Assert.Contains("as varchar(30), and its model needs varchar(50)", await CheckAsync(3, Widen, Widen.Replace("50", "30", StringComparison.Ordinal)));
        Assert.Contains("allows NULL", await CheckAsync(3, """s.ChangeColumn("posts", "title", ColumnType.Varchar(50), ColumnType.Varchar(50).Nullable());"""));
        Assert.Contains("cannot rename column", await CheckAsync(3, """s.RenameColumn("posts", "name", "heading");"""));

        var output = await CheckAsync(
            0,
            """s.Sql("insert into posts (title) select 'n' || g from generate_series(1, 3) g where now() is not null"); s.AddIndex("posts", ["rank"]);""",
            """s.Sql("create table tags (id serial primary key)", DatabaseEngine.Postgres); s.AddColumn("tags", "label", ColumnType.Text.Nullable());""",
            """s.DropColumn("posts", "rank", true); s.Sql("alter table posts add rank int", DatabaseEngine.Postgres); s.AddCheck("posts", "lower", "title ~ '^[a-z]'");""");
        Assert.Contains("Not replayed on SQLite: the step of 9_M1 to run \"create table tags", output);
        Assert.Contains("Not compared with the models", output);
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_script_stops_at_an_earlier_migration_that_the_database_lacks(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await StartBlogAsync();
        WriteMigrations("", "", """s.Sql("insert into posts (title) values ('é')");""");
        await Project.BuildAsync();
        (await Project.RunAsync(["migrate", "--to", "M1", .. Workspace.Naming(store)])).Expect(0);
        var script = (await Project.RunAsync("migrations", "script", "--engine", $"{engine}", "--from", "M1")).Expect(0).Output.Split('\n', 2)[1];
        await store.ExecuteAsync("delete from ormgen_migrations where name = '9_M0'");

        var error = await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => store.ExecuteAsync(script));

        Assert.Contains("Migration 9_M0 is not applied", error.Message);
        Assert.Empty(await RowsAsync(store, "select title from posts"));
        Assert.Equal(engine == Engine.Postgres, script.StartsWith("SET client_encoding = 'UTF8';", StringComparison.Ordinal));
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_generated_rename_keeps_an_index_that_has_more_than_its_model_says(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync(engine == Engine.Sqlite
            ? "create table posts (id integer primary key, title text not null, rank integer, unique (title collate nocase))"
            : "create table posts (id serial primary key, title varchar(50) not null, rank integer, constraint posts_title_key unique (title) include (rank) deferrable)");
        Project.Write("Models.cs", Blog.Replace("[MaxLength(50)]", "[MaxLength(50), Unique]", StringComparison.Ordinal));
        await Project.AddAsync("Initial");
        (await Project.RunAsync(["baseline", "Initial", .. Workspace.Naming(store)])).Expect(0);
        Project.Edit("Models.cs", "Title", "Headline");
        await Project.AddAsync("Rename", "--rename-column", "posts.title=headline");

        (await Project.RunAsync(["migrate", .. Workspace.Naming(store)])).Expect(0);

        Assert.Contains("""schema.RenameIndex("posts", "posts_title_key", "posts_headline_key");""", Project.Read("*_Rename.cs"));
        Assert.Contains(
            engine == Engine.Sqlite ? "CONSTRAINT \"posts_headline_key\" unique (\"headline\" collate nocase)" : "UNIQUE (headline) INCLUDE (rank) DEFERRABLE",
            Assert.Single(await RowsAsync(store, engine == Engine.Sqlite
                ? "select sql from sqlite_master where name = 'posts'"
                : "select pg_get_constraintdef(oid) from pg_constraint where conrelid = 'posts'::regclass and conname = 'posts_headline_key'")));
        (await Project.RunAsync("check")).Expect(0);
        (await Project.RunAsync(["undo", .. Workspace.Naming(store)])).Expect(0);
        Assert.Contains("was baselined", (await Project.RunAsync(["undo", .. Workspace.Naming(store)])).Expect(1).Errors);
    }

    [Fact]
    public async Task Rules_on_a_number_that_became_a_decimal_still_match_their_model()
    {
        Project.Write("Models.cs", Blog.Replace("public partial class Post", """[Check("in_range", "rank < 20 and abs(rank) > 0")] public partial class Post""", StringComparison.Ordinal)
            .Replace("[MaxLength(50)]", """[MaxLength(50), Unique(Where = "rank > 3")]""", StringComparison.Ordinal));
        await Project.AddAsync("Initial");
        Project.Edit("Models.cs", "int? Rank", "decimal? Rank");
        await Project.AddAsync("Exact");

        Assert.Equal("The migrations cover the models.\n", (await Project.RunAsync("check")).Expect(0).Output);
    }

    private void WriteMigrations(params string[] bodies) => Project.Write("Later.cs", "namespace App;\n" + string.Concat(bodies.Select((body, i) =>
        $$"""[Migration(typeof(BlogDb), "9_M{{i}}")] internal sealed class M{{i}} : Migration { protected override void Up(SchemaBuilder s) { {{body}} } }""")));
}
