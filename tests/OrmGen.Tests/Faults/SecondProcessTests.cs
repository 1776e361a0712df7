using OrmGen.FaultWriter;

namespace OrmGen.Tests.Faults;

public sealed class SecondProcessTests : DatabaseTest
{
    [Fact]
    public async Task Writers_behind_another_process_give_up_together_while_readers_go_on()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        await store.SyncAsync<LedgerDb>();
        await using var db = new LedgerDb(o => o.UseSqlite(store.ConnectionString + ";Default Timeout=1"));
        using var other = new WriterProcess("hold", store);
        Assert.Equal("holding", await other.ReadLineAsync());

        // If each waited out the timeout in turn, these would take five minutes.
        var refusals = Task.WhenAll(Enumerable.Range(0, 300).Select(_ => Assert.ThrowsAsync<TransactionConflictException>(() => db.Purses.CreateAsync(new()))));
        Assert.Equal(0, await db.Purses.CountAsync());
        Assert.All(await refusals.WaitAsync(TimeSpan.FromMinutes(1)), error => Assert.Contains("Default Timeout", error.Message));

        await other.KillAsync();
        await db.Purses.CreateAsync(new() { Balance = 5 });
        Assert.Equal([5L], await db.Purses.Select(p => p.Balance).FindAllAsync());
    }
}
