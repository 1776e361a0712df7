namespace OrmGen.Tests.ForeignTables;

public sealed class VersionTests : DatabaseTest
{
    [PostgresFact]
    public async Task Xmin_is_a_version_and_no_column_of_the_schema()
    {
        var db = await CreateAsync<XminDb>(Engine.Postgres);
        var ledger = await db.Ledgers.CreateAsync(new());
        var stale = (await db.Ledgers.FindByIdAsync(ledger.Id))!;
        Assert.Equal(ledger.Stamp, stale.Stamp);

        await db.Ledgers.UpdateAsync(ledger);
        await db.Ledgers.IncrementAsync(stale, l => l.Total);
        await Assert.ThrowsAsync<OptimisticLockException>(() => db.Ledgers.UpdateAsync(stale));
        await Assert.ThrowsAsync<OptimisticLockException>(() => db.Ledgers.DeleteAsync(ledger));
        await db.Ledgers.UpsertAsync(ledger);
        await db.Ledgers.IncrementAsync(ledger, l => l.Total);
        Assert.True(await db.Ledgers.Where(l => l.Stamp == ledger.Stamp).ExistsAsync());
        await db.Ledgers.DeleteAsync(ledger);

        List<Journal> journals = [.. Enumerable.Range(0, 30).Select(_ => new Journal())];
        await db.Journals.BulkCreateAsync(journals);
        await db.Journals.UpdateAsync(journals[0]);
        await Assert.ThrowsAsync<OptimisticLockException>(() => db.Journals.UpdateAsync(new() { Id = journals[0].Id, Version = journals[1].Version }));
        Assert.Empty(await db.Schema.CompareAsync());
    }

    [Fact]
    public async Task SQLite_says_that_it_has_no_xmin()
    {
        var db = await CreateAsync<XminDb>(Engine.Sqlite);

        Assert.Contains("[Version]", (await Assert.ThrowsAsync<DatabaseException>(() => db.Ledgers.CreateAsync(new()))).Message);
    }

    [EngineTheory]
    public async Task Times_are_cut_to_what_their_columns_keep(Engine engine)
    {
        var db = await CreateAsync<CoarseDb>(engine);

        var stamp = await db.CoarseStamps.CreateAsync(new());
        await db.CoarseStamps.UpdateAsync(stamp);

        Assert.Equal([(stamp.Made, stamp.Changed)], await db.CoarseStamps.Select(s => (s.Made, s.Changed)).FindAllAsync());
    }
}
