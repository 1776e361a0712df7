using System.Runtime.CompilerServices;

namespace OrmGen.Tests.PostgresServers;

public sealed class StoppingTests : OrchardTest
{
    /// <summary>Far more than the network's buffers hold.</summary>
    private const int Many = 1_000_000;

    private static SqlText Counted => $"select nextval('made') || repeat('.', 400) from generate_series(1, {Many})";

    [PostgresTheory]
    [MemberData(nameof(Places))]
    public async Task A_token_or_a_break_stops_the_server_and_leaves_the_transaction_usable(Place place)
    {
        await Store.ExecuteAsync("create sequence made");

        await RunAsync(place, async db =>
        {
            await db.PlantAsync("before");
            Assert.StartsWith("1.", await db.StreamAsync<string>(Counted).FirstAsync());
            using var stop = new CancellationTokenSource();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            {
                await foreach (var _ in db.StreamAsync<string>(Counted, stop.Token))
                {
                    await stop.CancelAsync();
                }
            });
            await db.PlantAsync("after");
        });

        Assert.InRange((long)(await Store.ColumnAsync("select last_value from made"))[0]!, 2, Many - 1);
        Assert.Equal(["before", "after"], await NamesAsync());
    }

    [PostgresTheory]
    [MemberData(nameof(Places))]
    public async Task A_stream_that_fails_late_throws_its_own_error(Place place)
    {
        var seen = 0;

        await Assert.ThrowsAsync<EvaluationException>(() => RunAsync(place, async db =>
        {
            await foreach (var _ in db.StreamAsync<int>($"select 1 / (5000 - i) from generate_series(1, 5000) i"))
            {
                seen++;
            }
        }));

        Assert.InRange(seen, 1, 4999);
    }

    [PostgresTheory]
    [InlineData(Place.Alone)]
    [InlineData(Place.Transaction)]
    [InlineData(Place.BorrowedTransaction)]
    public async Task A_cancelled_stream_undoes_what_its_function_wrote(Place place)
    {
        await Store.ExecuteAsync("create function sow() returns int language sql as $$ insert into trees (name, age) values ('sown', 0) returning id $$");
        using var stop = new CancellationTokenSource();

        await RunAsync(place, db => Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (var _ in db.StreamAsync<int>($"select sow() from generate_series(1, 5000)", stop.Token))
            {
                await stop.CancelAsync();
            }
        }));

        Assert.Empty(await NamesAsync());
    }

    [PostgresTheory]
    [InlineData("")]
    [InlineData("Multiplexing=true")]
    public async Task A_token_stops_a_write_that_waits_on_the_server(string keywords)
    {
        await SlowDownInsertsAsync();
        using var stop = new CancellationTokenSource();

        var write = Open(keywords).Trees.CreateAsync(new() { Name = "many" }, stop.Token);
        await UntilSessionsAsync(1, "wait_event = 'PgSleep'");
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => write.WaitAsync(Eventually.Deadline));
        await UntilSessionsAsync(0, "state <> 'idle'");
        Assert.Empty(await NamesAsync());
    }

    [PostgresTheory]
    [InlineData(Place.Alone)]
    [InlineData(Place.Transaction)]
    [InlineData(Place.BorrowedConnection)]
    [InlineData(Place.BorrowedTransaction)]
    public async Task A_cancelled_COPY_stops_on_the_server_and_keeps_the_work_around_it(Place place)
    {
        await SlowDownInsertsAsync();
        using var stop = new CancellationTokenSource();

        await RunAsync(place, async db =>
        {
            await db.PlantAsync("before");
            var copy = db.PlantManyAsync(300, stop.Token);
            await UntilSessionsAsync(1, "wait_event = 'PgSleep' and query like 'COPY%'");
            await stop.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => copy);
            await db.PlantAsync("after");
        }, "Maximum Pool Size=1;Cancellation Timeout=60000");

        await UntilSessionsAsync(0, "wait_event = 'PgSleep'");
        Assert.Equal(["before", "after"], await NamesAsync());
    }

    [PostgresTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task What_is_dropped_undisposed_gives_its_connection_back(bool isTransaction)
    {
        await Store.ExecuteAsync("create sequence made");
        var db = Open("Maximum Pool Size=1;Timeout=60");
        await Task.Run(() => DropAsync(db, isTransaction));

        var write = db.PlantAsync("next");
        await Eventually.TrueAsync(() =>
        {
            GC.Collect();
            return Task.FromResult(write.IsCompleted);
        });
        await write;

        Assert.Equal(["next"], await NamesAsync());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static async Task DropAsync(OrchardDb db, bool isTransaction)
    {
        if (isTransaction)
        {
            await db.BeginTransactionAsync();
            await db.PlantAsync("dropped");
        }
        else
        {
            Assert.True(await db.StreamAsync<string>(Counted).GetAsyncEnumerator().MoveNextAsync());
        }
    }

    // After the row, since a trigger before it would rule out COPY.
    private Task SlowDownInsertsAsync() => Store.ExecuteAsync("""
        create function doze() returns trigger language plpgsql as $$ begin perform pg_sleep(600); return new; end $$;
        create trigger doze after insert on trees for each row when (new.name = 'many') execute function doze()
        """);
}
