namespace OrmGen.Tests.Instances;

public sealed class UpsertTests : DatabaseTest
{
    [EngineTheory]
    public async Task An_upsert_inserts_then_updates_the_named_columns_and_gives_the_rows_key(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);

        var first = await db.Gadgets.UpsertAsync(new() { Code = "a", Title = "Old", Sold = 1 }, on: g => [g.Code]);
        var second = await db.Gadgets.UpsertAsync(new() { Code = "a", Title = "New", Sold = 2 }, on: g => [g.Code], update: g => [g.Title]);
        var third = await db.Gadgets.UpsertAsync(new() { Code = "a", Title = "Unused" }, on: g => [g.Code], update: _ => []);

        Assert.Equal([(first.Id, "New", 1)], await db.Gadgets.Select(g => (g.Id, g.Title, g.Sold)).FindAllAsync());
        Assert.Equal((first.Id, first.Id), (second.Id, third.Id));
    }

    [EngineTheory]
    public async Task An_upsert_keeps_the_Guid_key_of_the_existing_row(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        var first = await db.Subscribers.CreateAsync(new() { Email = "a", Handle = "old" });

        var second = await db.Subscribers.UpsertAsync(new() { Email = "a", Handle = "new" }, on: s => [s.Email]);

        Assert.Equal(first.Id, second.Id);
        Assert.Equal([(first.Id, "new")], await db.Subscribers.Select(s => (s.Id, s.Handle)).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_upsert_goes_by_a_composite_key_in_any_order(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);

        await db.StockLevels.UpsertAsync(new() { Depot = 1, Code = "a", Quantity = 1 });
        await db.StockLevels.UpsertAsync(new() { Depot = 2, Code = "a", Quantity = 2 });
        await db.StockLevels.UpsertAsync(new() { Depot = 1, Code = "a", Quantity = 3 }, on: s => [s.Code, s.Depot]);

        Assert.Equal([(1, 3), (2, 2)], await db.StockLevels.OrderBy(s => s.Depot).Select(s => (s.Depot, s.Quantity)).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_upsert_on_a_partial_index_meets_only_the_rows_in_it(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        await db.Leases.CreateAsync(new() { Building = 1, Room = 2, Holder = "former", Ended = new(2020, 1, 1) });

        await db.Leases.UpsertAsync(new() { Building = 1, Room = 2, Holder = "replaced" }, on: l => [l.Building, l.Room]);
        await db.Leases.UpsertAsync(new() { Building = 1, Room = 2, Holder = "present" }, on: l => [l.Building, l.Room]);

        Assert.Equal(["former", "present"], await db.Leases.OrderBy(l => l.Id).Select(l => l.Holder).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_upsert_needs_a_unique_key_and_does_not_hide_a_collision_on_another(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        await db.Subscribers.CreateAsync(new() { Email = "a", Handle = "taken" });
        var other = new Subscriber { Email = "b", Handle = "taken" };

        await Assert.ThrowsAsync<InvalidQueryException>(() => db.Gadgets.UpsertAsync(new() { Code = "a" }, on: g => [g.Title]));
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Subscribers.UpsertAsync(other, on: s => [s.Email]));

        Assert.Equal(Guid.Empty, other.Id);
        Assert.Equal(["a"], await db.Subscribers.Select(s => s.Email).FindAllAsync());
    }
}
