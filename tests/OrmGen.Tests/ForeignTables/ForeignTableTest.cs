namespace OrmGen.Tests.ForeignTables;

public abstract class ForeignTableTest : DatabaseTest
{
    protected Store Store { get; private set; } = null!;

    protected static string Items(Engine engine) => $"create table items (id {(engine == Engine.Sqlite ? "integer" : "bigserial")} primary key, code text not null unique);";

    protected static List<Item> Many(int count, bool withKeys = false) =>
        [.. Enumerable.Range(1, count).Select(number => new Item { Id = withKeys ? number : 0, Code = $"c{number}" })];

    protected static Task<List<(long, string)>> RowsAsync(InheritedDb db) => db.Items.OrderBy(i => i.Id).Select(i => (i.Id, i.Code)).FindAllAsync();

    protected async Task<InheritedDb> OpenAsync(Engine engine, string schema)
    {
        Store = await CreateStoreAsync(engine);
        await Store.ExecuteAsync(schema);
        return Store.Open<InheritedDb>();
    }
}
