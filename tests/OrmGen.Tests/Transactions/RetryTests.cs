using System.Data;

namespace OrmGen.Tests.Transactions;

public sealed class RetryTests : DatabaseTest
{
    private static readonly TransactionSettings Retrying = new() { Isolation = IsolationLevel.Serializable, Retries = 3 };

    [EngineTheory]
    public async Task A_retry_starts_afresh_and_applies_the_change_once(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var conflict = await ConflictAsync(engine);
        var ann = await db.JoinAsync("ann", 10);
        var (attempts, hooks, badge) = (0, 0, new Badge { MemberId = ann.Id });

        await db.TransactionAsync(Retrying, async tx =>
        {
            Assert.Equal(0, badge.Id);
            tx.AfterCommit(() => hooks++);
            var edit = db.Members.Track((await db.Members.FindByIdAsync(ann.Id))!);
            edit.Model.Points--;
            await edit.SaveAsync();
            await db.Badges.CreateAsync(badge);
            await (++attempts == 1 ? Task.FromException(conflict) : Task.CompletedTask);
        });

        Assert.Equal((2, 1), (attempts, hooks));
        Assert.Equal([9], await db.Members.Select(m => m.Points).FindAllAsync());
        Assert.Equal([badge.Id], await db.Badges.Select(b => b.Id).FindAllAsync());
    }

    [PostgresFact]
    public async Task A_serialization_failure_is_retried_even_if_the_callback_swallows_it()
    {
        var db = await CreateAsync<ClubDb>(Engine.Postgres);
        var ann = await db.JoinAsync("ann", 10);
        var attempts = 0;

        await db.TransactionAsync(Retrying, async _ =>
        {
            var member = (await db.Members.FindByIdAsync(ann.Id))!;
            await (++attempts == 1 ? db.WithoutTransaction().Members.IncrementAsync(ann, m => m.Points, 100) : Task.CompletedTask);
            member.Points--;
            Assert.Equal(attempts == 1, await Record.ExceptionAsync(() => db.Members.UpdateAsync(member)) is TransactionConflictException);
        });

        Assert.Equal(2, attempts);
        Assert.Equal([109], await db.Members.Select(m => m.Points).FindAllAsync());
    }

    [PostgresFact]
    public async Task The_loser_of_a_deadlock_is_retried()
    {
        var db = await CreateAsync<ClubDb>(Engine.Postgres);
        Member[] members = [await db.JoinAsync("ann"), await db.JoinAsync("bob")];
        TaskCompletionSource[] locked = [new(), new()];
        var attempts = 0;

        await Task.WhenAll(Enumerable.Range(0, 2).Select(i => db.TransactionAsync(new() { Retries = 3 }, async _ =>
        {
            Interlocked.Increment(ref attempts);
            await db.Members.IncrementAsync(members[i], m => m.Points);
            locked[i].TrySetResult();
            await locked[1 - i].Task;
            await db.Members.IncrementAsync(members[1 - i], m => m.Points);
        })));

        Assert.InRange(attempts, 3, 8);
        Assert.Equal([2, 2], await db.Members.Select(m => m.Points).FindAllAsync());
    }

    [Fact]
    public async Task A_busy_SQLite_file_is_retried()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var rival = await store.SyncAsync<ClubDb>();
        await using var db = new ClubDb(o => o.UseSqlite(store.ConnectionString + ";Default Timeout=1"));
        await using var holder = await rival.BeginTransactionAsync();

        var retrying = db.TransactionAsync(new() { Retries = 60 }, _ => db.JoinAsync("ann"));
        await Assert.ThrowsAsync<TransactionConflictException>(() => db.TransactionAsync(_ => db.JoinAsync("bob")));
        await holder.RollbackAsync();
        await retrying;

        Assert.Equal(["ann"], await db.NamesAsync());
    }

    [EngineTheory]
    public async Task Only_conflicts_are_retried_only_when_asked_and_only_by_the_outermost_transaction(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var conflict = await ConflictAsync(engine);

        Assert.Equal(1, await AttemptsAsync(conflict, work => db.TransactionAsync(work)));
        Assert.Equal(4, await AttemptsAsync(conflict, work => db.TransactionAsync(Retrying, work)));
        Assert.Equal(4, await AttemptsAsync(conflict, work => db.TransactionAsync(Retrying, _ => db.TransactionAsync(Retrying, work))));
        Assert.Equal(1, await AttemptsAsync(new AbandonedException(), work => db.TransactionAsync(Retrying, work)));
    }

    [EngineTheory]
    public async Task A_callback_that_has_committed_is_never_run_again(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var conflict = await ConflictAsync(engine);
        var ann = await db.JoinAsync("ann");

        await Assert.ThrowsAsync<TransactionConflictException>(() => db.TransactionAsync(Retrying, async tx =>
        {
            await db.Members.IncrementAsync(ann, m => m.Points);
            await tx.CommitAsync();
            throw conflict;
        }));

        Assert.Equal([1], await db.Members.Select(m => m.Points).FindAllAsync());
    }

    private static async Task<int> AttemptsAsync(Exception error, Func<Func<DatabaseTransaction, Task>, Task> run)
    {
        var attempts = 0;
        Assert.Same(error, await Record.ExceptionAsync(() => run(_ =>
        {
            attempts++;
            throw error;
        })));
        return attempts;
    }

    /// <summary>The engine's own error for a write from a stale snapshot. On SQLite only a shared transaction can meet it.</summary>
    private async Task<TransactionConflictException> ConflictAsync(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var db = await store.SyncAsync<ClubDb>();
        var ann = await db.JoinAsync("ann");
        await using var connection = await store.ConnectAsync();
        await using var stale = connection is Microsoft.Data.Sqlite.SqliteConnection sqlite
            ? sqlite.BeginTransaction(deferred: true)
            : await connection.BeginTransactionAsync(IsolationLevel.Serializable);
        await db.With(connection, stale).NamesAsync();
        await db.Members.IncrementAsync(ann, m => m.Points);
        return await Assert.ThrowsAsync<TransactionConflictException>(() => db.With(connection, stale).Members.IncrementAsync(ann, m => m.Points));
    }
}
