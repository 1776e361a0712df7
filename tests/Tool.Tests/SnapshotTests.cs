using OrmGen.Tool.Authoring;

namespace OrmGen.Tool.Tests;

public sealed class SnapshotTests : ToolTest
{
    // Repositories hold files like this one. It is never regenerated: a change that breaks these tests needs a new format.
    private static readonly string Version1 = Workspace.Fixture("Version1.snapshot");

    [Fact]
    public void Format_1_is_read_whole_in_any_order_and_with_any_line_ending()
    {
        var shuffled = string.Join("\r\n", Version1.Split('\n').Concat(Version1.Split('\n')).Reverse());

        Assert.Equal(Version1, SchemaSnapshot.Parse(shuffled).ToText());
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Every_kind_of_declaration_is_written_in_format_1_and_migrates_to_what_the_models_need(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);
        Project.Write("Models.cs", Workspace.Fixture("Shop.cs"));

        await Project.AddAsync("Initial");

        (await Project.RunAsync("check")).Expect(0);
        (await Project.RunAsync(["migrate", .. Workspace.Naming(store)])).Expect(0);
        await store.ExecuteAsync("""create view "Totals" as select count(*) as "Amount" from products; insert into products (stock, grade) values (1, 'a')""");
        (await Project.RunAsync(["compare", .. Workspace.Naming(store)])).Expect(0);
        Assert.Equal(
            ["a \"new\"\nthing é", "(1.50, Large, Closed, True, 0.1, -2.5, 2)", "01FF a b,", "2024-01-02T03:04:05.6780000 2024-02-29 13:45:00.0000000 1.02:03:04"],
            await Project.ExecuteAsync(store, "ShopDb", """
                System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
                var p = (await db.Products.FindAllAsync()).Single();
                seen.AddRange([p.Name, (p.Price, p.Size, p.State, p.Active, p.Weight, p.Score, p.Level).ToString(), $"{Convert.ToHexString(p.Photo!)} {string.Join(',', p.Tags!)}", $"{p.Opens:O} {p.Day:O} {p.Hour:O} {p.Life}"]);
                """));
        await store.ExecuteAsync("drop view \"Totals\"");
        (await Project.RunAsync(["undo", .. Workspace.Naming(store)])).Expect(0);
        Assert.Equal(5, (await Project.RunAsync(["compare", .. Workspace.Naming(store)])).Expect(3).Output.Split("does not exist").Length - 1);
        string[] members = ["size name=Large number=2", "size name=Small number=1", "state name=Closed", "state name=Open"];
        var expected = Version1.Insert(Version1.IndexOf("index table=products", StringComparison.Ordinal), string.Concat(members.Select(member => $"member table=products column={member}\n")));
        Assert.Equal(expected.Replace("20240102030405_Initial", Path.GetFileNameWithoutExtension(Project.Files("*_Initial.cs")[0])), Project.Read("ShopDb.ormgen"));
    }

    [Theory]
    [InlineData("", "has no line")]
    [InlineData("ormgen-snapshot 2\nsomething new", "Upgrade OrmGen")]
    [InlineData("ormgen-snapshot 1\n<<<<<<< HEAD", "Line 2")]
    [InlineData("ormgen-snapshot 1\ntable table=a\ncolumn table=a name=b type=money", "Line 3")]
    [InlineData("ormgen-snapshot 1\ntable table=a\ncolumn table=a name=b type=integer default=x", "Line 3")]
    [InlineData("ormgen-snapshot 1\ntable table=a\ncolumn table=a name=b type=text\ncolumn table=a name=b type=uuid", "Lines 3 and 4")]
    [InlineData("ormgen-snapshot 1\ntable table=a\nindex table=a name=i on=gone", "table \"a\"")]
    public void A_damaged_snapshot_is_refused_with_the_place(string text, string message) => Assert.Contains(message, Assert.Throws<FormatException>(() => SchemaSnapshot.Parse(text)).Message);

    [Fact]
    public async Task Two_branches_that_add_to_one_table_merge_by_keeping_both_sides_lines()
    {
        const string Rank = "public int? Rank";
        await StartBlogAsync();
        var (start, path) = (Project.Read("*.ormgen"), Project.Files("*.ormgen")[0]);
        Project.Edit("Models.cs", Rank, $"public int Left {{ get; set; }} {Rank}");
        await Project.AddAsync("Left");
        var left = Project.Read("*.ormgen");
        File.WriteAllText(path, start);
        Project.Write("Models.cs", Blog.Replace(Rank, $"public int Right {{ get; set; }} {Rank}"));
        await Project.AddAsync("Right");

        File.AppendAllLines(path, left.Split('\n').Except(start.Split('\n')));
        Project.Edit("Models.cs", Rank, $"public int Left {{ get; set; }} {Rank}");
        await Project.BuildAsync();

        Assert.Empty(start.Split('\n').Except(left.Split('\n')));
        Assert.Contains("*.ormgen merge=union", Project.Read(".gitattributes"));
        (await Project.RunAsync("check")).Expect(0);
    }
}
