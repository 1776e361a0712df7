using System.Text.Json.Nodes;
using OrmGen.Sqlite;

namespace OrmGen.Tests.SqliteFiles;

public sealed class StoppingTests : DepotTest
{
    [Fact]
    public async Task A_token_stops_our_functions_a_script_and_the_reading_of_rows()
    {
        var db = await FillAsync(3);
        await using var connection = await ConnectAsync();
        var (view, stop, calls) = (db.With(connection), new CancellationTokenSource(), 0);
        connection.CreateFunction("cancel", () =>
        {
            stop.Cancel();
            return $"{++calls}";
        });

        foreach (var sql in new[] { "select max(ormgen_upper(cancel())) from Crates", "delete from Crates where cancel(); select 1", "delete from Crates returning cancel()" })
        {
            stop = new();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => view.ExecuteAsync(Sql.Unsafe(sql), stop.Token));
        }

        Assert.Equal(1 + 3 + 3, calls);
        Assert.Equal(3, await view.Crates.CountAsync());
    }

    [Fact]
    public async Task A_dropped_database_is_collected_after_a_token_and_our_functions_were_used()
    {
        await FillAsync(1);
        var handle = await Task.Run(async () =>
        {
            using var stop = new CancellationTokenSource();
            var dropped = new DepotDb(o => o.UseSqlite($"Data Source={FilePath}"));
            await dropped.Crates.Where(c => c.Id * 2 == 2).CountAsync(stop.Token);
            await using var session = await dropped.Core.Provider.OpenAsync(forWrite: false, default);
            return new WeakReference(((SqliteSession)session).Runner.Handle);
        });

        await CollectAsync();

        Assert.False(handle.IsAlive);
    }

    [Fact]
    public async Task A_dropped_transaction_and_a_dropped_stream_give_up_their_locks()
    {
        var db = await FillAsync(100);
        using var stop = new CancellationTokenSource();
        await Task.Run(async () =>
        {
            await db.Crates.StreamAsync(stop.Token).GetAsyncEnumerator().MoveNextAsync();
            await db.BeginTransactionAsync(stop.Token);
            await db.Docks.CreateAsync(new() { Id = 1 }, stop.Token);
        });

        await CollectAsync();
        await db.Docks.CreateAsync(new() { Id = 2 });

        Assert.Equal([2L], await Store.ColumnAsync("select Id from Docks"));
        Assert.Equal(0, (await db.QueryAsync<(int Busy, int, int)>($"pragma wal_checkpoint(truncate)"))[0].Busy);
    }

    [Fact]
    public async Task A_long_script_allocates_in_proportion_to_its_length()
    {
        var db = await FillAsync(0);
        var script = string.Concat(Enumerable.Range(1, 3000).Select(id => $"insert into Docks values ({id}); -- é\n"));

        var before = GC.GetAllocatedBytesForCurrentThread();
#pragma warning disable OG0113 // The test writes the script itself.
        var running = db.ExecuteAsync(Sql.Unsafe(script));
#pragma warning restore OG0113
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal(3000, await running);
        Assert.InRange(allocated, 0, 100L * script.Length);
    }

    // Comparing each item with each would take many minutes.
    [Fact]
    public async Task Containment_copes_with_large_documents()
    {
        static JsonObject Manifest(IEnumerable<int> numbers) => new()
        {
            ["numbers"] = new JsonArray([.. numbers.Select(n => (JsonNode)n)]),
            ["items"] = new JsonArray([.. numbers.Select(n => new JsonObject { ["kind"] = "box", ["sizes"] = new JsonArray(n) })]),
            ["names"] = new JsonObject(numbers.Select(n => KeyValuePair.Create($"{n}", (JsonNode?)true))),
        };

        var db = await FillAsync(0);
        var numbers = Enumerable.Range(0, 20_000).ToList();
        var lacking = Manifest(numbers);
        lacking["items"]![0]!["sizes"] = new JsonArray(1);
        await db.Crates.BulkCreateAsync([new() { Manifest = lacking }, new() { Manifest = Manifest(numbers) }]);
        var wanted = Manifest(Enumerable.Reverse(numbers));

        Assert.Equal([2], await db.Crates.Where(c => c.Manifest.Contains(wanted)).Select(c => c.Id).FindAllAsync());
    }
}
