using Microsoft.Data.Sqlite;

namespace OrmGen.Tests.SqliteFiles;

/// <summary>The base of the tests that choose their own settings for a SQLite file.</summary>
public abstract class DepotTest : DatabaseTest
{
    private readonly List<DepotDb> _opened = [];

    protected Store Store { get; private set; } = null!;

    protected string FilePath => new SqliteConnectionStringBuilder(Store.ConnectionString).DataSource;

    public override async Task InitializeAsync() => Store = await CreateStoreAsync(Engine.Sqlite);

    public override Task DisposeAsync()
    {
        _opened.ForEach(db => db.Dispose());
        return base.DisposeAsync();
    }

    protected static async Task CollectAsync()
    {
        for (var i = 0; i < 3; i++)
        {
            await Task.Delay(10);
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
    }

    protected DepotDb Open(string keywords = "", string? source = null, string onOpen = "")
    {
        _opened.Add(new(o => o.UseSqlite($"Data Source=\"{source ?? FilePath}\";{keywords}", $"pragma synchronous = off; {onOpen}")));
        return _opened[^1];
    }

    protected async Task<DepotDb> FillAsync(int crates, string keywords = "", string onOpen = "")
    {
        var db = Open(keywords, onOpen: onOpen);
        await db.Schema.SyncAsync();
        await db.Crates.BulkCreateAsync(Enumerable.Range(0, crates).Select(_ => new Crate { Weight = 1 }));
        return db;
    }

    protected async Task<SqliteConnection> ConnectAsync(string keywords = "Pooling=false")
    {
        var connection = new SqliteConnection($"Data Source=\"{FilePath}\";{keywords}");
        await connection.OpenAsync();
        return connection;
    }
}
