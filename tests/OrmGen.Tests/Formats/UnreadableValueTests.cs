namespace OrmGen.Tests.Formats;

public sealed class UnreadableValueTests : DatabaseTest
{
    [Theory]
    [InlineData("Flag", "'true'")]
    [InlineData("Flag", "2")]
    [InlineData("Count", "'abc'")]
    [InlineData("Count", "1.9")]
    [InlineData("Count", "5000000000")]
    [InlineData("Ratio", "'abc'")]
    [InlineData("Amount", "'1,5'")]
    [InlineData("Text", "x'ff'")]
    [InlineData("Code", "'0a1b2c3d-0000-4000-8000-00000000000f'")]
    [InlineData("Instant", "'2024-02-30 00:00:00'")]
    [InlineData("Date", "'yesterday'")]
    [InlineData("Time", "'25:00:00'")]
    [InlineData("Span", "'01:00:00'")]
    [InlineData("DayName", "'Caturday'")]
    [InlineData("Bytes", "7")]
    public async Task What_SQLite_would_coerce_is_an_error_that_names_the_column(string column, string value)
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var db = await store.SyncAsync<FormatsDb>();
        await store.ExecuteAsync($"insert into Samples ({column}) values ({value})");

        var error = await Assert.ThrowsAsync<StoredValueException>(() => db.Samples.FindAllAsync());

        Assert.Contains($"Sample.{column}", error.Message);
    }

    [EngineTheory]
    [InlineData("integer", "null")]
    [InlineData("bigint", "5000000000")]
    [InlineData("text", "'abc'")]
    [InlineData("numeric", "1.5")]
    public async Task A_column_that_differs_from_its_property_is_named(Engine engine, string type, string value)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync($"""create table "Readings" ("Id" integer, "Value" {type}); insert into "Readings" values (1, {value})""");
        var readings = store.Open<FormatsDb>().Readings;

        Assert.Contains("Reading.Value", (await Assert.ThrowsAsync<StoredValueException>(() => readings.FindByIdAsync(1))).Message);
        Assert.Contains("Reading.Value", (await Assert.ThrowsAsync<StoredValueException>(() => readings.Select(r => (r.Id, r.Value)).FindAllAsync())).Message);
    }

    [Fact]
    public async Task A_sum_does_not_count_unreadable_text_as_zero()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var db = await store.SyncAsync<FormatsDb>();
        await store.ExecuteAsync("insert into Samples (Amount) values ('1.0'), ('abc')");

        Assert.Contains("Sample.Amount", (await Assert.ThrowsAsync<StoredValueException>(() => db.Samples.SumAsync(s => s.Amount))).Message);
    }
}
