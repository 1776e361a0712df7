namespace OrmGen.Tests.Models;

[Database(typeof(Sales.Order), typeof(Archive.Order), typeof(Archive.Outer.Order), typeof(GlobalOrder))]
internal sealed partial class OrdersDb;

[Database(typeof(@internal.Keyword))]
internal sealed partial class KeywordsDb;

public sealed class AwkwardNameTests : DatabaseTest
{
    [EngineTheory]
    public async Task Models_of_one_name_each_have_their_own_table(Engine engine)
    {
        var db = await (await CreateStoreAsync(engine, wholeDatabase: true)).SyncAsync<OrdersDb>();

        await db.SalesOrders.CreateAsync(new(5, "sales"));
        await db.OldOrders.CreateAsync(new(0, "old"));
        await db.NestedOrders.CreateAsync(new(0, "nested"));
        await db.GlobalOrders.CreateAsync(new(0, "global"));
        await db.Schema.SyncAsync();

        Assert.Equal(["sales"], await db.SalesOrders.Select(o => o.Text).FindAllAsync());
        Assert.Equal(["old"], await db.OldOrders.Select(o => o.Text).FindAllAsync());
        Assert.Equal(["nested"], await db.NestedOrders.Select(o => o.Text).FindAllAsync());
        Assert.Equal(["global"], await db.GlobalOrders.Select(o => o.Text).FindAllAsync());
        Assert.Equal(6, (await db.SalesOrders.CreateAsync(new(0, "next"))).Id);
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.OldOrders.CreateAsync(new(0, "old")));
    }

    [EngineTheory]
    public async Task Keywords_name_columns_without_their_at_sign(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var db = await store.SyncAsync<KeywordsDb>();

        var row = await db.Keywords.CreateAsync(new(0, "a", "b", true));

        Assert.Equal([row], await db.Keywords.Where(k => k.@event == "a" && k.@class == "b" && k.required).FindAllAsync());
        Assert.Equal(["ab"], await store.ColumnAsync("""select event || class from "Keywords" where required"""));
    }
}
