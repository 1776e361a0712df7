using System.Collections.Concurrent;

namespace OrmGen.Tests.ScaleOut;

public class ReplicationTests
{
    [OwnServersFact]
    public async Task Reads_go_where_they_are_sent_and_everything_else_to_the_primary()
    {
        using var pair = await Pair.StartAsync();
        await using var db = pair.Open(ReadFrom.Primary);
        await using var reader = pair.Open(ReadFrom.Standby);
        await db.Schema.SyncAsync();
        await reader.Ledgers.CreateAsync(new() { Payments = [new()] });
        static Query<bool, LedgerColumns> OnStandby(LedgerDb db) => db.Ledgers.Select(_ => Sql.Fn<bool>("pg_is_in_recovery"));

        Assert.False(await OnStandby(db).FindOneAsync());
        Assert.True(await OnStandby(db).ReadFrom(ReadFrom.Standby).FindOneAsync());
        Assert.True(await OnStandby(reader).FindOneAsync());
        Assert.True(await OnStandby(reader).StreamAsync().SingleAsync());
        Assert.True(await OnStandby(reader).FindAndCountAllAsync() is (1, [true]));
        Assert.False(await OnStandby(reader).ReadFrom(ReadFrom.Primary).FindOneAsync());
        Assert.False(await reader.TransactionAsync(_ => OnStandby(reader).ForUpdate().FindOneAsync()));
        Assert.False(await reader.TransactionAsync(new() { ReadOnly = true }, _ => OnStandby(reader).ReadFrom(ReadFrom.Standby).FindOneAsync()));
        Assert.Equal([false], await reader.QueryAsync<bool>($"select pg_is_in_recovery()"));
        Assert.Equal([false], await OnStandby(reader).All().Set(l => l.Name, "b").UpdateReturningAsync());

        await using var standbyOnly = pair.Open(ReadFrom.Primary, "Target Session Attributes=standby");
        await using var standbyFirst = pair.Open(ReadFrom.Primary, "Target Session Attributes=prefer-standby");
        Assert.True(await OnStandby(standbyOnly).FindOneAsync());
        Assert.True(await OnStandby(standbyFirst).FindOneAsync());
        await Assert.ThrowsAsync<DatabaseException>(() => standbyOnly.Ledgers.All().Set(l => l.Name, "c").UpdateAsync());
        Assert.Equal(1, await standbyFirst.Ledgers.Where(l => l.Name == "b").Set(l => l.Name, "d").UpdateAsync());

        pair.Standby.Crash();
        Assert.False(await OnStandby(reader).FindOneAsync());
    }

    [OwnServersFact]
    public async Task After_a_failover_the_same_database_carries_on_with_no_write_lost_or_repeated()
    {
        using var pair = await Pair.StartAsync();
        await using var db = pair.Open(ReadFrom.Primary);
        await db.Schema.SyncAsync();
        var ledger = await db.Ledgers.CreateAsync(new());
        ConcurrentBag<int> acknowledged = [], unknown = [];
        var last = 0;
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        async Task WriteUntilAsync(Func<bool> isDone, bool inTransaction)
        {
            while (!isDone())
            {
                var payment = new Payment { LedgerId = ledger.Id, Number = Interlocked.Increment(ref last) };
                var error = await Record.ExceptionAsync(() => inTransaction ? db.TransactionAsync(_ => db.Payments.CreateAsync(payment)) : db.Payments.CreateAsync(payment));
                (error switch { null => acknowledged, UnknownOutcomeException => unknown, ConnectionException => [], _ => throw error }).Add(payment.Number);
                await Task.Delay(error is null ? 0 : 20, deadline.Token);
            }
        }

        var goal = int.MaxValue;
        var writers = Task.WhenAll(Enumerable.Range(0, 6).Select(writer => Task.Run(() => WriteUntilAsync(() => acknowledged.Count >= Volatile.Read(ref goal), writer % 2 == 0))));
        await WriteUntilAsync(() => acknowledged.Count >= 200, inTransaction: false);
        pair.Primary.Crash();
        pair.Standby.Promote();
        Volatile.Write(ref goal, acknowledged.Count + 200);
        await writers;

        var stored = await db.Payments.Select(p => p.Number).FindAllAsync();
        Assert.Equal(stored.Distinct(), stored);
        Assert.Empty(acknowledged.Except(stored));
        Assert.Empty(stored.Except(acknowledged).Except(unknown));
        Assert.InRange(stored.Count, 400, last - 1);
    }

    [OwnServersFact]
    public async Task A_write_that_no_standby_confirms_is_not_reported_as_a_success()
    {
        using var pair = await Pair.StartAsync();
        await using var db = pair.Open(ReadFrom.Primary);
        await db.Schema.SyncAsync();
        await using var hasty = new LedgerDb(o => o.UsePostgres($"{pair.Primary.ConnectionString};Command Timeout=2;Cancellation Timeout=20000"));
        pair.Standby.Crash();

        await Assert.ThrowsAsync<UnknownOutcomeException>(() => hasty.Ledgers.CreateAsync(new()));
        await Assert.ThrowsAsync<UnknownOutcomeException>(() => hasty.TransactionAsync(_ => hasty.Ledgers.CreateAsync(new())));

        Assert.Equal(2, await hasty.Ledgers.CountAsync());
    }

    /// <summary>A primary whose commits wait until its standby has applied them.</summary>
    private sealed record Pair(PostgresInstance Primary, PostgresInstance Standby) : IDisposable
    {
        public static async Task<Pair> StartAsync()
        {
            var primary = PostgresInstance.Create().Start("synchronous_commit = remote_apply");
            var pair = new Pair(primary, primary.CreateStandby().Start());
            await using var connection = new Npgsql.NpgsqlConnection($"{primary.ConnectionString};Pooling=false");
            await connection.OpenAsync();
            async Task<object?> RunAsync(string sql)
            {
                await using var command = new Npgsql.NpgsqlCommand(sql, connection);
                return await command.ExecuteScalarAsync();
            }

            await RunAsync("alter system set synchronous_standby_names = '*'");
            await RunAsync("select pg_reload_conf()");
            for (var attempt = 0; await RunAsync("select 1 from pg_stat_replication where sync_state = 'sync'") is null; attempt++)
            {
                Assert.InRange(attempt, 0, 600);
                await Task.Delay(50);
            }

            // The checkpointer is what tells backends to wait, and it has read the new setting once it has answered.
            await RunAsync("checkpoint");
            return pair;
        }

        // The standby is listed first, so that nothing passes by reaching the first host.
        public LedgerDb Open(ReadFrom server, string keywords = "") => new(options =>
            options.UsePostgres($"Host=127.0.0.1:{Standby.Port},127.0.0.1:{Primary.Port};Username=postgres;Database=postgres;{keywords}").ReadFrom = server);

        public void Dispose()
        {
            Standby.Dispose();
            Primary.Dispose();
        }
    }
}
