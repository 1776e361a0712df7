namespace OrmGen.Tests.Support;

/// <summary>The base of a test class. What a test creates through it is dropped when that test ends.</summary>
public abstract class DatabaseTest : IAsyncLifetime
{
    private readonly List<Store> _stores = [];

    public virtual Task InitializeAsync() => Task.CompletedTask;

    public virtual async Task DisposeAsync()
    {
        foreach (var store in _stores)
        {
            await store.DisposeAsync();
        }
    }

    /// <inheritdoc cref="Store.CreateAsync"/>
    protected async Task<Store> CreateStoreAsync(Engine engine, bool wholeDatabase = false)
    {
        var store = await Store.CreateAsync(engine, wholeDatabase);
        _stores.Add(store);
        return store;
    }

    /// <summary>A database object with empty tables of its own.</summary>
    protected async Task<TDatabase> CreateAsync<TDatabase>(Engine engine)
        where TDatabase : Database => await (await CreateStoreAsync(engine)).SyncAsync<TDatabase>();
}
