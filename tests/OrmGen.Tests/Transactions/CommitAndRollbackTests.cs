namespace OrmGen.Tests.Transactions;

public sealed class CommitAndRollbackTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_callback_commits_when_it_returns_and_passes_its_result_on(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);

        var seenOutside = await db.TransactionAsync(async _ =>
        {
            await db.JoinAsync("ann");
            Assert.Equal(["ann"], await db.NamesAsync());
            return await db.WithoutTransaction().NamesAsync();
        });

        Assert.Empty(seenOutside);
        Assert.Equal(["ann"], await db.NamesAsync());
    }

    [EngineTheory]
    public async Task A_callback_that_throws_is_rolled_back_with_the_keys_it_gave_out(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var ann = new Member { Name = "ann" };

        await Assert.ThrowsAsync<AbandonedException>(() => db.TransactionAsync(async _ =>
        {
            await db.Members.CreateAsync(ann);
            Assert.NotEqual(0, ann.Id);
            throw new AbandonedException();
        }));

        Assert.Equal(0, ann.Id);
        Assert.Empty(await db.NamesAsync());
    }

    [EngineTheory]
    public async Task An_unmanaged_transaction_keeps_its_work_only_if_committed(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);

        await using (await db.BeginTransactionAsync())
        {
            await db.JoinAsync("disposed");
        }

        var rolledBack = await db.BeginTransactionAsync();
        await db.JoinAsync("rolled back");
        await rolledBack.RollbackAsync();
        await using var committed = await db.BeginTransactionAsync();
        await db.JoinAsync("committed");
        await committed.CommitAsync();
        await db.JoinAsync("later");

        Assert.Equal(["committed", "later"], await db.NamesAsync());
        await Assert.ThrowsAsync<TransactionStateException>(() => rolledBack.CommitAsync());
        await Assert.ThrowsAsync<TransactionStateException>(() => committed.CommitAsync());
        await Assert.ThrowsAsync<TransactionStateException>(() => committed.RollbackAsync());
    }

    [EngineTheory]
    public async Task A_callback_that_rolls_back_and_returns_is_not_a_success(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);

        await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(async tx =>
        {
            await db.JoinAsync("ann");
            await tx.RollbackAsync();
        }));

        Assert.Empty(await db.NamesAsync());
    }

    [EngineTheory]
    public async Task After_a_failed_statement_nothing_runs_and_the_commit_throws(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var hookRan = false;

        var error = await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(async tx =>
        {
            tx.AfterCommit(() => hookRan = true);
            await db.JoinAsync("ann");
            await Assert.ThrowsAsync<UniqueConstraintException>(() => db.JoinAsync("ann"));
            await Assert.ThrowsAsync<TransactionStateException>(db.NamesAsync);
        }));

        Assert.IsType<UniqueConstraintException>(error.InnerException);
        Assert.False(hookRan);
        Assert.Empty(await db.NamesAsync());
    }

    [EngineTheory]
    public async Task A_value_refused_before_it_is_sent_leaves_the_transaction_usable(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);

        await db.TransactionAsync(async _ =>
        {
            await db.JoinAsync("ann");
            await Assert.ThrowsAnyAsync<InvalidValueException>(() => db.JoinAsync("b\0b"));
            await db.JoinAsync("bob");
        });

        Assert.Equal(["ann", "bob"], await db.NamesAsync());
    }

    [EngineTheory]
    public async Task A_deferred_constraint_fails_the_commit_and_no_hook_runs(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var (badge, hookRan, reachedEnd) = (new Badge { MemberId = 99 }, false, false);

        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.TransactionAsync(new() { DeferConstraints = true }, async tx =>
        {
            tx.AfterCommit(() => hookRan = true);
            await db.Badges.CreateAsync(badge);
            reachedEnd = true;
        }));

        Assert.Equal((true, false, 0), (reachedEnd, hookRan, badge.Id));
        Assert.Equal(0, await db.Badges.CountAsync());
    }

    [EngineTheory]
    public async Task Deferring_constraints_lasts_for_each_transaction_that_asks_and_no_other(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);

        for (var id = 1; id <= 3; id++)
        {
            await db.TransactionAsync(new() { DeferConstraints = true }, async _ =>
            {
                await db.Badges.CreateAsync(new() { MemberId = id });
                await db.Members.CreateAsync(new() { Id = id, Name = $"member {id}" });
            });
        }

        await using var plain = await db.BeginTransactionAsync();
        Assert.Equal(3, await db.Badges.CountAsync());
        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Badges.CreateAsync(new() { MemberId = 99 }));
    }

    [EngineTheory]
    public async Task After_commit_hooks_run_in_order_outside_the_transaction_even_if_one_throws(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        List<string> seen = [];

        var error = await Assert.ThrowsAsync<AfterCommitException>(() => db.TransactionAsync(async tx =>
        {
            tx.AfterCommit(() => db.JoinAsync("bob"));
            tx.AfterCommit(() => Task.FromException(new AbandonedException()));
            tx.AfterCommit(async () => seen = await db.NamesAsync());
            await db.JoinAsync("ann");
        }));

        Assert.IsType<AbandonedException>(error.InnerException);
        Assert.Equal(["ann", "bob"], seen);
    }

    [EngineTheory]
    public async Task A_token_cancelled_before_the_commit_rolls_back(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        using var source = new CancellationTokenSource();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => db.TransactionAsync(
            async _ =>
            {
                await db.JoinAsync("ann");
                await source.CancelAsync();
            },
            source.Token));

        await db.JoinAsync("bob");
        Assert.Equal(["bob"], await db.NamesAsync());
    }

    [EngineTheory]
    public async Task A_statement_cancelled_as_it_runs_stops_and_dooms_its_transaction(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        await using var tx = await db.BeginTransactionAsync();
        await db.JoinAsync("ann");
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            db.QueryAsync<long>($"with recursive n(i) as (select 1 union all select i from n) select count(*) from n", source.Token));

        await Assert.ThrowsAsync<TransactionStateException>(() => tx.CommitAsync());
        Assert.Empty(await db.WithoutTransaction().NamesAsync());
    }

    [EngineTheory]
    public async Task A_read_only_transaction_reads_and_refuses_every_kind_of_write(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        await db.JoinAsync("ann");

        await using (await db.BeginTransactionAsync(new TransactionSettings { ReadOnly = true }))
        {
            await Assert.ThrowsAsync<TransactionStateException>(() => db.JoinAsync("bob"));
            await Assert.ThrowsAsync<TransactionStateException>(() => db.Members.All().DeleteAsync());
            await Assert.ThrowsAsync<TransactionStateException>(() => db.Members.BulkCreateAsync([new() { Name = "c" }, new() { Name = "d" }]));
            await Assert.ThrowsAsync<TransactionStateException>(() => db.Members.TruncateAsync());
            await Assert.ThrowsAsync<TransactionStateException>(() => db.Members.ForUpdate().FindAllAsync());
            Assert.Equal(["ann"], await db.NamesAsync());
            await Assert.ThrowsAsync<DatabaseException>(() => db.ExecuteAsync($"delete from members"));
        }

        await db.JoinAsync("bob");
        Assert.Equal(["ann", "bob"], await db.NamesAsync());
    }

    [Fact]
    public void Settings_that_no_engine_could_honour_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new TransactionSettings { Isolation = System.Data.IsolationLevel.Chaos });
        Assert.Throws<ArgumentOutOfRangeException>(() => new TransactionSettings { Retries = -1 });
    }
}
