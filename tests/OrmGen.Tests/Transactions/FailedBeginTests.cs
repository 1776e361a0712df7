namespace OrmGen.Tests.Transactions;

public sealed class FailedBeginTests : DatabaseTest
{
    [EngineTheory]
    public async Task Begins_that_failed_are_collected_and_later_calls_join_the_outer_transaction(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        await using var outer = await db.BeginTransactionAsync();
        List<WeakReference> failed = [];

        for (var i = 0; i < 50; i++)
        {
            // Begun in this method, since the ambient transaction does not flow out of another.
            var begin = db.BeginTransactionAsync(new CancellationToken(canceled: true));
            failed.Add(new(db.Core.Ambient.Value));
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => begin);
        }

        await Eventually.TrueAsync(() =>
        {
            GC.Collect();
            return Task.FromResult(failed.Count(begin => begin.IsAlive) < 5);
        });
        await db.JoinAsync("ann");
        await outer.RollbackAsync();
        Assert.Empty(await db.NamesAsync());
    }
}
