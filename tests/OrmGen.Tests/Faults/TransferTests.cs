using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Data.Sqlite;
using OrmGen.FaultWriter;
using Xunit.Abstractions;

namespace OrmGen.Tests.Faults;

/// <summary>Set ORMGEN_TEST_TRANSFERS to the number of transfers that must commit, for a longer run.</summary>
public sealed class TransferTests(ITestOutputHelper output) : DatabaseTest
{
    private const int Workers = 6;
    private const int FewestKills = 3;
    private const long OpeningBalance = 1000;

    private static readonly int Wanted = int.Parse(Environment.GetEnvironmentVariable("ORMGEN_TEST_TRANSFERS") ?? "1000", CultureInfo.InvariantCulture);

    private readonly ConcurrentBag<Guid> _acknowledged = [];
    private readonly ConcurrentDictionary<Guid, Exception> _failed = [];
    private volatile int _kills;
    private volatile bool _isStopped;

    private bool IsDone => _isStopped || (_acknowledged.Count >= Wanted && _kills >= FewestKills);

    [EngineTheory]
    public async Task Transfers_survive_cancellation_and_killed_connections(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);

        // The pool has no connection to spare, so a leak starves it.
        await using (var db = engine == Engine.Sqlite ? store.Open<LedgerDb>() : new(o => o.UsePostgres($"{store.ConnectionString};Maximum Pool Size={Workers}")))
        {
            await db.Schema.SyncAsync();
            await db.Purses.BulkCreateAsync(Enumerable.Range(0, LedgerDb.PurseCount).Select(_ => new Purse { Balance = OpeningBalance }));

            await Task.WhenAll([
                RunAsync(() => engine == Engine.Sqlite ? KillWritersAsync(store) : EndBackendsAsync(store)),
                .. Enumerable.Range(0, Workers).Select(seed => RunAsync(() => TransferAsync(db, engine, new(seed))))]);

            await AssertEveryConnectionIsFreeAsync(db, engine);
            await AssertBooksBalanceAsync(db);
        }

        // SQLite removes the log when the last connection closes.
        Assert.False(engine == Engine.Sqlite && File.Exists(new SqliteConnectionStringBuilder(store.ConnectionString).DataSource + "-wal"));
    }

    private static async Task AssertEveryConnectionIsFreeAsync(LedgerDb db, Engine engine)
    {
        List<DatabaseTransaction> held = [];
        while (held.Count < (engine == Engine.Sqlite ? 1 : Workers))
        {
            var transaction = await Task.Run(() => db.BeginTransactionAsync());
            held.Add(transaction);
            try
            {
                await db.With(transaction).Purses.ForShare(LockWait.NoWait).FindAllAsync();
            }
            catch (ConnectionException)
            {
                // This one was ended while it lay in the pool.
                held.Remove(transaction);
                await transaction.DisposeAsync();
            }
        }

        await Task.WhenAll(held.Select(transaction => transaction.CommitAsync()));
    }

    private async Task AssertBooksBalanceAsync(LedgerDb db)
    {
        var (purses, payments) = (await db.Purses.FindAllAsync(), await db.Payments.FindAllAsync());
        var stored = payments.Select(payment => payment.Id).ToHashSet();
        output.WriteLine($"{_acknowledged.Count} acknowledged, {stored.Count} stored, {_kills} kills");
        foreach (var kind in _failed.GroupBy(failure => failure.Value is OperationCanceledException ? "Cancelled" : failure.Value.GetType().Name))
        {
            output.WriteLine($"{kind.Key}: {kind.Count()}, of which {kind.Count(failure => stored.Contains(failure.Key))} stored");
        }

        Assert.Equal(LedgerDb.PurseCount * OpeningBalance, purses.Sum(purse => purse.Balance));
        Assert.All(purses, purse => Assert.Equal(OpeningBalance + payments.Sum(payment => payment.ChangeTo(purse.Id)), purse.Balance));
        Assert.DoesNotContain(_acknowledged, id => !stored.Contains(id));
        Assert.DoesNotContain(_failed, failure => failure.Value is not UnknownOutcomeException && stored.Contains(failure.Key));
        Assert.Contains(_failed.Values, error => error is OperationCanceledException);
    }

    private Task RunAsync(Func<Task> loop) => Task.Run(async () =>
    {
        try
        {
            await loop();
        }
        finally
        {
            _isStopped = true;
        }
    });

    private async Task TransferAsync(LedgerDb db, Engine engine, Random random)
    {
        while (!IsDone)
        {
            var payment = Payment.Draw(random);
            using var source = new CancellationTokenSource(random.Next(8) == 0 ? random.Next(6) : Timeout.Infinite);
            try
            {
                await db.PayAsync(payment, source.Token);
                _acknowledged.Add(payment.Id);
            }
            catch (Exception error) when (error is OperationCanceledException ? source.IsCancellationRequested : engine == Engine.Postgres && IsOfLostOrRivalBackend(error))
            {
                _failed[payment.Id] = error;
            }
        }
    }

    private static bool IsOfLostOrRivalBackend(Exception? error) => error is ConnectionException or UnknownOutcomeException or TransactionConflictException
        || (error is TransactionStateException && IsOfLostOrRivalBackend(error.InnerException));

    private async Task KillWritersAsync(Store store)
    {
        for (var random = new Random(0); !IsDone; _kills++)
        {
            using var writer = new WriterProcess("transfer", store);
            for (var lines = random.Next(1, 40); lines > 0; lines--)
            {
                _acknowledged.Add(Guid.Parse(await writer.ReadLineAsync()));
            }

            await Task.Delay(random.Next(5));
            Array.ForEach(await writer.KillAsync(), line => _acknowledged.Add(Guid.Parse(line)));
        }
    }

    private async Task EndBackendsAsync(Store store)
    {
        await using var connection = await store.ConnectAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = """
            select pg_terminate_backend(pid) from (
                select pid from pg_stat_activity
                where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid()
                order by random() limit 1) as victim
            """;
        for (var (random, next) = (new Random(0), 0); !IsDone; await Task.Delay(10))
        {
            // Pacing by progress keeps a slow machine from doing nothing but reconnect.
            if (_acknowledged.Count >= next && await command.ExecuteScalarAsync() is true)
            {
                (_kills, next) = (_kills + 1, _acknowledged.Count + random.Next(100));
            }
        }
    }
}
