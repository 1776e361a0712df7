namespace OrmGen.Tests.Transactions;

public sealed class StreamTests : DatabaseTest
{
    [EngineTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_call_during_a_stream_throws_and_the_transaction_goes_on_after_it(Engine engine, bool withLists)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var query = withLists ? db.Members.Include(m => m.Badges) : db.Members;

        await db.TransactionAsync(async _ =>
        {
            await FillAsync(db, 1200);
            await foreach (var member in query.StreamAsync())
            {
                var error = await Assert.ThrowsAsync<TransactionStateException>(() => db.Members.DeleteAsync(member));
                Assert.Contains("stream", error.Message);
                break;
            }

            Assert.Equal(1200, await query.StreamAsync().CountAsync());
            await db.JoinAsync("ann");
        });

        Assert.Equal(1201, await db.Members.CountAsync());
    }

    [EngineTheory]
    public async Task Outside_a_transaction_a_stream_allows_writes_and_can_be_left_early(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        await FillAsync(db, 3000);

        await foreach (var member in db.Members.OrderBy(m => m.Id).StreamAsync().Take(70))
        {
            await db.Members.DeleteAsync(member);
        }

        Assert.Equal(2930, await db.Members.CountAsync());
    }

    [EngineTheory]
    public async Task A_stream_left_open_fails_the_commit_and_then_itself(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        await using var tx = await db.BeginTransactionAsync();
        await FillAsync(db, 200);
        await using var rows = db.Members.StreamAsync().GetAsyncEnumerator();
        await rows.MoveNextAsync();

        await Assert.ThrowsAsync<TransactionStateException>(() => tx.CommitAsync());

        await Assert.ThrowsAsync<TransactionStateException>(async () =>
        {
            while (await rows.MoveNextAsync())
            {
            }
        });
        Assert.Equal(0, await db.WithoutTransaction().Members.CountAsync());
    }

    [EngineTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stream_that_fails_dooms_its_transaction(Engine engine, bool withLists)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var query = (withLists ? db.Members.Include(m => m.Badges) : db.Members).Where(m => m.Id / (m.Points - 900) < 100_000);

        await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(async _ =>
        {
            await FillAsync(db, 1000);
            await Assert.ThrowsAsync<EvaluationException>(async () => await query.StreamAsync().CountAsync());
        }));

        Assert.Equal(0, await db.Members.CountAsync());
    }

    [PostgresFact]
    public async Task The_unread_rest_of_a_stream_is_never_computed_so_the_commit_succeeds()
    {
        var db = await CreateAsync<ClubDb>(Engine.Postgres);

        await db.TransactionAsync(async _ =>
        {
            await db.JoinAsync("ann");
            Assert.Equal(1, await db.StreamAsync<int>($"select 499 / (500 - i) from generate_series(1, 500) i").FirstAsync());
        });

        Assert.Equal(["ann"], await db.NamesAsync());
    }

    [PostgresFact]
    public async Task A_timeout_in_a_later_part_of_a_stream_fails_the_commit()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        var observer = await store.SyncAsync<ClubDb>();
        await using var db = new ClubDb(o => o.UsePostgres(store.ConnectionString).CommandTimeout = TimeSpan.FromSeconds(2));

        await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(async _ =>
        {
            await db.JoinAsync("ann");
            var rows = db.StreamAsync<string>($"select 'x' || pg_sleep(case when i = 500 then 60 else 0 end) from generate_series(1, 500) i");
            await Assert.ThrowsAsync<CommandTimeoutException>(async () => await rows.ToListAsync());
        }));

        Assert.Empty(await observer.NamesAsync());
    }

    [EngineTheory]
    public async Task A_streamed_write_that_is_stored_is_not_reported_as_cancelled(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        await FillAsync(db, 200);
        using var stop = new CancellationTokenSource();
        var seen = 0;

        await foreach (var _ in db.StreamAsync<int>($"delete from members returning id", stop.Token))
        {
            await stop.CancelAsync();
            seen++;
        }

        Assert.Equal(200, seen);
        Assert.Empty(await db.NamesAsync());
    }

    private static Task<long> FillAsync(ClubDb db, int count) => db.Members.BulkCreateAsync(Enumerable.Range(0, count).Select(i => new Member { Name = $"member {i}", Points = i }));
}
