namespace OrmGen.Tool.Tests;

public sealed class FillTests : ToolTest
{
    private const string Types = """
        namespace App;
        public enum Size { Small = 1, Large }
        [ByName] public enum Stage { Draft, Live }
        public enum Tone { Plain, Loud }
        public sealed record Options(int Width = 80);
        public sealed class Letters : IValueConverter<Tone, string>
        {
            public string ToStored(Tone value) => value == Tone.Plain ? "p" : "l";
            public Tone FromStored(string stored) => stored switch { "p" => Tone.Plain, "l" => Tone.Loud, _ => throw new FormatException() };
        }
        public sealed class Links : IValueConverter<Uri, string>
        {
            public string ToStored(Uri value) => value.ToString();
            public Uri FromStored(string stored) => new(stored);
        }
        """;

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Old_rows_get_what_every_new_object_starts_with(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await StartBlogAsync();
        (await Project.RunAsync(["migrate", .. Workspace.Naming(store)])).Expect(0);
        await store.ExecuteAsync("insert into posts (title) values ('a'), ('b')");
        Project.Write("Types.cs", Types);
        Project.Edit("Models.cs", "public int? Rank", """
            public bool A { get; set; } = true; public required long B { get; init; } = -5; public string? C { get; set; } = "it's"; public Size D { get; set; } = Size.Large;
            public Stage E { get; set; } = Stage.Live; [Converter(typeof(Letters))] public Tone F { get; set; } [Json] public Options G { get; set; } = new();
            public char H { get; set; } = 'x'; [Default(1)] public int I { get; set; } = 2; public int J { get; set; } = Random.Shared.Next(1, 99);
            public Guid K { get; set; } = Guid.NewGuid(); public List<string> L { get; set; } = ["new"];
            public DateTime M { get; set; } = new(2999, 1, 1, 0, 0, 0, DateTimeKind.Utc); public DateOnly N { get; set; } = DateOnly.FromDateTime(DateTime.Today); public int? Rank
            """);

        Assert.Empty((await Project.AddAsync("More")).Errors);

        Assert.Contains("ColumnType.Date, fill: DatabaseDefault.Now", Project.Read("*_More.cs"));
        Assert.Equal(["True -5 it's Large Live Plain 80 x 1 0 new 2999", "2"], await Project.ExecuteAsync(store, "BlogDb", """
            await db.Schema.MigrateAsync();
            var posts = await db.Posts.FindAllAsync();
            seen.AddRange(posts.Select(p => $"{p.A} {p.B} {p.C} {p.D} {p.E} {p.F} {p.G.Width} {p.H} {p.I} {p.J} {p.L[0]} {p.M.Year}").Distinct());
            seen.Add(posts.DistinctBy(p => p.K).Count());
            """));
    }

    [Fact]
    public async Task A_column_with_no_value_that_reads_back_asks_for_a_fill_also_when_its_drop_is_undone()
    {
        const string Columns = """
            public Size A { get; set; } [Converter(typeof(Links))] public required Uri B { get; set; } [Json] public required Options C { get; set; }
            [Column(TypeName = "xml")] public string D { get; set; } = ""; public int? Rank
            """;
        await StartBlogAsync();
        Project.Write("Types.cs", Types);
        Project.Edit("Models.cs", "public int? Rank", Columns);

        Assert.Equal(4, (await Project.AddAsync("More")).Errors.Split("unless it is given a fill").Length - 1);

        Project.Edit("Models.cs", Columns, "public int? Rank");
        await Project.AddAsync("Fewer");
        Assert.DoesNotContain("fill:", Project.Read("*_More.cs") + Project.Read("*_Fewer.cs"));
    }
}
