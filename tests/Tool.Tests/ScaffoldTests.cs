using OrmGen.Tool.Scaffolding;

namespace OrmGen.Tool.Tests;

public sealed class ScaffoldTests : ToolTest
{
    private const string Music = """
        create table artists (id KEY, name varchar(120) not null unique, mentor_id integer references artists on delete set null on update cascade);
        create table albums (id KEY, artist_id integer not null references artists on delete cascade on update cascade,
            price numeric(10,2) not null default 9.99, on_sale boolean not null default true);
        create index albums_artist_id_idx on albums (artist_id);
        create table genres (code varchar(10) not null primary key);
        create table album_genres (album_id integer not null references albums, genre_code varchar(10) not null references genres, primary key (genre_code, album_id));
        create table follows (fan_id integer not null references artists, idol_id integer not null references artists, primary key (fan_id, idol_id));
        create table covers (album_id integer not null primary key references albums, "class" text, "cover" text, "2 much" text, equals text);
        create view album_names as select albums.id, name from albums join artists on artists.id = artist_id;
        insert into artists (name) values ('Ann'), ('Bo');
        insert into albums (artist_id, price) values (1, 5.5), (1, 12);
        insert into genres values ('jazz');
        insert into album_genres values (2, 'jazz');
        insert into follows values (2, 1);
        insert into covers (album_id, cover) values (1, 'red');
        """;

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Models_read_as_a_person_would_write_them_and_work(Engine engine)
    {
        var store = await ScaffoldMusicAsync(engine);

        Assert.EndsWith(
            """
            [Model(Naming = Naming.SnakeCase)]
            public partial class Album
            {
                public int Id { get; set; }
                [Index] public int ArtistId { get; set; }
                [Precision(10, 2), Default("9.99")] public decimal Price { get; set; } = 9.99m;
                [Default(true)] public bool OnSale { get; set; } = true;

                [BelongsTo] public Artist? Artist { get; set; }
                [BelongsToMany(typeof(AlbumGenre))] public List<Genre>? Genres { get; set; }
                [HasOne] public Cover? Cover { get; set; }
            }

            """,
            Project.Read("Album.cs"));
        Assert.Equal(["", "5.50 red, 12.00 jazz", "Bo", "2", "3"], await Project.ExecuteAsync(store, "LegacyDb", """
            seen.Add(string.Join(' ', await db.Schema.CompareAsync()));
            var ann = (await db.Artists.Include(a => a.Albums.Include(b => b.Genres).Include(b => b.Cover)).Include(a => a.Fans).FindByNameAsync("Ann"))!;
            seen.Add(string.Join(", ", ann.Albums!.Select(album => FormattableString.Invariant($"{album.Price} {album.Cover?.CoverValue}{album.Genres!.SingleOrDefault()?.Code}"))));
            seen.Add(ann.Fans!.Single().Name);
            seen.Add(await db.AlbumNames.Where(view => view.Name == "Ann").CountAsync());
            seen.Add((await db.Albums.CreateAsync(new() { ArtistId = 2 })).Id);
            """));
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_scaffolded_database_is_baselined_and_then_migrated(Engine engine)
    {
        var store = await ScaffoldMusicAsync(engine);
        await Project.AddAsync("Initial");
        (await Project.RunAsync(["baseline", "Initial", .. Workspace.Naming(store)])).Expect(0);
        Project.Edit("Artist.cs", ", Unique", "");
        Project.Edit("Artist.cs", "[BelongsTo] public Artist? Mentor", "[BelongsTo(OnDelete = ReferentialAction.Restrict)] public Artist? Mentor");
        Project.Edit("Artist.cs", "public int? MentorId", "[Index] public int? MentorId");
        await Project.AddAsync("Loosen");

        (await Project.RunAsync(["migrate", .. Workspace.Naming(store)])).Expect(0);

        (await Project.RunAsync(["compare", .. Workspace.Naming(store)])).Expect(0);
        Assert.Equal(["2"], await RowsAsync(store, "insert into artists (name) values ('Ann'); select count(*) from album_names"));
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task What_a_new_database_would_lack_is_declared_or_reported(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync($"""
            create table people (id integer primary key, email text not null, twice integer generated always as (id * 2) stored);
            create unique index plain on people (email);
            create unique index collated on people (email collate {(engine == Engine.Sqlite ? "nocase" : "\"C\"")});
            """);

        var warnings = (await ScaffoldAsync(store)).Expect(0).Errors;

        Assert.Equal((true, false), (warnings.Contains("\"twice\""), warnings.Contains("\"plain\"")));
        Assert.Matches("""Unique\(Sql = ".*email.* (?i:collate) .*", Name = "collated"\)""", Project.Read("Person.cs"));
    }

    [Fact]
    public async Task No_file_is_overwritten_unless_asked()
    {
        var store = await ScaffoldMusicAsync(Engine.Sqlite);
        Project.Edit("Album.cs", "OnSale", "Mine");
        File.Delete(Project.Files("Genre.cs")[0]);

        Assert.Contains("--force", (await ScaffoldAsync(store)).Expect(1).Errors);
        Assert.Equal((true, 0), (Project.Read("Album.cs").Contains("Mine"), Project.Files("Genre.cs").Length));

        Assert.Contains("\"artists\" has no model", (await ScaffoldAsync(store, "--force", "--table", "albums")).Expect(0).Errors);
        Assert.Equal((false, 0), (Project.Read("Album.cs").Contains("Mine"), Project.Files("Genre.cs").Length));
        (await ScaffoldAsync(store, "--force", "--table", "nothing")).Expect(1);
    }

    [Fact]
    public async Task Filters_match_in_files_that_other_programs_wrote()
    {
        (string Type, string First, string Second, string Value)[] columns =
        [
            ("TEXT", "'0F8FAD5B-D9CB-469F-A165-70867728950E'", "'1F8FAD5B-D9CB-469F-A165-70867728950E'", "guid"),
            ("UUID", "'0f8fad5b-d9cb-469f-a165-70867728950e'", "'1f8fad5b-d9cb-469f-a165-70867728950e'", "guid"),
            ("GUID", "x'5BAD8F0FCBD99F46A16570867728950E'", "randomblob(16)", "guid"),
            ("TEXT", "'2024-01-02 03:04:05.5'", "'2024-01-02 03:04:06'", "time"),
            ("DATETIME", "'2024-01-02 03:04:05.500 +00:00'", "'2024-01-02 03:04:06.000 +00:00'", "time"),
            ("DATETIME", "'2024-01-02T03:04:05.500Z'", "'2024-01-02T03:04:06.000Z'", "time"),
            ("DATETIME", "'2024-01-02T04:04:05.5+01:00'", "'2024-01-02 03:04:06'", "time"),
            ("TIMESTAMP", "1704164645500", "1704164646000", "time"),
            ("TEXT", "'2024-01-02 05:04:05.5+02:00'", "'2024-01-02 03:04:06+00:00'", "new DateTimeOffset(time)"),
            ("TEXT", "'2024-01-02'", "'2024-01-03'", "new DateOnly(2024, 1, 2)"),
            ("TEXT", "'1.02:03:04'", "'03:00:00'", "new TimeSpan(1, 2, 3, 4)"),
            ("TEXT", "'10.0'", "'9.5'", "10m"),
            ("DECIMAL(10,2)", "10", "9.5", "10.00m"),
            ("NUMERIC(10,2)", "0.99", "1.99", "0.99m"),
            ("TINYINT(1)", "1", "0", "true"),
            ("INTEGER", "5000000000", "1", "5000000000"),
            ("TEXT", "'2024-01-02'", "'soon'", "\"2024-01-02\""),
        ];
        var store = await CreateStoreAsync(Engine.Sqlite);
        await store.ExecuteAsync($"""
            create table Samples (Id integer primary key, Mixed, {string.Join(", ", columns.Select((column, i) => $"C{i} {column.Type} not null"))});
            insert into Samples values (1, 'text', {string.Join(", ", columns.Select(column => column.First))}), (2, x'00', {string.Join(", ", columns.Select(column => column.Second))});
            """);

        Assert.DoesNotContain("left out", (await ScaffoldAsync(store)).Expect(0).Errors);

        Assert.Equal(columns.Select((_, i) => $"C{i} 1"), await Project.ExecuteAsync(store, "LegacyDb", $"""
            var (guid, time) = (new Guid("0f8fad5b-d9cb-469f-a165-70867728950e"), new DateTime(2024, 1, 2, 3, 4, 5, 500, DateTimeKind.Utc));
            await db.Samples.FindAllAsync();
            seen.AddRange(await db.Schema.CompareAsync() is [] ? [] : ["differs"]);
            {string.Concat(columns.Select((column, i) => $"seen.AddRange((await db.Samples.Where(s => s.C{i} == {column.Value}).FindAllAsync()).Select(s => \"C{i} \" + s.Id));\n"))}
            """));
    }

    [PostgresFact]
    public async Task Enums_arrays_ranges_domains_and_schemas_are_mapped()
    {
        var store = await CreateStoreAsync(Engine.Postgres, wholeDatabase: true);
        await store.ExecuteAsync("""
            create extension citext; create schema sales;
            create type sales.state as enum ('new', 'paid'); create type pace as enum ('very slow', 'fast');
            create domain code as varchar(4) not null check (value <> ''); create domain amount as numeric(6,2);
            create table orders (id bigserial primary key);
            create table sales.orders (
                id integer generated always as identity primary key, order_id integer references public.orders, state sales.state default 'paid', states sales.state[], pace pace,
                code code, amount amount, tags varchar(9)[] not null, seats int4range, email citext, data json, at timestamp not null default now(), short char(3),
                twice numeric generated always as (amount * 2) stored, place point, grid integer[][]);
            create index on sales.orders using gin (tags); create index on sales.orders (lower(code));
            """);

        var errors = (await ScaffoldAsync(store)).Expect(0).Errors;

        Assert.DoesNotContain("left out", errors);
        Assert.Equal(["", "(paid, new, VerySlow, 3, [1,5), 1, (1,2), {{1},{2}})"], await Project.ExecuteAsync(store, "LegacyDb", """
            seen.Add(string.Join(' ', await db.Schema.CompareAsync()));
            var order = await db.Orders.CreateAsync(new());
            await db.SalesOrders.CreateAsync(new() { OrderId = order.Id, States = [State.@new], Pace = Pace.VerySlow, Place = "(1,2)", Grid = "{{1},{2}}", Code = "ab", Amount = 1.5m, Tags = ["x"], Seats = new(1, 5), Email = "A@x", Data = new JsonArray(1) });
            var found = (await db.SalesOrders.Include(o => o.Order)
                .Where(o => o.State == State.paid && o.States.Contains(State.@new) && o.Pace == Pace.VerySlow && o.Code == "ab" && o.Amount > 1m && o.Tags.Contains("x") && o.Seats.Contains(2) && o.Email == "a@X")
                .FindAllAsync()).Single();
            seen.Add((found.State, found.States![0], found.Pace, found.Twice, found.Seats, found.Order!.Id, found.Place, found.Grid));
            """));
    }

    [Theory]
    [InlineData("Categories Statuses Status Addresses People Children Boxes Houses Movies Series OrderItems Archives Shelves Invoice Data",
        "Category Status Status Address Person Child Box House Movie Series OrderItem Archive Shelf Invoice Data")]
    public void Table_names_become_singular(string plurals, string singulars) => Assert.Equal(singulars.Split(' '), plurals.Split(' ').Select(Singulars.Of));

    private Task<Outcome> ScaffoldAsync(Store store, params string[] more) =>
        Project.RunBareAsync(["scaffold", .. Workspace.Naming(store), "--output", "Models", "--namespace", "App", "--name", "LegacyDb", .. more]);

    private async Task<Store> ScaffoldMusicAsync(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);
        await store.ExecuteAsync(Music.Replace("KEY", engine == Engine.Sqlite ? "integer primary key" : "serial primary key"));
        Assert.DoesNotContain("warning", (await ScaffoldAsync(store)).Expect(0).Errors);
        return store;
    }
}
