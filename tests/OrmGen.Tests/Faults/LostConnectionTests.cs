using OrmGen.Tests.Transactions;

namespace OrmGen.Tests.Faults;

public sealed class LostConnectionTests : DatabaseTest
{
    [PostgresFact]
    public async Task A_connection_lost_during_the_commit_is_an_unknown_outcome_and_is_not_retried()
    {
        var db = await CreateAsync<ClubDb>(Engine.Postgres);
        await db.ExecuteAsync($"""
            create function hang_up() returns trigger language plpgsql as 'begin perform pg_terminate_backend(pg_backend_pid()), pg_sleep(10); return null; end';
            create constraint trigger hang_up after insert on members initially deferred for each row execute function hang_up()
            """);
        var (attempts, hookRan) = (0, false);

        await Assert.ThrowsAsync<UnknownOutcomeException>(() => db.TransactionAsync(new() { Retries = 3 }, async tx =>
        {
            tx.AfterCommit(() => hookRan = true);
            await db.JoinAsync("ann");
            attempts++;
        }));

        Assert.Equal((1, false), (attempts, hookRan));
        await Assert.ThrowsAsync<UnknownOutcomeException>(() => db.JoinAsync("alone"));
        await Assert.ThrowsAsync<UnknownOutcomeException>(() => db.ExecuteAsync($"insert into members (name, points) values ('raw', 0)"));
        Assert.Empty(await db.NamesAsync());
    }

    [PostgresFact]
    public async Task A_connection_lost_before_the_commit_is_a_known_failure_of_every_level()
    {
        var db = await CreateAsync<ClubDb>(Engine.Postgres);

        await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(async _ =>
        {
            await db.JoinAsync("ann");
            await Assert.ThrowsAsync<ConnectionException>(() => db.TransactionAsync(_ => db.ExecuteAsync($"select pg_terminate_backend(pg_backend_pid()), pg_sleep(10)")));
        }));

        Assert.Empty(await db.NamesAsync());
    }

    [Fact]
    public async Task When_SQLite_drops_a_whole_transaction_the_outer_level_cannot_commit()
    {
        var db = await CreateAsync<ClubDb>(Engine.Sqlite);

        await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(async _ =>
        {
            await db.JoinAsync("ann");
            await Assert.ThrowsAsync<UniqueConstraintException>(() => db.TransactionAsync(_ => db.ExecuteAsync($"insert or rollback into members (name, points) values ('ann', 0)")));
            await Assert.ThrowsAsync<TransactionStateException>(() => db.JoinAsync("bob"));
        }));

        Assert.Empty(await db.NamesAsync());
    }
}
