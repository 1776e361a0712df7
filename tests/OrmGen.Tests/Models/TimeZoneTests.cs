namespace OrmGen.Tests.Models;

/// <summary>Runs alone, because the time zone belongs to the whole process.</summary>
[CollectionDefinition(nameof(TimeZoneTests), DisableParallelization = true)]
[Collection(nameof(TimeZoneTests))]
public sealed class TimeZoneTests : DatabaseTest
{
    private readonly string? _original = Environment.GetEnvironmentVariable("TZ");

    public override Task DisposeAsync()
    {
        UseZone(_original);
        return base.DisposeAsync();
    }

    [EngineTheory]
    public async Task No_result_depends_on_the_zone_of_the_process_or_the_server(Engine engine)
    {
        UseZone("America/New_York");
        var store = await CreateStoreAsync(engine);
        await using var db = new ScalarsDb(engine == Engine.Sqlite ? store.Configure : o => o.UsePostgres(store.ConnectionString + ";Timezone=Asia/Tokyo"));
        await db.Schema.SyncAsync();
        var utc = new DateTime(2024, 2, 29, 20, 0, 0, DateTimeKind.Utc);

        await db.Scalars.SeedAsync(new() { Instant = utc }, new() { Instant = utc.ToLocalTime() }, new() { Instant = new(utc.Ticks) });

        var rows = await db.Scalars.Where(s => s.Instant == utc).Select(s => (s.Instant, s.Instant.Hour, s.Instant.Date)).FindAllAsync();
        Assert.Equal(Enumerable.Repeat((utc, 20, new DateOnly(2024, 2, 29)), 3), rows);
        Assert.All(rows, row => Assert.Equal(DateTimeKind.Utc, row.Item1.Kind));
    }

    private static void UseZone(string? zone)
    {
        Environment.SetEnvironmentVariable("TZ", zone);
        TimeZoneInfo.ClearCachedData();
    }
}
