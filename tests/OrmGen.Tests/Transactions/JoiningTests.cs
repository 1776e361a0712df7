using System.Transactions;

namespace OrmGen.Tests.Transactions;

public sealed class JoiningTests : DatabaseTest
{
    [EngineTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_task_that_outlives_its_transaction_throws_and_writes_nothing(Engine engine, bool commits)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var gate = new TaskCompletionSource();
        List<Task> late = [];
        Func<Task>[] writes = [() => db.JoinAsync("late"), () => db.TransactionAsync(_ => db.JoinAsync("nested")), () => db.ExecuteAsync($"insert into members (name, points) values ('raw', 0)")];

        var error = await Record.ExceptionAsync(() => db.TransactionAsync(_ =>
        {
            late.AddRange(writes.Select(async write =>
            {
                await gate.Task;
                await write();
            }));
            return commits ? Task.CompletedTask : throw new AbandonedException();
        }));
        gate.SetResult();

        Assert.Equal(commits, error is null);
        await Assert.AllAsync(late, task => Assert.ThrowsAsync<TransactionStateException>(() => task));
        Assert.Empty(await db.NamesAsync());
    }

    [EngineTheory]
    public async Task A_query_finds_its_transaction_when_it_runs(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var query = db.Members.Where(m => m.Name == "ann");

        await using (await db.BeginTransactionAsync())
        {
            await db.JoinAsync("ann");
            Assert.True(await query.ExistsAsync());
        }

        Assert.False(await query.ExistsAsync());
    }

    [EngineTheory]
    public async Task With_joins_a_transaction_that_is_not_ambient(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var tx = await Task.Run(() => db.BeginTransactionAsync());
        var view = db.With(tx);

        await view.JoinAsync("ann");
        await view.TransactionAsync(_ => view.JoinAsync("bob"));
        Assert.Empty(await db.NamesAsync());
        await tx.CommitAsync();

        Assert.Equal(["ann", "bob"], await db.NamesAsync());
        await Assert.ThrowsAsync<TransactionStateException>(() => view.JoinAsync("late"));
    }

    [EngineTheory]
    public async Task A_transaction_belongs_to_one_database_object(Engine engine)
    {
        var (db, other) = (await CreateAsync<ClubDb>(engine), await CreateAsync<ClubDb>(engine));

        await using (var tx = await db.BeginTransactionAsync())
        {
            Assert.Throws<ArgumentException>(() => other.With(tx));
            await other.JoinAsync("ann");
        }

        Assert.Equal(["ann"], await other.NamesAsync());
    }

    [EngineTheory]
    public async Task A_view_without_the_ambient_transaction_commits_alone_or_in_its_own(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var apart = db.WithoutTransaction();

        await using (await db.BeginTransactionAsync(new TransactionSettings { ReadOnly = true }))
        {
            await apart.JoinAsync("alone");
            await apart.TransactionAsync(_ => apart.JoinAsync("committed"));
            await Assert.ThrowsAsync<AbandonedException>(() => apart.TransactionAsync(async _ =>
            {
                await apart.JoinAsync("through the view");
                await db.JoinAsync("through the database");
                throw new AbandonedException();
            }));
        }

        Assert.Equal(["alone", "committed"], await db.NamesAsync());
    }

    [EngineTheory]
    public async Task Concurrent_calls_and_savepoints_in_one_transaction_take_turns(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);

        await db.TransactionAsync(_ => Task.WhenAll(Enumerable.Range(0, 60).Select(i => Task.Run(async () =>
        {
            await using var savepoint = i % 3 == 0 ? null : await db.BeginTransactionAsync();
            await db.JoinAsync($"member {i}", i);
            await Task.Yield();
            await (i % 3 == 1 ? savepoint!.CommitAsync() : Task.CompletedTask);
        }))));

        Assert.Equal(Enumerable.Range(0, 60).Where(i => i % 3 != 2), await db.Members.OrderBy(m => m.Points).Select(m => m.Points).FindAllAsync());
    }

    [EngineTheory]
    public async Task Concurrent_flows_keep_their_own_transactions(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);

        await Task.WhenAll(Enumerable.Range(0, 8).Select(async i =>
        {
            await using var tx = await db.BeginTransactionAsync();
            await Task.Yield();
            await db.JoinAsync($"member {i}", i);
            await (i % 2 == 0 ? tx.CommitAsync() : tx.RollbackAsync());
        }));

        Assert.Equal([0, 2, 4, 6], await db.Members.OrderBy(m => m.Points).Select(m => m.Points).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_transaction_that_failed_to_begin_is_not_ambient(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);

        var beginning = db.BeginTransactionAsync(new CancellationToken(canceled: true));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => beginning);
        await db.JoinAsync("ann");

        Assert.Equal(["ann"], await db.NamesAsync());
    }

    [EngineTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_TransactionScope_is_refused_unless_suppressed(Engine engine, bool insideTransaction)
    {
        var db = await CreateAsync<ClubDb>(engine);
        await using var tx = insideTransaction ? await db.BeginTransactionAsync() : null;

        using (new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            await Assert.ThrowsAsync<TransactionStateException>(() => db.JoinAsync("ann"));
            await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(_ => db.JoinAsync("ann")));
            using var suppressed = new TransactionScope(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled);
            await db.JoinAsync("bob");
        }

        Assert.Equal(["bob"], await db.NamesAsync());
    }
}
