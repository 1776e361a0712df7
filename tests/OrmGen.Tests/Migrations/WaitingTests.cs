using System.Collections.Concurrent;
using System.Diagnostics;

namespace OrmGen.Tests.Migrations;

public sealed class WaitingTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_migrator_outwaits_every_timeout_until_it_is_cancelled_or_let_in(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);
        await using var db = Impatient(store, _ => { });
        await db.Schema.MigrateToAsync("1_CreateNotes");
        await using var rival = await store.ConnectAsync();
        await using var hold = rival.CreateCommand();
        hold.CommandText = engine == Engine.Sqlite ? "begin immediate" : "begin; lock table notes";
        await hold.ExecuteNonQueryAsync();
        using var stop = new CancellationTokenSource();

        var cancelled = Task.Run(() => db.Schema.MigrateAsync(stop.Token));
        var patient = Task.Run(() => db.Schema.MigrateAsync());
        await Task.Delay(TimeSpan.FromSeconds(3));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled.WaitAsync(Eventually.Deadline));
        hold.CommandText = "rollback";
        await hold.ExecuteNonQueryAsync();

        Assert.Equal(["2_AddStars", "3_IndexText"], await patient.WaitAsync(Eventually.Deadline));
    }

    [EngineTheory]
    public async Task Migrations_run_with_a_timeout_logging_tracing_and_metrics_and_keep_no_lock(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);
        ConcurrentQueue<string> lines = [], spans = [], timings = [];
        await using var db = Impatient(store, lines.Enqueue);
        using var request = new Activity("request").Start();
        using var listeners = new Listeners(request, span => spans.Enqueue(span.DisplayName), tags => timings.Enqueue($"{tags["db.query.summary"]}"));

        Assert.Equal(3, (await db.Schema.MigrateAsync()).Count);
        Assert.Equal("3_IndexText", await db.Schema.UndoMigrationAsync());

        Assert.Contains(lines, line => line.Contains("CREATE TABLE", StringComparison.Ordinal));
        Assert.Contains("CREATE", spans);
        Assert.Contains("CREATE", timings);
        var other = store.Open<NotesDb>();
        Assert.Equal(["3_IndexText"], await other.Schema.MigrateAsync().WaitAsync(Eventually.Deadline));
        Assert.Equal([("seed", 3)], await other.Notes.Select(n => (n.Text, n.Stars)).FindAllAsync());
    }

    [PostgresFact]
    public async Task A_migrator_outwaits_an_exhausted_pool()
    {
        var store = await CreateStoreAsync(Engine.Postgres, wholeDatabase: true);
        await using var source = Npgsql.NpgsqlDataSource.Create($"{store.ConnectionString};Maximum Pool Size=1;Timeout=5");
        await using var db = new NotesDb(options => options.UsePostgres(source));
        await using var holder = await source.OpenConnectionAsync();
        var attempts = 0;
        using var hook = db.AddHook(On.BeforeConnect, _ => { Interlocked.Increment(ref attempts); });

        var migration = db.Schema.MigrateToAsync("1_CreateNotes");
        await Eventually.TrueAsync(() => Task.FromResult(Volatile.Read(ref attempts) > 1 || migration.IsCompleted));
        await holder.CloseAsync();

        Assert.Equal(["1_CreateNotes"], await migration.WaitAsync(Eventually.Deadline));
    }

    private static NotesDb Impatient(Store store, Action<string> log) => new(options =>
    {
        _ = store.Engine == Engine.Sqlite ? options.UseSqlite($"{store.ConnectionString};Default Timeout=1") : options.UsePostgres(store.ConnectionString);
        options.CommandTimeout = TimeSpan.FromSeconds(1);
        options.LoggerFactory = new RecordingLog(log);
    });
}
