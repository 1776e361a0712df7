namespace OrmGen.Tests.Querying;

public sealed class StreamTests : BlogTest
{
    private const int Rows = 300;

    [EngineTheory]
    public async Task A_stream_gives_every_row_in_order(Engine engine)
    {
        var words = await WordsAsync(engine, new string?[Rows]);

        Assert.Equal(Enumerable.Range(1, Rows).Reverse(), await words.OrderByDescending(w => w.Id).Select(w => w.Id).StreamAsync().ToListAsync());
    }

    [EngineTheory]
    public async Task Leaving_a_stream_early_frees_its_connection(Engine engine)
    {
        // With one connection, or one rollback journal, a reader left open would block the delete.
        var store = await CreateStoreAsync(engine);
        await using var db = new BlogDb(o => _ = engine == Engine.Sqlite
            ? o.UseSqlite(store.ConnectionString, onOpen: "pragma journal_mode = memory; pragma synchronous = off")
            : o.UsePostgres(store.ConnectionString + ";Maximum Pool Size=1"));
        await FillAsync(db);

        Assert.Equal(1, (await db.Words.OrderBy(w => w.Id).StreamAsync().FirstAsync()).Id);

        Assert.Equal(Rows, await db.Words.All().DeleteAsync());
    }

    [Fact]
    public async Task A_database_in_memory_can_be_used_while_it_streams()
    {
        await using var db = new BlogDb(o => o.UseSqlite("Data Source=:memory:"));
        await FillAsync(db);

        await foreach (var word in db.Words.StreamAsync())
        {
            await db.Words.UpdateAsync(word with { Text = "seen" });
        }

        Assert.Equal(Rows, await db.Words.Where(w => w.Text == "seen").CountAsync());
    }

    [EngineTheory]
    public async Task A_cancelled_stream_gives_no_more_rows(Engine engine)
    {
        var words = await WordsAsync(engine, "a", "b");
        using var cancellation = new CancellationTokenSource();
        await using var stream = words.StreamAsync(cancellation.Token).GetAsyncEnumerator();

        Assert.True(await stream.MoveNextAsync());
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await stream.MoveNextAsync());
    }

    private static async Task FillAsync(BlogDb db)
    {
        await db.Schema.SyncAsync();
        await db.Words.SeedAsync(Enumerable.Range(0, Rows).Select(_ => new Word(0, null)));
    }
}
