namespace OrmGen.Tests.Writing;

public sealed class UpdateAndDeleteTests : DatabaseTest
{
    [EngineTheory]
    public async Task An_instance_is_written_by_its_key(Engine engine)
    {
        var items = await ThreeItemsAsync(engine);

        await items.UpdateAsync(new() { Id = 1, Name = "A" });
        await items.UpdateAsync(new() { Id = 2, Name = "B" }, i => [i.Name]);
        await items.DeleteAsync(new Item { Id = 3, Name = "" });

        Assert.Equal([("A", null), ("B", "north")], await items.OrderBy(i => i.Id).Select(i => (i.Name, i.Shop)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_write_to_a_row_that_is_gone_throws(Engine engine)
    {
        var items = await ThreeItemsAsync(engine);
        Item gone = new() { Id = 9, Name = "z" };

        await Assert.ThrowsAsync<RowNotFoundException>(() => items.UpdateAsync(gone));
        await Assert.ThrowsAsync<RowNotFoundException>(() => items.DeleteAsync(gone));
    }

    [EngineTheory]
    public async Task Assignments_see_the_row_as_it_was(Engine engine)
    {
        var items = await ThreeItemsAsync(engine);
        var second = items.Where(i => i.Id == 2);

        var count = await second.Set(i => i.Name, i => i.Shop).Set(i => i.Shop, i => i.Name).Set(i => i.Retries, i => i.Retries + 1).UpdateAsync();

        Assert.Equal(1, count);
        Assert.Equal(("north", "b", 4), await second.Select(i => (i.Name, i.Shop, i.Retries)).FindOneAsync());
    }

    [EngineTheory]
    public async Task Set_based_writes_honour_order_and_paging(Engine engine)
    {
        var items = await ThreeItemsAsync(engine);
        var newestFirst = items.All().OrderByDescending(i => i.Id);

        Assert.Equal(1, await newestFirst.Offset(2).Set(i => i.Active, false).UpdateAsync());
        Assert.Equal(1, await newestFirst.Limit(1).DeleteAsync());

        Assert.Equal([("b", true), ("a", false)], await newestFirst.Select(i => (i.Name, i.Active)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_null_variable_is_a_filter_for_NULL(Engine engine)
    {
        var items = await ThreeItemsAsync(engine);
        string? shop = null;

        Assert.Equal(0, await items.Where(i => i.Shop == shop).DeleteAsync());
        Assert.Equal(0, await items.Where(i => i.Shop == shop).Set(i => i.Retries, 0).UpdateAsync());
    }

    [EngineTheory]
    public async Task Every_row_must_be_asked_for(Engine engine)
    {
        var items = await ThreeItemsAsync(engine);
        Query<Item, ItemColumns>[] unfiltered = [items, items.WhereIf(false, i => i.Active), items.Where(_ => Condition.True), items.Where(_ => Condition.All([])), items.Limit(1)];

        foreach (var query in unfiltered)
        {
            await Assert.ThrowsAsync<InvalidQueryException>(() => query.DeleteAsync());
            await Assert.ThrowsAsync<InvalidQueryException>(() => query.Set(i => i.Retries, 0).UpdateAsync());
        }

        await Assert.ThrowsAsync<ArgumentNullException>(() => items.Where(null!).DeleteAsync());
        await Assert.ThrowsAsync<ArgumentNullException>(() => items.Where(_ => null!).Set(i => i.Retries, 0).UpdateAsync());
        Assert.Equal(9, await items.SumAsync(i => i.Retries));
        Assert.Equal(3, await items.All().DeleteAsync());
    }

    private async Task<Table<Item, ItemColumns>> ThreeItemsAsync(Engine engine)
    {
        var db = await CreateAsync<WritingDb>(engine);
        await db.Items.SeedAsync(new() { Name = "a", Shop = "north" }, new() { Name = "b", Shop = "north" }, new() { Name = "c", Shop = "south" });
        return db.Items;
    }
}
