namespace OrmGen.Tool.Tests;

public sealed class CompareTests : ToolTest
{
    private const string Models = """
        namespace App;
        [Database] public sealed partial class ShopDb;
        [Model(Naming = Naming.SnakeCase), Check("stocked", "Stock between 0 and 9 and code in ('a', 'b')"), Unique(Sql = "lower( code ) desc", Name = "folded")]
        public partial class Item
        {
            public int Id { get; set; }
            [MaxLength(9), Index(Method = IndexMethod.Prefix)] public required string Code { get; set; }
            [Unique(Name = "one_email")] public string? Email { get; set; }
            public int Stock { get; set; }
        }
        """;

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Checks_and_the_terms_of_indexes_are_compared_by_meaning(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        Project.Write("Models.cs", Models);
        await Project.AddAsync("Initial");
        (await Project.RunAsync(["migrate", .. Workspace.Naming(store)])).Expect(0);
        Assert.Equal("The database matches the models.\n", (await CompareAsync(store)).Expect(0).Output);

        await store.ExecuteAsync("create index by_step on items ((stock + 1))");
        Assert.Contains("Not compared: Table \"items\" has an index \"by_step\"", (await CompareAsync(store)).Expect(0).Output);

        await store.ExecuteAsync($"""
            drop index folded; create unique index folded on items (upper(code) desc);
            drop index one_email; create unique index one_email on items (email collate {(engine == Engine.Sqlite ? "nocase" : "\"C\"")})
            """);
        var seen = await Project.ExecuteAsync(store, "ShopDb", """
            await db.Schema.ChangeAsync(schema =>
            {
                schema.DropConstraint("items", "stocked");
                schema.AddCheck("items", "stocked", "stock between 0 and 8 and code in ('a', 'b')");
            });
            seen.AddRange((await db.Schema.CompareAsync()).Select(found => $"{found.Kind} {found.Name}").Order());
            seen.Add((await db.Schema.ListNotComparedAsync()).Count);
            """);
        Assert.Equal(["Different one_email", "Different stocked", "Missing folded", "2"], seen);
    }

    [Theory, On(Engine.Postgres)]
    public async Task A_missing_label_and_a_rule_that_is_not_enforced_are_differences_and_options_are_mentioned(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var is18 = (await RowsAsync(store, "select current_setting('server_version_num')::int >= 180000"))[0] == "True";
        await store.ExecuteAsync($"""
            create type stage as enum ('Draft');
            create table posts (id serial primary key, stage stage not null, rank integer constraint ranked check (rank > 0) {(is18 ? "not enforced" : "")});
            create index covering on posts (rank nulls first) include (stage) with (fillfactor = 50)
            """);
        Project.Write("Models.cs", """
            namespace App;
            [Database] public sealed partial class BlogDb;
            [ByName] public enum Stage { Draft, Live }
            [Model(Naming = Naming.SnakeCase), Check("ranked", "rank > 0")]
            public partial class Post { public int Id { get; set; } [Column(TypeName = "stage")] public Stage Stage { get; set; } [Index] public int? Rank { get; set; } }
            """);
        await Project.BuildAsync();

        var output = (await CompareAsync(store)).Expect(3).Output;
        Assert.Contains("lacks the labels (Live)", output);
        Assert.Contains("Not compared: Index \"covering\" of \"posts\" has INCLUDE (stage) and WITH (fillfactor='50').", output);
        Assert.Contains("the terms (rank NULLS FIRST)", output);
        Assert.Equal(is18, output.Contains("NOT ENFORCED", StringComparison.Ordinal));
    }

    private Task<Outcome> CompareAsync(Store store) => Project.RunAsync(["compare", .. Workspace.Naming(store)]);
}
