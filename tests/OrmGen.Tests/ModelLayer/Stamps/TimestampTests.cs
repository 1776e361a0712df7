namespace OrmGen.Tests.ModelLayer.Stamps;

public class TimestampTests : GarageTest
{
    [EngineTheory]
    public async Task Every_kind_of_insert_sets_both_times(Engine engine)
    {
        var db = await OpenAsync(engine);
        Maker[] makers = [.. Enumerable.Range(0, 30).Select(i => new Maker { Name = $"m{i}" })];

        await db.Makers.CreateAsync(makers[0]);
        await db.Makers.UpsertAsync(makers[1], on: m => [m.Name]);
        await db.Makers.FindOrCreateAsync(m => m.Name == "m2", () => makers[2]);
        await db.Cars.CreateAsync(new() { Maker = makers[3] });
        await db.Makers.BulkUpsertAsync([makers[4]], on: m => [m.Name]);
        await db.Makers.BulkCreateAsync(makers[5..]);

        Assert.All([.. makers, .. await db.Makers.FindAllAsync()], maker => Assert.Equal((Now, Now), (maker.CreatedAt, maker.UpdatedAt)));
        Assert.Equal(30, await db.Makers.CountAsync());
    }

    [EngineTheory]
    public async Task Every_kind_of_change_moves_the_update_time_and_the_version_but_not_the_creation_time(Engine engine)
    {
        var db = await OpenAsync(engine);
        var (maker, created) = (await db.Makers.CreateAsync(new() { Name = "a" }), Now);
        Func<Task>[] toTheObject =
        [
            () => db.Makers.UpdateAsync(maker),
            () => db.Makers.UpdateAsync(maker, m => [m.Sales]),
            () => db.Makers.IncrementAsync(maker, m => m.Sales),
            () => db.Makers.DeleteAsync(maker),
            () => db.Makers.RestoreAsync(maker),
            () => db.Makers.UpsertAsync(maker, update: m => [m.Sales]),
            () => db.Makers.BulkUpsertAsync([maker]),
            () =>
            {
                var edit = db.Makers.Track(maker);
                maker.Sales++;
                return edit.SaveAsync();
            },
        ];
        Func<Task>[] toTheRow =
        [
            () => db.Makers.All().Set(m => m.Sales, 9).UpdateAsync(),
            () => db.Makers.All().Set(m => m.Sales, 8).UpdateReturningAsync(),
            () => db.Makers.All().WithRowHooks().Set(m => m.Sales, 7).UpdateAsync(),
            () => db.Makers.All().DeleteAsync(),
            () => db.Makers.All().RestoreAsync(),
            () => db.Makers.UpdateAsync(new() { Id = maker.Id, Name = "detached", Version = 13 }),
        ];

        foreach (var (index, write) in toTheObject.Concat(toTheRow).Index())
        {
            var expected = (created, (DateTimeOffset?)Tick(), index + 1);
            await write();
            Assert.Equal(expected, await db.Makers.WithDeleted().Select(m => (m.CreatedAt, m.UpdatedAt, m.Version)).FindOneAsync());
            Assert.True(index >= toTheObject.Length || expected == (maker.CreatedAt, maker.UpdatedAt, maker.Version), $"Write {index} left the object behind.");
        }
    }

    [EngineTheory]
    public async Task A_time_that_is_given_explicitly_is_kept(Engine engine)
    {
        var db = await OpenAsync(engine);
        var maker = await db.Makers.CreateAsync(new() { Name = "imported", UpdatedAt = DateTimeOffset.UnixEpoch });
        Tick();

        await db.Makers.UpdateAsync(maker, m => [m.Sales, m.UpdatedAt]);
        Assert.Equal(DateTimeOffset.UnixEpoch, await db.Makers.MaxAsync(m => m.UpdatedAt));

        await db.Makers.All().Set(m => m.UpdatedAt, null).UpdateAsync();
        Assert.Null(await db.Makers.MaxAsync(m => m.UpdatedAt));
    }

    [EngineTheory]
    public async Task A_rollback_restores_times_and_versions_in_the_object(Engine engine)
    {
        var db = await OpenAsync(engine);
        var (maker, created) = (await db.Makers.CreateAsync(new() { Name = "a" }), Now);
        Tick();

        await using (await db.BeginTransactionAsync())
        {
            await db.Makers.UpdateAsync(maker);
            await db.Makers.DeleteAsync(maker);
        }

        Assert.Equal((0, created, null), (maker.Version, maker.UpdatedAt, maker.DeletedAt));
        await db.Makers.UpdateAsync(maker);
        Assert.Equal(1, await db.Makers.MaxAsync(m => m.Version));
    }
}
