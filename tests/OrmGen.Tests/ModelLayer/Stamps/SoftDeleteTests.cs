namespace OrmGen.Tests.ModelLayer.Stamps;

public class SoftDeleteTests : GarageTest
{
    [EngineTheory]
    public async Task An_object_is_deleted_restored_and_removed(Engine engine)
    {
        var db = await OpenAsync(engine);
        var maker = await db.Makers.CreateAsync(new() { Name = "a" });

        await db.Makers.DeleteAsync(maker);
        Assert.Equal(Now, maker.DeletedAt);
        Assert.Null(await db.Makers.FindByIdAsync(maker.Id));
        Assert.Equal(Now, (await db.Makers.WithDeleted().FindByIdAsync(maker.Id))?.DeletedAt);
        await Assert.ThrowsAnyAsync<RowNotFoundException>(() => db.Makers.DeleteAsync(maker));

        await db.Makers.RestoreAsync(maker);
        Assert.Null(maker.DeletedAt);
        Assert.NotNull(await db.Makers.FindByNameAsync("a"));
        await Assert.ThrowsAnyAsync<RowNotFoundException>(() => db.Makers.RestoreAsync(maker));

        await db.Makers.ForceDeleteAsync(maker);
        Assert.False(await db.Makers.WithDeleted().ExistsAsync());
    }

    [EngineTheory]
    public async Task Rows_are_deleted_restored_and_removed_in_bulk(Engine engine)
    {
        var db = await OpenAsync(engine);
        await db.Makers.BulkCreateAsync([.. "abcd".Select(name => new Maker { Name = $"{name}" })]);
        var first = Now;

        Assert.Equal(2, await db.Makers.Where(m => m.Name <= "b").DeleteAsync());
        Tick();
        Assert.Equal(["c"], await db.Makers.WithDeleted().Where(m => m.Name <= "c").Select(m => m.Name).DeleteReturningAsync());
        Assert.Equal([first, first, Now, null], await db.Makers.WithDeleted().OrderBy(m => m.Name).Select(m => m.DeletedAt).FindAllAsync());
        Assert.Equal(1, await db.Makers.Where(m => m.Name >= "c").RestoreAsync());
        Assert.Equal(1, await db.Makers.Where(m => m.Name == "a").ForceDeleteAsync());

        Assert.Equal(["c", "d"], await db.Makers.OrderBy(m => m.Name).Select(m => m.Name).FindAllAsync());
        Assert.Equal(3, await db.Makers.WithDeleted().CountAsync());
    }

    [EngineTheory]
    public async Task Hiding_deleted_rows_does_not_count_as_a_filter(Engine engine)
    {
        var db = await OpenAsync(engine);

        await Assert.ThrowsAsync<InvalidQueryException>(() => Unfiltered(db).DeleteAsync());
        await Assert.ThrowsAsync<InvalidQueryException>(() => Unfiltered(db).RestoreAsync());
        await Assert.ThrowsAsync<InvalidQueryException>(() => Unfiltered(db).ForceDeleteAsync());
        await Assert.ThrowsAsync<InvalidQueryException>(() => Unfiltered(db).WithRowHooks().DeleteAsync());
        Assert.Contains("[DeletedAt]", (await Assert.ThrowsAsync<InvalidQueryException>(() => db.Cars.All().RestoreAsync())).Message);
    }

    [EngineTheory]
    public async Task A_deleted_parent_leaves_its_children_listed_and_can_be_asked_for_on_one_include(Engine engine)
    {
        var db = await OpenAsync(engine);
        await db.Cars.CreateAsync(new() { Maker = new() { Name = "here" } });
        await db.Makers.DeleteAsync((await db.Cars.CreateAsync(new() { Maker = new() { Name = "gone" } })).Maker!);
        var cars = db.Cars.OrderBy(c => c.Id);

        var (count, rows) = await cars.Include(c => c.Maker).FindAndCountAllAsync();

        Assert.Equal(2, count);
        Assert.Equal(["here", null], rows.Select(car => car.Maker?.Name));
        Assert.Equal(["here", "gone"], (await cars.Include(c => c.Maker.WithDeleted()).FindAllAsync()).Select(car => car.Maker?.Name));
        Assert.Equal([0, null], await cars.Select(c => c.Maker.Sales).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_deleted_join_row_is_no_link_until_it_is_added_again(Engine engine)
    {
        var db = await OpenAsync(engine);
        var extra = new Extra();
        var car = await db.Cars.CreateAsync(new() { Maker = new() { Name = "a" }, Extras = [extra] });
        var extras = db.Cars.Related(car, c => c.Extras);

        await extras.RemoveAsync(extra);
        Assert.Equal(1, await db.Fittings.WithDeleted().CountAsync());
        Assert.Empty(await extras.FindAllAsync());
        Assert.Empty((await db.Cars.Include(c => c.Extras).FindOneAsync())!.Extras!);
        Assert.False(await db.Cars.Where(c => c.Extras.Any()).ExistsAsync());

        await extras.AddAsync(extra);
        Assert.True(await extras.HasAsync(extra));
    }

    [EngineTheory]
    public async Task An_update_of_a_stale_object_does_not_undo_a_delete_but_an_upsert_does(Engine engine)
    {
        var db = await OpenAsync(engine);
        var maker = await db.Makers.CreateAsync(new() { Name = "a" });
        await db.Makers.All().DeleteAsync();

        await db.Makers.UpdateAsync(new() { Id = maker.Id, Name = "b", Version = 1 });
        Assert.False(await db.Makers.ExistsAsync());

        await db.Makers.UpsertAsync(new() { Name = "b", Sales = 5 }, on: m => [m.Name], update: m => [m.Sales]);
        Assert.Equal([(maker.Id, 5)], await db.Makers.Select(m => (m.Id, m.Sales)).FindAllAsync());
    }

    private static Query<Maker, MakerColumns> Unfiltered(GarageDb db) => db.Makers.WhereIf(Environment.ProcessId < 0, m => m.Id == 0);
}
