using Npgsql;

namespace OrmGen.Tests.PostgresServers;

/// <summary>The base of the tests that choose their own settings for PostgreSQL.</summary>
public abstract class OrchardTest : DatabaseTest
{
    protected const string Prepared = "Max Auto Prepare=50;Auto Prepare Min Usages=1";

    private readonly List<OrchardDb> _opened = [];

    /// <summary>Tells this test's sessions from those of the others on the server.</summary>
    private readonly string _application = Guid.NewGuid().ToString("N");

    public static TheoryData<Place> Places => [.. Enum.GetValues<Place>()];

    protected Store Store { get; private set; } = null!;

    public override async Task InitializeAsync()
    {
        Store = await CreateStoreAsync(Engine.Postgres);
        await Store.SyncAsync<OrchardDb>();
    }

    public override Task DisposeAsync()
    {
        _opened.ForEach(db => db.Dispose());
        return base.DisposeAsync();
    }

    protected OrchardDb Open(string keywords = "")
    {
        _opened.Add(new(o => o.UsePostgres($"{Store.ConnectionString};Application Name={_application};{keywords}")));
        return _opened[^1];
    }

    protected Task<List<object?>> NamesAsync() => Store.ColumnAsync("select name from trees order by id");

    /// <summary>Waits until this many of the test's sessions meet a condition on <c>pg_stat_activity</c>.</summary>
    protected Task UntilSessionsAsync(int count, string condition = "true") => Eventually.TrueAsync(async () =>
        (await Store.ColumnAsync($"select pid from pg_stat_activity where application_name = '{_application}' and {condition}")).Count == count);

    /// <summary>Runs the work, and commits whatever transaction is around it.</summary>
    protected async Task RunAsync(Place place, Func<OrchardDb, Task> work, string keywords = "")
    {
        var db = Open(keywords);
        switch (place)
        {
            case Place.Alone:
                await work(db);
                return;
            case Place.Transaction:
                await db.TransactionAsync(_ => work(db));
                return;
            case Place.Savepoint:
                await db.TransactionAsync(_ => db.TransactionAsync(_ => work(db)));
                return;
        }

        await using var connection = new NpgsqlConnection($"{Store.ConnectionString};Application Name={_application};Pooling=false;{keywords}");
        await connection.OpenAsync();
        await using var transaction = place == Place.BorrowedConnection ? null : await connection.BeginTransactionAsync();
        await work(db.With(connection, place == Place.BorrowedTransaction ? transaction : null));
        if (transaction is not null)
        {
            await transaction.CommitAsync();
        }
    }
}
