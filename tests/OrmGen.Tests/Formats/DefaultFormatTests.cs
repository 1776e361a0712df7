using Microsoft.Data.Sqlite;

namespace OrmGen.Tests.Formats;

/// <summary>These formats are in users' SQLite files, so they never change.</summary>
public sealed class DefaultFormatTests : DatabaseTest
{
    private static readonly DateTime Instant = new(2024, 1, 2, 3, 4, 5, 670, DateTimeKind.Utc);

    private static Sample Filled() => new()
    {
        Flag = true,
        Count = -7,
        Ratio = 0.5,
        Amount = 10,
        Price = 1.50m,
        Text = "é",
        Code = new("0a1b2c3d-0000-4000-8000-00000000000f"),
        Instant = Instant,
        Offset = new DateTimeOffset(Instant).ToOffset(TimeSpan.FromHours(2)),
        Date = new(2024, 1, 2),
        Time = new(3, 4, 5, 670),
        Span = TimeSpan.FromSeconds(-90),
        Day = DayOfWeek.Friday,
        DayName = DayOfWeek.Friday,
        Bytes = [1, 255],
    };

    [Fact]
    public async Task Values_are_stored_byte_for_byte_as_documented()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        await (await store.SyncAsync<FormatsDb>()).Samples.SeedAsync(Filled(), new() { Instant = Instant.Date, Offset = Instant.Date, Time = new(3, 4) });

        object?[] expected =
        [
            1L, 1L, -7L, 0.5, "10.0", "1.5", "é", "0A1B2C3D-0000-4000-8000-00000000000F", "2024-01-02 03:04:05.67", "2024-01-02 03:04:05.67+00:00",
            "2024-01-02", "03:04:05.6700000", -900_000_000L, 5L, "Friday", new byte[] { 1, 255 },
        ];
        Assert.Equal([expected], await store.RowsAsync("select * from Samples where Id = 1"));
        Assert.Equal([["2024-01-02 00:00:00", "2024-01-02 00:00:00+00:00", "03:04:00"]], await store.RowsAsync("select Instant, Offset, Time from Samples where Id = 2"));
    }

    [Fact]
    public async Task The_plain_driver_finds_reads_and_writes_the_same_values()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var db = await store.SyncAsync<FormatsDb>();
        var row = await db.Samples.CreateAsync(Filled());
        await using var connection = (SqliteConnection)await store.ConnectAsync();
        await using var command = new SqliteCommand(
            "update Samples set Price = @price * 2 where Price = @price and Code = @code and Instant = @instant and Offset = @offset and Date = @date and Time = @time returning Amount, Code, Instant", connection);
        command.Parameters.AddRange([new("price", row.Price), new("code", row.Code), new("instant", row.Instant), new("offset", row.Offset!.Value.ToUniversalTime()), new("date", row.Date), new("time", row.Time)]);

        await using (var reader = await command.ExecuteReaderAsync())
        {
            Assert.True(await reader.ReadAsync());
            Assert.Equal((row.Amount, row.Code, row.Instant), (reader.GetDecimal(0), reader.GetGuid(1), reader.GetDateTime(2)));
        }

        Assert.Equal(1, await db.Samples.Where(s => s.Price == 3 && s.Price > 2.99m).CountAsync());
    }

    [Fact]
    public async Task CURRENT_TIMESTAMP_reads_as_UTC()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var db = await store.SyncAsync<FormatsDb>();

        var seconds = (long)(await store.ColumnAsync("insert into Samples (Instant) values (current_timestamp) returning unixepoch(Instant)"))[0]!;

        var instant = Assert.Single(await db.Samples.FindAllAsync()).Instant!.Value;
        Assert.Equal((DateTime.UnixEpoch.AddSeconds(seconds), DateTimeKind.Utc), (instant, instant.Kind));
    }

    [Fact]
    public async Task A_new_file_is_in_WAL_mode_and_an_existing_one_is_left_alone()
    {
        var (created, existing) = (await CreateStoreAsync(Engine.Sqlite), await CreateStoreAsync(Engine.Sqlite));
        await existing.ExecuteAsync("create table other (x)");

        await created.SyncAsync<FormatsDb>();
        await existing.SyncAsync<FormatsDb>();

        Assert.Equal(["wal"], await created.ColumnAsync("pragma journal_mode"));
        Assert.Equal(["delete"], await existing.ColumnAsync("pragma journal_mode"));
    }
}
