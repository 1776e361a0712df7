namespace OrmGen.Tests.Json;

public abstract class JsonQueryTest : DatabaseTest
{
    protected Store Store { get; private set; } = null!;

    protected JsonDb Db { get; private set; } = null!;

    protected Query<Clip, ClipColumns> Clips => Db.Clips.OrderBy(c => c.Id);

    protected async Task SeedAsync(Engine engine, params IEnumerable<Clip> clips)
    {
        Store = await CreateStoreAsync(engine);
        Db = await Store.SyncAsync<JsonDb>();
        await Db.Clips.BulkCreateAsync([.. clips]);
    }

    protected async Task ExpectAsync(int[] ids, Func<ClipColumns, Condition> filter) => Assert.Equal(ids, await Clips.Where(filter).Select(c => c.Id).FindAllAsync());
}
