namespace OrmGen.Tests.Formats;

public sealed class DeclaredFormatTests : DatabaseTest
{
    private static readonly DateTime Instant = new(2024, 1, 2, 3, 4, 5, DateTimeKind.Utc);
    private static readonly Guid Code = new("0a1b2c3d-0000-4000-8000-00000000000f");

    [Fact]
    public async Task Each_format_is_stored_byte_for_byte_as_documented()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);

        await (await store.SyncAsync<FormatsDb>()).Legacies.CreateAsync(Row(Code, Instant.AddMicroseconds(678_900), new(1, 2, 3, 4, 500)));

        object?[] expected =
        [
            1L, "0a1b2c3d-0000-4000-8000-00000000000f", Code.ToByteArray(), "2024-01-02 03:04:05.678 +00:00", "2024-01-02T03:04:05.678Z",
            "2024-01-02 03:04:05.6789+00:00", "2024-01-02 03:04:05.6789", 1704164645L, 1704164645678L, "1.02:03:04.5000000",
        ];
        Assert.Equal([expected], await store.RowsAsync("select * from Legacies"));
    }

    [EngineTheory]
    public async Task Each_format_compares_by_value(Engine engine)
    {
        var db = await CreateAsync<FormatsDb>(engine);

        // The first row is the lesser, though not in the order of its Guid's bytes or its span's text.
        Legacy[] rows = [Row(new("000000ff-0000-0000-0000-000000000000"), Instant.AddYears(-60), TimeSpan.FromDays(2)), Row(Code, Instant, TimeSpan.FromDays(10))];
        await db.Legacies.SeedAsync(rows);

        async Task Check<T>(Func<LegacyColumns, Expr<T>> column, T greater)
            where T : struct, IComparable
        {
            Assert.Equal([rows[1]], await db.Legacies.Where(l => column(l) == greater && column(l).In([greater])).FindAllAsync());
            Assert.Equal([rows[0]], await db.Legacies.Where(l => column(l) < greater).FindAllAsync());
            Assert.Equal([rows[1], rows[0]], await db.Legacies.OrderByDescending(column).FindAllAsync());
            Assert.Equal(greater, await db.Legacies.MaxAsync(column));
        }

        await Check(l => l.Lower, Code);
        await Check(l => l.Blob, Code);
        await Check(l => l.Span, TimeSpan.FromDays(10));
        foreach (var column in new Func<LegacyColumns, Expr<DateTime>>[] { l => l.Sequelize, l => l.Iso, l => l.WithOffset, l => l.Mixed, l => l.Seconds, l => l.Milliseconds })
        {
            await Check(column, Instant);
            Assert.Equal(2, await db.Legacies.Where(l => column(l) == l.Iso && l.Lower == l.Blob && column(l).Hour == 3).CountAsync());
        }
    }

    [Fact]
    public async Task Mixed_texts_of_one_instant_are_equal()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var db = await store.SyncAsync<FormatsDb>();
        await db.Legacies.SeedAsync(Row(Code, default, default), Row(Code, default, default), Row(Code, Instant, default));

        await store.ExecuteAsync("update Legacies set Mixed = iif(Id = 1, '2024-01-02T05:04:05+02:00', '2024-01-02 03:04:05.000 +00:00') where Id < 3");

        Assert.Equal(3, await db.Legacies.Where(l => l.Mixed == Instant).CountAsync());
        Assert.Equal([Instant], await db.Legacies.Select(l => l.Mixed).Distinct().FindAllAsync());
    }

    [Fact]
    public async Task A_row_with_a_lower_case_key_is_found_and_changed()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        await store.ExecuteAsync($"create table Devices (Id uuid primary key, Name text); insert into Devices values ('{Code}', 'old')");
        var devices = store.Open<FormatsDb>().Devices;

        var listed = Assert.Single(await devices.FindAllAsync());
        await devices.UpdateAsync(listed with { Name = "new" });

        Assert.Equal(new(Code, "new"), await devices.FindByIdAsync(listed.Id));
    }

    private static Legacy Row(Guid code, DateTime instant, TimeSpan span) =>
        new() { Lower = code, Blob = code, Sequelize = instant, Iso = instant, WithOffset = instant, Mixed = instant, Seconds = instant, Milliseconds = instant, Span = span };
}
