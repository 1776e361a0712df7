using System.Data.Common;
using Dapper;

namespace OrmGen.Tests.Transactions;

public sealed class SharingTests : DatabaseTest
{
    private const string Insert = "insert into members (name, points) values (@name, 0)";

    [EngineTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Dapper_and_OrmGen_see_each_other_and_end_together(Engine engine, bool commits)
    {
        var (db, connection) = await OpenAsync(engine);
        await using var closing = connection;
        await using var shared = await connection.BeginTransactionAsync();
        var view = db.With(connection, shared);

        await connection.ExecuteAsync(Insert, new { name = "Dapper" }, shared);
        await view.JoinAsync("OrmGen");
        await view.Members.BulkCreateAsync(Enumerable.Range(0, 30).Select(i => new Member { Name = $"bulk {i}" }));
        await Assert.ThrowsAsync<UniqueConstraintException>(() => view.TransactionAsync(_ => view.JoinAsync("Dapper")));

        Assert.Single(await view.Members.Where(m => m.Name.ILike("dapper")).Include(m => m.Badges).FindAllAsync());
        Assert.Equal(32, await connection.ExecuteScalarAsync<long>("select count(*) from members", transaction: shared));
        await (commits ? shared.CommitAsync() : shared.RollbackAsync());
        Assert.Equal(commits ? 32 : 0, await db.Members.CountAsync());
    }

    [EngineTheory]
    public async Task A_view_does_not_outlive_the_shared_transaction(Engine engine)
    {
        var (db, connection) = await OpenAsync(engine);
        await using var closing = connection;
        await using var shared = await connection.BeginTransactionAsync();
        var view = db.With(connection, shared);
        await shared.RollbackAsync();

        await Assert.ThrowsAsync<TransactionStateException>(() => view.JoinAsync("ann"));

        Assert.Empty(await db.NamesAsync());
    }

    [EngineTheory]
    public async Task A_connection_alone_commits_each_call_and_carries_a_transaction_for_both(Engine engine)
    {
        var (db, connection) = await OpenAsync(engine);
        await using var closing = connection;
        var view = db.With(connection);

        await view.JoinAsync("ann");
        await view.TransactionAsync(_ => view.JoinAsync("bob"));
        await using (await view.BeginTransactionAsync())
        {
            await view.JoinAsync("undone");
            await connection.ExecuteAsync(Insert, new { name = "undone too" });
        }

        Assert.Equal(["ann", "bob"], await db.NamesAsync());
    }

    [EngineTheory]
    public async Task Forgetting_to_pass_the_transaction_never_ends_it(Engine engine)
    {
        var (db, connection) = await OpenAsync(engine);
        await using var closing = connection;
        await using var shared = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync(Insert, new { name = "ann" }, shared);

        await Assert.ThrowsAsync<TransactionStateException>(() => db.With(connection).TransactionAsync(_ => db.JoinAsync("bob")));
        await shared.CommitAsync();

        Assert.Equal(["ann"], await db.NamesAsync());
    }

    [EngineTheory]
    public async Task A_transaction_that_other_code_rolled_back_runs_nothing_more_and_cannot_commit(Engine engine)
    {
        var (db, connection) = await OpenAsync(engine);
        await using var closing = connection;

        await Assert.ThrowsAsync<TransactionStateException>(() => db.With(connection).TransactionAsync(async _ =>
        {
            await db.JoinAsync("ann");
            await connection.ExecuteAsync("rollback");
            await Assert.ThrowsAsync<TransactionStateException>(() => db.JoinAsync("bob"));
        }));

        Assert.Empty(await db.NamesAsync());
    }

    [PostgresFact]
    public async Task A_transaction_that_other_code_aborted_cannot_commit()
    {
        var (db, connection) = await OpenAsync(Engine.Postgres);
        await using var closing = connection;

        await Assert.ThrowsAsync<TransactionStateException>(() => db.With(connection).TransactionAsync(async _ =>
        {
            await db.JoinAsync("ann");
            await Assert.ThrowsAnyAsync<DbException>(() => connection.ExecuteAsync(Insert, new { name = "ann" }));
        }));

        Assert.Empty(await db.With(connection).NamesAsync());
    }

    [EngineTheory]
    public async Task A_closed_connection_and_a_hook_on_a_shared_transaction_are_refused(Engine engine)
    {
        var (db, connection) = await OpenAsync(engine);
        await using (connection)
        {
            await using var shared = await connection.BeginTransactionAsync();
            await using var nested = await db.With(connection, shared).BeginTransactionAsync();
            Assert.Throws<TransactionStateException>(() => nested.AfterCommit(() => { }));
        }

        Assert.Throws<ArgumentException>(() => db.With(connection));
    }

    private async Task<(ClubDb Db, DbConnection Connection)> OpenAsync(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        return (await store.SyncAsync<ClubDb>(), await store.ConnectAsync());
    }
}
