namespace OrmGen.Tests.ModelLayer.Stamps;

public class OptimisticLockTests : GarageTest
{
    [EngineTheory]
    public async Task No_write_to_a_stale_object_goes_through(Engine engine)
    {
        var db = await OpenAsync(engine);
        var stale = await db.Makers.CreateAsync(new() { Name = "a" });
        await db.Makers.All().Set(m => m.Name, "theirs").UpdateAsync();
        var edit = db.Makers.Track(stale);
        stale.Name = "mine";

        var error = await Assert.ThrowsAsync<OptimisticLockException>(() => db.Makers.UpdateAsync(stale));
        await Assert.ThrowsAsync<OptimisticLockException>(() => edit.SaveAsync());
        await Assert.ThrowsAsync<OptimisticLockException>(() => db.Makers.DeleteAsync(stale));
        await Assert.ThrowsAsync<OptimisticLockException>(() => db.Makers.ForceDeleteAsync(stale));

        Assert.Contains($"Maker with Id = {stale.Id}", error.Message);
        Assert.Equal([("theirs", 1)], await db.Makers.Select(m => (m.Name, m.Version)).FindAllAsync());
        await db.Makers.ReloadAsync(stale);
        await db.Makers.UpdateAsync(stale);
        Assert.Equal(2, stale.Version);
    }

    [EngineTheory]
    public async Task An_increment_goes_through_but_leaves_a_stale_object_stale(Engine engine)
    {
        var db = await OpenAsync(engine);
        var stale = await db.Makers.CreateAsync(new() { Name = "a" });
        await db.Makers.All().Set(m => m.Name, "theirs").UpdateAsync();

        await db.Makers.IncrementAsync(stale, m => m.Sales);

        Assert.Equal(1, stale.Sales);
        await Assert.ThrowsAsync<OptimisticLockException>(() => db.Makers.UpdateAsync(stale));
    }

    [EngineTheory]
    public async Task A_tracked_object_is_checked_against_the_version_that_a_client_sent(Engine engine)
    {
        var db = await OpenAsync(engine);
        var maker = await db.Makers.CreateAsync(new() { Name = "a", Version = 5 });
        var edit = db.Makers.Track(maker);
        (maker.Name, maker.Version) = ("b", 4);

        await Assert.ThrowsAsync<OptimisticLockException>(() => edit.SaveAsync());
    }

    [EngineTheory]
    public async Task Exactly_one_of_many_racing_updates_wins(Engine engine)
    {
        var db = await OpenAsync(engine);
        var id = (await db.Makers.CreateAsync(new() { Name = "a" })).Id;

        var outcomes = await Task.WhenAll(Enumerable.Range(0, 8).Select(i => Task.Run(() => Record.ExceptionAsync(() => db.Makers.UpdateAsync(new() { Id = id, Name = $"w{i}" })))));

        Assert.Equal(7, outcomes.OfType<OptimisticLockException>().Count());
        Assert.Equal([($"w{Array.IndexOf(outcomes, null)}", 1)], await db.Makers.Select(m => (m.Name, m.Version)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_concurrency_check_compares_the_value_that_was_read(Engine engine)
    {
        var db = await OpenAsync(engine);
        var car = await db.Cars.CreateAsync(new() { Maker = new() { Name = "a" } });
        var rival = (await db.Cars.FindByIdAsync(car.Id))!;
        await db.Cars.UpdateAsync(rival);
        var edit = db.Cars.Track(car);

        car.Owner = "ann";
        await edit.SaveAsync();

        rival.Miles = 5;
        await Assert.ThrowsAsync<OptimisticLockException>(() => db.Cars.UpdateAsync(rival));
        await Assert.ThrowsAsync<OptimisticLockException>(() => db.Cars.DeleteAsync(rival));
        Assert.Equal([("ann", 0)], await db.Cars.Select(c => (c.Owner, c.Miles)).FindAllAsync());
    }
}
