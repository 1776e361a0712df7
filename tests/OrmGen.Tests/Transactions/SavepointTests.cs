using System.Data;

namespace OrmGen.Tests.Transactions;

public sealed class SavepointTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_failure_in_a_nested_transaction_undoes_only_that_one(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var lost = new Member { Name = "lost" };

        await db.TransactionAsync(async _ =>
        {
            await db.JoinAsync("outer");
            await db.TransactionAsync(async _ =>
            {
                await db.JoinAsync("middle");
                await Assert.ThrowsAsync<UniqueConstraintException>(() => db.TransactionAsync(async _ =>
                {
                    await db.Members.CreateAsync(lost);
                    await db.JoinAsync("outer");
                }));
                await db.JoinAsync("after");
            });
        });

        Assert.Equal(["after", "middle", "outer"], await db.NamesAsync());
        Assert.Equal(0, lost.Id);
    }

    [EngineTheory]
    public async Task Rolling_back_undoes_the_nested_transactions_that_committed(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var (ann, hookRan) = (new Member { Name = "ann" }, false);

        await using (await db.BeginTransactionAsync())
        {
            await db.TransactionAsync(async inner =>
            {
                inner.AfterCommit(() => hookRan = true);
                await db.Members.CreateAsync(ann);
            });
        }

        Assert.Equal((0, false), (ann.Id, hookRan));
        Assert.Empty(await db.NamesAsync());
    }

    [EngineTheory]
    public async Task Hooks_wait_for_the_outermost_commit_and_go_with_a_savepoint_that_rolls_back(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        List<string> ran = [];

        await db.TransactionAsync(async _ =>
        {
            await using (var dropped = await db.BeginTransactionAsync())
            {
                dropped.AfterCommit(() => ran.Add("dropped"));
            }

            await using var kept = await db.BeginTransactionAsync();
            kept.AfterCommit(() => ran.Add("kept"));
            await kept.CommitAsync();
            Assert.Empty(ran);
        });

        Assert.Equal(["kept"], ran);
    }

    [EngineTheory]
    public async Task Committing_around_an_open_savepoint_rolls_everything_back(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var outer = await db.BeginTransactionAsync();
        await db.JoinAsync("ann");
        var inner = await db.BeginTransactionAsync();
        await db.With(outer).JoinAsync("bob");

        var commit = outer.CommitAsync();

        await Assert.ThrowsAsync<TransactionStateException>(() => commit);
        await Assert.ThrowsAsync<TransactionStateException>(() => inner.CommitAsync());
        Assert.Empty(await db.NamesAsync());
    }

    [EngineTheory]
    public async Task A_nested_transaction_may_ask_for_the_isolation_it_has_but_no_more(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);

        await db.TransactionAsync(async _ =>
        {
            await db.TransactionAsync(new() { Isolation = IsolationLevel.ReadCommitted }, _ => db.JoinAsync("ann"));
            await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(new() { Isolation = IsolationLevel.Serializable }, _ => db.JoinAsync("bob")));
        });

        Assert.Equal(["ann"], await db.NamesAsync());
    }
}
