namespace OrmGen.Tests.Writing;

public sealed class CreateTests : DatabaseTest
{
    [EngineTheory]
    [InlineData(false, 0)]
    [InlineData(true, 3)]
    public async Task A_value_is_written_whatever_the_column_default(Engine engine, bool active, int retries)
    {
        var db = await CreateAsync<WritingDb>(engine);

        await db.Items.CreateAsync(new() { Name = "a", Active = active, Retries = retries });

        Assert.Equal([(active, retries)], await db.Items.Select(i => (i.Active, i.Retries)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_created_row_is_committed(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);
        var db = await store.SyncAsync<WritingDb>();

        await db.Items.CreateAsync(new() { Name = "a" });

        Assert.Equal(["a"], await store.ColumnAsync("""select "Name" from "Items" """));
    }
}
