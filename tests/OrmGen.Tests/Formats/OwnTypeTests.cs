using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.Formats;

/// <summary>Strings whose columns have other types on PostgreSQL.</summary>
public sealed class OwnTypeTests : DatabaseTest
{
    [PostgresFact]
    public async Task Each_type_is_read_as_its_text_and_compared_as_itself()
    {
        var db = await OpenAsync();
        Specimen Low() => new()
        {
            Host = "9.0.0.1",
            Gate = "9.0.0.1",
            Path = "a.b",
            Bits = "011",
            Lsn = "0/9",
            Oid = "9",
            Span = "[9,10)",
            Pair = "(9,x)",
            Grid = "{{9},{1}}",
            Scores = "{9}",
            Name = "Z",
            Json = "9",
            Hosts = ["9.0.0.1"],
            Gates = ["9.0.0.1"],
            Pairs = ["(9,x)"],
        };
        await db.Specimens.CreateAsync(new()
        {
            Host = "10.0.0.1/8",
            Gate = "10.0.0.1",
            Path = "b",
            Bits = "100",
            Lsn = "0/10",
            Oid = "10",
            Span = "[10,11)",
            Pair = "(10,)",
            Grid = "{{10},{1}}",
            Scores = "{10}",
            Name = "a",
            Json = "10",
            Hosts = ["10.0.0.1"],
            Gates = ["10.0.0.1"],
            Pairs = ["(10,x)"],
        });
        await db.Specimens.BulkCreateAsync([.. Enumerable.Range(0, 21).Select(_ => Low())]);
        await db.Specimens.Where(s => s.Id > 3).DeleteAsync();
        await db.Specimens.CreateAsync(new());
        (Func<SpecimenColumns, Expr<string?>> Column, string Low, string High)[] cases =
        [
            (s => s.Host, "9.0.0.1", "10.0.0.1/8"), (s => s.Gate, "9.0.0.1", "10.0.0.1"), (s => s.Bits, "011", "100"), (s => s.Lsn, "0/9", "0/10"),
            (s => s.Oid, "9", "10"), (s => s.Span, "[9,10)", "[10,11)"), (s => s.Pair, "(9,x)", "(10,)"), (s => s.Grid, "{{9},{1}}", "{{10},{1}}"),
            (s => s.Scores, "{9}", "{10}"), (s => s.Name, "Z", "a"), (s => s.Json, "9", "10"),
        ];

        foreach (var (column, low, high) in cases)
        {
            Assert.Equal([low, low, high, null], await db.Specimens.OrderBy(column).Select(column).FindAllAsync());
            Assert.Equal([low, high, null], await db.Specimens.OrderBy(column).Select(column).Distinct().FindAllAsync());
            Assert.Equal([low, high, null], await db.Specimens.GroupBy(column).OrderBy(column).Select(column).Distinct().FindAllAsync());
            Assert.Equal([(high, 1L)], await db.Specimens.GroupBy(column).Having(s => column(s) > low).Select(s => (column(s), Sql.Count())).FindAllAsync());
            Assert.Equal([1], await db.Specimens.Where(s => column(s).In([high]) && column(s).NotIn([low]) && column(s) == high && column(s) != null).Select(s => s.Id).FindAllAsync());
            Assert.Equal([(low, high)], await db.Specimens.Select(s => (Sql.Min(column(s)), Sql.Max(column(s)))).FindAllAsync());
            Assert.Equal(high, await db.Specimens.OrderBy(s => s.Id).Limit(3).MaxAsync(column));
            Assert.Equal(1, await db.Specimens.Where(s => Sql.Coalesce(column(s), low) > low).CountAsync());
            Assert.Equal(2, await db.Specimens.Where(s => column(s).In(db.Specimens.Where(o => o.Id == 2).Select(column))).CountAsync());
            var first = await db.Specimens.OrderBy(column).PageAsync(2);
            Assert.Equal([2, 3, 1], first.Items.Concat((await db.Specimens.OrderBy(column).PageAsync(1, first.Next)).Items).Select(s => s.Id));
        }

        var read = await db.Specimens.OrderBy(s => s.Gates).ThenBy(s => s.Pairs).StreamAsync().FirstAsync();
        Assert.Equal(["9.0.0.1", "9.0.0.1", "(9,x)"], [read.Hosts![0], read.Gates![0], read.Pairs![0]]);
        Assert.Equal(2, await db.Specimens.Where(s => s.Hosts.Contains("9.0.0.1/32") && s.Pairs.Contains("(09,x)")).CountAsync());
        Assert.Equal(2, await db.Specimens.Where(s => Sql.Raw<bool>($"{s.Path}::ltree <@ {"a"}::ltree")).CountAsync());
    }

    [PostgresFact]
    public async Task Types_with_no_order_are_compared_as_text()
    {
        var db = await OpenAsync();
        await db.Specimens.CreateAsync(new() { Spot = "( 1 , 2 )", Note = """{"b":  1, "a": 2}""", Page = "<a>b</a>", Letter = "x", Boxes = ["(1,1),(0,0)", "(2,2),(0,0)"], Place = "(\"(1,2)\")" });

        var read = await db.Specimens.Where(s => s.Spot == "(1,2)" && s.Page.In(["<a>b</a>"]) && s.Note != null && s.Letter != "xy" && s.Place != "x").OrderBy(s => s.Place).FindOneAsync();

        Assert.Equal(("""{"b":  1, "a": 2}""", "(2,2),(0,0)"), (read!.Note, read.Boxes![1]));
    }

    [PostgresFact]
    public async Task A_row_that_is_saved_unchanged_stays_whatever_the_session_shows_of_it()
    {
        var db = await OpenAsync();
        await db.Specimens.CreateAsync(new() { Spot = "(0.30000000000000004,1)", Grid = "[0:1]={1,NULL}", Gates = ["::1"], Scores = "{}", Pair = "(,)", Note = "null" });
        var before = await db.QueryAsync<string>($"""select s::text from "Specimens" s""");

        await db.TransactionAsync(async _ =>
        {
            await db.ExecuteAsync($"set local extra_float_digits = 0");
            var read = (await db.Specimens.Where(s => s.Pair != null).FindOneAsync())!;
            await db.Specimens.UpsertAsync(read);
            await db.ExecuteAsync($"set local array_nulls = off");
            await db.Specimens.UpdateAsync(read);
        });

        Assert.Equal(before, await db.QueryAsync<string>($"""select s::text from "Specimens" s"""));
    }

    [PostgresFact]
    public async Task What_is_too_long_is_refused()
    {
        var db = await OpenAsync();
        var name = new string('n', 64);
        Specimen[] tooLong = [new() { Bits = "1010" }, new() { Name = name }, new() { Letter = "xy" }, new() { Names = [name] }, new() { Label = name }, new() { Pair = "(1,four)" }];

        foreach (var specimen in tooLong)
        {
            await Assert.ThrowsAnyAsync<DatabaseException>(() => db.Specimens.CreateAsync(specimen));
        }

        await db.Specimens.CreateAsync(new() { Name = name[1..], Bits = "101" });
        Assert.Equal(0, await db.Specimens.Where(s => s.Name == name || s.Bits == "1").CountAsync());
        Assert.Equal(1, await db.Specimens.CountAsync());
    }

    [PostgresFact]
    public async Task Keys_of_such_types_link_rows_and_use_their_index()
    {
        var db = await OpenAsync();
        await db.Adapters.CreateAsync(new() { Mac = "08-00-2B-01-02-03", Leases = [new() { Gate = "10.0.0.1" }] });
        await db.Adapters.UpsertAsync(new() { Mac = "08002b:010203", Owner = "Ann" });
        await db.Leases.UpsertAsync(new() { Gate = "10.0.0.1/32", AdapterMac = "08:00:2b:01:02:03" });

        var adapter = await db.Adapters.Include(a => a.Leases).Where(a => a.Leases.Any()).FindOneAsync();

        Assert.Equal(("08:00:2b:01:02:03", "Ann", "10.0.0.1"), (adapter!.Mac, adapter.Owner, adapter.Leases!.Single().Gate));
        Assert.Equal("Ann", (await db.Leases.Include(l => l.Adapter).FindOneAsync())!.Adapter!.Owner);
        await db.TransactionAsync(async _ =>
        {
            await db.ExecuteAsync($"set local enable_seqscan = off");
            var plan = await db.QueryAsync<string>($"explain select * from {db.Leases.Where(l => l.Gate == "10.0.0.1")} l, {db.Adapters.Where(a => a.Mac.In([adapter.Mac]))} a");
            Assert.Equal(2, plan.Count(line => line.Contains("Index Cond")));
        });
        Assert.Equal(1, await db.Leases.OrderBy(l => l.Gate).Limit(1).All().DeleteAsync());
    }

    private async Task<SpecimenDb> OpenAsync()
    {
        var db = (await CreateStoreAsync(Engine.Postgres, wholeDatabase: true)).Open<SpecimenDb>();
        await db.ExecuteAsync($"""
            create extension ltree; create domain gate as inet; create domain scores as integer[]; create domain label as name; create domain note as json;
            create type span as range (subtype = float8); create type pair as (n integer, t varchar(3)); create type place as (at point)
            """);
        await db.Schema.SyncAsync();
        return db;
    }
}

[Database(typeof(Specimen), typeof(Adapter), typeof(Lease))]
public sealed partial class SpecimenDb;

[Model]
public partial class Specimen
{
    public int Id { get; set; }
    [Column(TypeName = "inet")] public string? Host { get; set; }
    [Column(TypeName = "gate")] public string? Gate { get; set; }
    [Column(TypeName = "ltree")] public string? Path { get; set; }
    [Column(TypeName = "bit(3)")] public string? Bits { get; set; }
    [Column(TypeName = "pg_lsn")] public string? Lsn { get; set; }
    [Column(TypeName = "oid")] public string? Oid { get; set; }
    [Column(TypeName = "span")] public string? Span { get; set; }
    [Column(TypeName = "public.pair")] public string? Pair { get; set; }
    [Column(TypeName = "integer[]")] public string? Grid { get; set; }
    [Column(TypeName = "scores")] public string? Scores { get; set; }
    [Column(TypeName = "name")] public string? Name { get; set; }
    [Column(TypeName = "label")] public string? Label { get; set; }
    [Column(TypeName = "jsonb")] public string? Json { get; set; }
    [Column(TypeName = "note")] public string? Note { get; set; }
    [Column(TypeName = "point")] public string? Spot { get; set; }
    [Column(TypeName = "place")] public string? Place { get; set; }
    [Column(TypeName = "xml")] public string? Page { get; set; }
    [Column(TypeName = "\"char\"")] public string? Letter { get; set; }
    [Column(TypeName = "inet[]")] public string[]? Hosts { get; set; }
    [Column(TypeName = "gate[]")] public string[]? Gates { get; set; }
    [Column(TypeName = "pair[]")] public string[]? Pairs { get; set; }
    [Column(TypeName = "box[]")] public string[]? Boxes { get; set; }
    [Column(TypeName = "name[]")] public string[]? Names { get; set; }
}

[Model]
public partial class Adapter
{
    [Key, Column(TypeName = "macaddr")] public required string Mac { get; set; }
    public string? Owner { get; set; }
    [HasMany(nameof(Lease.AdapterMac))] public List<Lease>? Leases { get; set; }
}

[Model]
public partial class Lease
{
    [Key, Column(TypeName = "gate")] public required string Gate { get; set; }
    [Column(TypeName = "macaddr")] public string? AdapterMac { get; set; }
    [BelongsTo(nameof(AdapterMac))] public Adapter? Adapter { get; set; }
}
