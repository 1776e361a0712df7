namespace OrmGen.Tests.Ranges;

public sealed class RangeStorageTests : DatabaseTest
{
    [Fact]
    public async Task The_SQLite_format_never_changes()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var db = await store.SyncAsync<RangesDb>();
        var noon = new DateTimeOffset(2024, 2, 29, 21, 0, 0, TimeSpan.FromHours(9));

        await db.Bookings.CreateAsync(new()
        {
            Seats = new(1, 4, false, true),
            Serials = Range<long>.Empty,
            Prices = new(1.50m, 10.0m, false, true),
            Nights = new(new(2024, 2, 29), null),
            Stay = new(noon.UtcDateTime, noon.UtcDateTime.AddMilliseconds(500)),
            Call = new(null, noon, true, true),
        });

        Assert.Equal(
            ["[2,5)", "empty", "(1.5,10]", "[2024-02-29,)", "[2024-02-29T12:00:00Z,2024-02-29T12:00:00.5Z)", "(,2024-02-29T12:00:00Z]"],
            (await store.RowsAsync("select Seats, Serials, Prices, Nights, Stay, Call from Bookings"))[0]);
    }

    [Theory]
    [InlineData("1..5")]
    [InlineData("[5,1)")]
    [InlineData("[a,b)")]
    [InlineData("")]
    public async Task Malformed_text_is_reported_by_table_and_column(string text)
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var db = await store.SyncAsync<RangesDb>();
        await store.ExecuteAsync($"insert into Bookings (Seats) values ('{text}')");
        Func<Task>[] uses =
        [
            () => db.Bookings.FindAllAsync(),
            () => db.Bookings.Where(b => b.Seats.Contains(1)).CountAsync(),
            () => db.Bookings.Where(b => b.Seats == Range<int>.Empty).CountAsync(),
            () => db.Bookings.OrderBy(b => b.Seats).Select(b => b.Id).FindAllAsync(),
        ];

        foreach (var use in uses)
        {
            Assert.Contains("column \"Seats\" of table \"Bookings\"", (await Assert.ThrowsAsync<StoredValueException>(use)).Message);
        }
    }

    [EngineTheory]
    public async Task A_range_that_another_program_wrote_equals_its_canonical_form(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var db = await store.SyncAsync<RangesDb>();
        await store.ExecuteAsync("""insert into "Bookings" ("Seats", "Prices") values ('(0,4]', '[1.50,2]'), ('[1,5)', '[1.5,2.0]')""");

        Assert.Equal(2, await db.Bookings.Where(b => b.Seats == new Range<int>(1, 5) && b.Prices == Range<decimal>.Parse("[1.5,2]")).CountAsync());
        Assert.Equal([new(1, 5)], await db.Bookings.Select(b => b.Seats).Distinct().FindAllAsync());
    }

    [PostgresFact]
    public async Task A_date_range_that_includes_infinity_reads_as_unbounded()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        var db = await store.SyncAsync<RangesDb>();
        await store.ExecuteAsync("""insert into "Bookings" ("Seats", "Nights") values ('empty', '[2024-02-29,infinity]')""");

        Assert.Equal(Range<DateOnly>.Parse("[2024-02-29,)"), await db.Bookings.Select(b => b.Nights).FindOneAsync());
    }
}
