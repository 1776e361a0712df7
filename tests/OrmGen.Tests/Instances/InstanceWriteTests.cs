namespace OrmGen.Tests.Instances;

public sealed class InstanceWriteTests : DatabaseTest
{
    [EngineTheory]
    public async Task An_update_of_chosen_fields_leaves_the_others_and_a_reload_shows_it(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        var gadget = await db.Gadgets.CreateAsync(new() { Code = "a", Tags = ["kept"] });

        (gadget.Title, gadget.Sold, gadget.Tags) = ("New", 5, []);
        await db.Gadgets.UpdateAsync(gadget, g => [g.Title]);
        await db.Gadgets.ReloadAsync(gadget);

        Assert.Equal(("New", 0), (gadget.Title, gadget.Sold));
        Assert.Equal(["kept"], gadget.Tags);
    }

    [EngineTheory]
    public async Task Steps_are_taken_in_SQL_and_read_back(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        var gadget = await db.Gadgets.CreateAsync(new() { Code = "a", Price = 0.1m });
        await db.Gadgets.All().Set(g => g.Sold, 10).UpdateAsync();

        await db.Gadgets.IncrementAsync(gadget, g => g.Sold);
        await db.Gadgets.DecrementAsync(gadget, g => g.Sold, 3);
        await db.Gadgets.IncrementAsync(gadget, g => g.Price, 0.2m);
        await db.Gadgets.IncrementAsync(gadget, g => g.Likes);

        Assert.Equal((8, 0.3m, null), (gadget.Sold, gadget.Price, gadget.Likes));
        Assert.Equal([(8, 0.3m, null)], await db.Gadgets.Select(g => (g.Sold, g.Price, g.Likes)).FindAllAsync());
    }

    [EngineTheory]
    public async Task Concurrent_increments_each_get_their_own_number(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        var id = (await db.Gadgets.CreateAsync(new() { Code = "a" })).Id;
        Gadget[] copies = [.. Enumerable.Range(0, 10).Select(_ => new Gadget { Id = id, Code = "a" })];

        await Task.WhenAll(copies.Select(copy => Task.Run(() => db.Gadgets.IncrementAsync(copy, g => g.Sold))));

        Assert.Equal(Enumerable.Range(1, 10), copies.Select(copy => copy.Sold).Order());
    }

    [EngineTheory]
    public async Task A_step_that_overflows_or_is_rolled_back_changes_neither_row_nor_object(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        var gadget = await db.Gadgets.CreateAsync(new() { Code = "a", Sold = int.MaxValue, Price = 99_999_999m });

        await Assert.ThrowsAsync<EvaluationException>(() => db.Gadgets.IncrementAsync(gadget, g => g.Sold));
        await Assert.ThrowsAsync<EvaluationException>(() => db.Gadgets.IncrementAsync(gadget, g => g.Price));
        await using (await db.BeginTransactionAsync())
        {
            await db.Gadgets.DecrementAsync(gadget, g => g.Sold);
        }

        Assert.Equal([(gadget.Sold, gadget.Price)], await db.Gadgets.Select(g => (g.Sold, g.Price)).FindAllAsync());
        Assert.Equal(int.MaxValue, gadget.Sold);
    }

    [EngineTheory]
    public async Task Every_call_on_an_object_without_a_row_throws(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        await db.StockLevels.CreateAsync(new() { Depot = 1, Code = "a", Quantity = 3 });
        var missing = new StockLevel { Depot = 1, Code = "b" };

        await Assert.ThrowsAsync<RowNotFoundException>(() => db.StockLevels.UpdateAsync(missing, s => [s.Quantity]));
        await Assert.ThrowsAsync<RowNotFoundException>(() => db.StockLevels.IncrementAsync(missing, s => s.Quantity));
        await Assert.ThrowsAsync<RowNotFoundException>(() => db.StockLevels.ReloadAsync(missing));

        Assert.Equal([3], await db.StockLevels.Select(s => s.Quantity).FindAllAsync());
    }

    [EngineTheory]
    public async Task Racing_find_or_create_calls_make_one_row_and_spoil_no_transaction(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        Task<(Subscriber Model, bool Created)> FindOrCreate(int i) => db.Subscribers.FindOrCreateAsync(s => s.Email == "ann@example.com", () => new() { Email = "ann@example.com", Handle = $"ann{i}" });

        var results = await Task.WhenAll(Enumerable.Range(0, 20).Select(i => Task.Run(() => i % 2 == 0 ? FindOrCreate(i) : db.TransactionAsync(async _ =>
        {
            var result = await FindOrCreate(i);
            await db.Gadgets.CreateAsync(new() { Code = $"after {i}" });
            return result;
        }))));

        var row = Assert.Single(await db.Subscribers.FindAllAsync());
        Assert.Single(results, result => result.Created);
        Assert.All(results, result => Assert.Equal((row.Id, row.Handle), (result.Model.Id, result.Model.Handle)));
        Assert.Equal(10, await db.Gadgets.CountAsync());
    }

    [EngineTheory]
    public async Task Find_or_create_returns_the_row_of_a_rival_that_commits_between_its_two_steps(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        await using var rival = await Task.Run(() => db.BeginTransactionAsync());
        await db.With(rival).Subscribers.CreateAsync(new() { Email = "a", Handle = "winner" });
        var foundNothing = new TaskCompletionSource();

        var call = db.Subscribers.FindOrCreateAsync(s => s.Email == "a", () =>
        {
            foundNothing.SetResult();
            return new() { Email = "a", Handle = "loser" };
        });
        await foundNothing.Task;
        await rival.CommitAsync();
        var (subscriber, created) = await call;

        Assert.Equal(("winner", false), (subscriber.Handle, created));
    }

    [EngineTheory]
    public async Task Find_or_create_throws_for_a_collision_on_another_key_and_the_transaction_goes_on(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);

        await db.TransactionAsync(async _ =>
        {
            await db.Subscribers.CreateAsync(new() { Email = "a", Handle = "taken" });
            var error = await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Subscribers.FindOrCreateAsync(s => s.Email == "b", () => new() { Email = "b", Handle = "taken" }));
            Assert.Equal(["handle"], error.Columns);
        });

        Assert.Equal(["a"], await db.Subscribers.Select(s => s.Email).FindAllAsync());
    }
}
