namespace OrmGen.Tests.Transactions;

public sealed class SqliteConcurrencyTests : DatabaseTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Writers_wait_without_a_thread_while_readers_go_on(bool holderIsAnotherObject)
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var holder = await store.SyncAsync<ClubDb>();
        var db = holderIsAnotherObject ? store.Open<ClubDb>() : holder.WithoutTransaction();
        await using var tx = await holder.BeginTransactionAsync();
        await holder.JoinAsync("holder");

        // All of them start on this thread, so one that blocked would keep the commit from ever being reached.
        Task[] writers = [.. Enumerable.Range(0, 200).Select(i => i % 2 == 0 ? db.JoinAsync($"typed {i}") : (Task)db.ExecuteAsync($"insert into members (name, points) values ({i}, 0)"))];
        Assert.Empty(await db.NamesAsync());
        Assert.DoesNotContain(writers, writer => writer.IsCompleted);
        await tx.CommitAsync();
        await Task.WhenAll(writers);

        Assert.Equal(201, await db.Members.CountAsync());
    }

    [Fact]
    public async Task A_writer_that_is_cancelled_or_times_out_in_the_queue_leaves_it_working()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        await store.SyncAsync<ClubDb>();
        await using var db = new ClubDb(o => o.UseSqlite(store.ConnectionString + ";Default Timeout=1"));
        using var source = new CancellationTokenSource();
        await using var tx = await db.BeginTransactionAsync();

        var cancelled = db.WithoutTransaction().Members.CreateAsync(new() { Name = "cancelled" }, source.Token);
        await source.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        var error = await Assert.ThrowsAsync<TransactionConflictException>(() => db.WithoutTransaction().JoinAsync("timed out"));
        await tx.CommitAsync();
        await db.JoinAsync("ann");

        Assert.Contains("Default Timeout", error.Message);
        Assert.Equal(["ann"], await db.NamesAsync());
    }

    [Fact]
    public async Task A_database_in_memory_serves_concurrent_transactions_and_writes_during_a_stream()
    {
        await using var db = new ClubDb(o => o.UseSqlite("Data Source=:memory:"));
        await db.Schema.SyncAsync();

        await Task.WhenAll(Enumerable.Range(0, 100).Select(i => Task.Run(() => db.TransactionAsync(_ => db.JoinAsync($"member {i}")))));
        await foreach (var member in db.Members.StreamAsync())
        {
            await db.Members.IncrementAsync(member, m => m.Points);
        }

        Assert.Equal(100, await db.Members.SumAsync(m => m.Points));
    }
}
