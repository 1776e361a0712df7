namespace OrmGen.Tests.Caching;

public sealed class ThreadSafetyTests : DatabaseTest
{
    [EngineTheory]
    public async Task Threads_that_share_a_database_each_get_their_own_rows(Engine engine) => await HammerAsync(await CreateAsync<CachingDb>(engine));

    [Fact]
    public async Task Threads_share_one_database_in_memory()
    {
        await using var db = new CachingDb(o => o.UseSqlite("Data Source=:memory:"));
        await db.Schema.SyncAsync();

        await HammerAsync(db);
    }

    private static async Task HammerAsync(CachingDb db)
    {
        const int Rounds = 400;
        await db.Counters.CreateAsync(new(0, 0));
        var total = db.Counters.Where(c => c.Id == 1);

        await Parallel.ForAsync(1, Rounds + 1, new ParallelOptions { MaxDegreeOfParallelism = 12 }, async (round, token) =>
        {
            var mine = await db.Counters.CreateAsync(new(0, -round), token);
            await total.Set(c => c.Value, c => c.Value + 1).UpdateAsync(token);

            Assert.Equal(mine, await db.Counters.FindByIdAsync(mine.Id, token));
            Assert.Equal([mine], await db.Counters.Where(c => Condition.All(Enumerable.Repeat(c.Value == -round, 1 + (round % 7)))).FindAllAsync(token));
        });

        Assert.Equal(Rounds, await total.SumAsync(c => c.Value));
    }
}
