namespace OrmGen.Tests.Bulk;

public sealed class BulkChangeTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_bulk_upsert_inserts_and_updates_and_gives_each_object_its_rows_key(Engine engine)
    {
        var db = await CreateAsync<SurveyDb>(engine);
        await db.Probes.BulkCreateAsync(Probe.Many(400));
        var probes = Probe.Many(700).ConvertAll(probe => probe with { IsDry = true });
        probes.Reverse();

        Assert.Equal(700, await db.Probes.BulkUpsertAsync(probes.ToAsyncEnumerable(), on: p => [p.Name], update: p => [p.IsDry]));

        Assert.Equal(probes, await db.Probes.OrderByDescending(p => p.Depth).FindAllAsync());
    }

    [EngineTheory]
    [InlineData(0)]
    [InlineData(77)]
    public async Task The_last_of_two_objects_with_one_unique_key_wins(Engine engine, int chosenId)
    {
        var db = await CreateAsync<SurveyDb>(engine);
        Probe[] probes = [new() { Name = "a", Depth = 1 }, new() { Id = chosenId, Name = "a", Depth = 2 }];

        await db.Probes.BulkUpsertAsync(probes, on: p => [p.Name]);

        Assert.Equal([(probes[0].Id, 2L)], await db.Probes.Select(p => (p.Id, p.Depth)).FindAllAsync());
        Assert.Equal(probes[0].Id, probes[1].Id);
    }

    [EngineTheory]
    public async Task A_bulk_upsert_that_fails_changes_nothing(Engine engine)
    {
        var db = await CreateAsync<SurveyDb>(engine);
        var probe = await db.Probes.CreateAsync(new() { Name = "a" });
        await db.Beacons.CreateAsync(new() { Name = "a" });

        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() =>
            db.Beacons.BulkUpsertAsync([new() { Name = "a", ProbeId = probe.Id }, new() { Name = "b", ProbeId = 99 }], on: b => [b.Name]));

        Assert.Equal([("a", null)], await db.Beacons.Select(b => (b.Name, b.ProbeId)).FindAllAsync());
    }

    [EngineTheory]
    [InlineData(false, 4)]
    [InlineData(true, 1)]
    public async Task Truncating_empties_the_table_and_restarts_keys_if_asked(Engine engine, bool restartKeys, int nextId)
    {
        var db = await CreateAsync<SurveyDb>(engine);
        await db.Probes.BulkCreateAsync(Probe.Many(3));

        await db.Probes.TruncateAsync(restartKeys);
        await db.Probes.CreateAsync(new() { Name = "next" });

        Assert.Equal([nextId], await db.Probes.Select(p => p.Id).FindAllAsync());
    }

    [EngineTheory]
    public async Task Truncating_honours_foreign_keys_and_is_undone_by_a_rollback(Engine engine)
    {
        var db = await CreateAsync<SurveyDb>(engine);
        await db.Beacons.CreateAsync(new() { Name = "a", Probe = new() { Name = "a" } });

        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Probes.TruncateAsync());
        await using (await db.BeginTransactionAsync())
        {
            await db.Beacons.TruncateAsync();
            await db.Probes.TruncateAsync(restartKeys: true);
        }

        Assert.Equal(1, await db.Beacons.CountAsync());
        Assert.Equal(2, (await db.Probes.CreateAsync(new() { Name = "b" })).Id);
    }

    [EngineTheory]
    public async Task Set_based_writes_return_their_rows_and_honour_order_and_paging(Engine engine)
    {
        var db = await CreateAsync<SurveyDb>(engine);
        await db.Probes.BulkCreateAsync(Probe.Many(6));

        var updated = await db.Probes.Where(p => p.Depth >= 4).Set(p => p.Depth, p => p.Depth * 10).UpdateReturningAsync();
        var deleted = await db.Probes.All().OrderByDescending(p => p.Depth).Offset(1).Limit(2).Select(p => p.Name).DeleteReturningAsync();

        Assert.Equal([("probe 4", 40L), ("probe 5", 50L)], updated.Select(probe => (probe.Name, probe.Depth)).Order());
        Assert.Equal(["probe 3", "probe 4"], deleted.Order());
        Assert.Equal([0L, 1, 2, 50], await db.Probes.OrderBy(p => p.Depth).Select(p => p.Depth).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_set_based_write_takes_any_number_of_keys_and_is_all_or_nothing(Engine engine)
    {
        var db = await CreateAsync<SurveyDb>(engine);
        await db.Probes.BulkCreateAsync(Probe.Many(100));
        var listed = db.Probes.Where(p => p.Id.In(Enumerable.Range(11, 100_000)));

        await Assert.ThrowsAsync<UniqueConstraintException>(() => listed.Set(p => p.Name, "same").UpdateReturningAsync());
        Assert.False(await db.Probes.Where(p => p.Name == "same").ExistsAsync());

        Assert.Equal(90, await listed.DeleteAsync());
    }
}
