namespace OrmGen.Tests.SqliteFiles;

public sealed class WaitingTests : DepotTest
{
    private const string Journal = "pragma journal_mode = delete";

    private string Mark => $"{FilePath}-ormgen-wait";

    [Fact]
    public async Task Writers_go_in_order_of_arrival_however_they_spell_the_path()
    {
        var first = await FillAsync(0);
        var roundabout = Path.Combine(Path.GetDirectoryName(FilePath)!, ".", Path.GetFileName(FilePath));
        DepotDb[] rivals = [Open(source: roundabout), Open(source: new Uri(FilePath).AbsoluteUri), Open("Pooling=false"), first.WithoutTransaction()];
        await using var transaction = await first.BeginTransactionAsync();

        Task[] writes = [.. Enumerable.Range(0, 20).Select(i => rivals[i % rivals.Length].Crates.CreateAsync(new() { Weight = (byte)i }))];
        await transaction.CommitAsync();
        await Task.WhenAll(writes);

        Assert.Equal(Enumerable.Range(0, 20).Select(i => (byte)i), await first.Crates.OrderBy(c => c.Id).Select(c => c.Weight).FindAllAsync());
    }

    [Fact]
    public async Task A_writer_that_never_pauses_gives_way_to_one_outside_its_queue()
    {
        var db = await FillAsync(0);
        await using var outsider = await ConnectAsync();
        var holding = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var isServed = false;
        var busy = Task.Run(async () =>
        {
            while (!Volatile.Read(ref isServed))
            {
                await db.TransactionAsync(_ => Task.Delay(holding.TrySetResult() ? 100 : 30));
            }
        });
        await holding.Task;

        try
        {
            await db.With(outsider).Docks.CreateAsync(new());
        }
        finally
        {
            Volatile.Write(ref isServed, true);
            await busy;
        }

        Assert.Equal(1, await db.Docks.CountAsync());
        Assert.False(File.Exists(Mark));
    }

    [Fact]
    public async Task The_mark_of_a_waiter_that_was_killed_is_cleared()
    {
        await File.WriteAllTextAsync(Mark, "");

        var db = await FillAsync(1);

        Assert.Equal(1, await db.Crates.CountAsync());
        Assert.False(File.Exists(Mark));
    }

    [Fact]
    public async Task A_read_only_object_does_not_queue_behind_writers()
    {
        var db = await FillAsync(1);
        var reader = Open("Mode=ReadOnly;Default Timeout=1");

        Assert.Equal(1, await db.TransactionAsync(_ => reader.TransactionAsync(_ => reader.Crates.CountAsync())));
    }

    [Fact]
    public async Task In_a_shared_cache_a_reader_waits_for_a_locked_table()
    {
        var db = await FillAsync(0, "Cache=Shared");
        await using var transaction = await db.BeginTransactionAsync();
        await db.Crates.CreateAsync(new());

        var count = db.WithoutTransaction().Crates.CountAsync();
        Assert.False(count.IsCompleted);
        await transaction.CommitAsync();

        Assert.Equal(1, await count);
    }

    [Fact]
    public async Task In_a_shared_cache_a_bulk_insert_waits_for_a_reader()
    {
        var db = await FillAsync(0, "Cache=Shared");
        await using var reading = await db.BeginTransactionAsync(new TransactionSettings { ReadOnly = true });
        await db.Crates.CountAsync();

        var writing = Open("Cache=Shared").Crates.BulkCreateAsync([.. Enumerable.Range(0, 40).Select(_ => new Crate())]);
        Assert.False(writing.IsCompleted);
        await reading.CommitAsync();
        await writing;

        Assert.Equal(40, await db.Crates.CountAsync());
    }

    [Theory]
    [InlineData("", Journal)]
    [InlineData("Cache=Shared", "")]
    public async Task A_loop_can_write_although_its_stream_locks_the_table(string keywords, string onOpen)
    {
        var db = await FillAsync(600, keywords, onOpen);
        await db.Parcels.CreateAsync(new() { CrateId = 600 });
        List<int> parcels = [];

        await foreach (var crate in db.Crates.Where(c => c.Id <= 100).StreamAsync())
        {
            await db.Crates.IncrementAsync(crate, c => c.Weight);
        }

        await foreach (var crate in db.Crates.Include(c => c.Parcels).OrderBy(c => c.Id).StreamAsync())
        {
            parcels.Add(crate.Parcels!.Count);
            await (crate.Id == 1 ? db.Parcels.All().DeleteAsync() : Task.CompletedTask);
        }

        Assert.Equal(100, await db.Crates.Where(c => c.Weight == 2).CountAsync());
        Assert.Equal([.. new int[599], 1], parcels);
        Assert.Equal(0, await db.Parcels.CountAsync());
    }

    [Fact]
    public async Task A_row_that_cannot_be_read_ahead_fails_the_loop_and_not_the_writer()
    {
        var db = await FillAsync(200, onOpen: Journal);
        await Store.ExecuteAsync("update Crates set Weight = 999 where Id = 150");

        await Assert.ThrowsAsync<StoredValueException>(async () =>
        {
            await foreach (var crate in db.Crates.OrderBy(c => c.Id).StreamAsync())
            {
                await db.Docks.CreateAsync(new());
            }
        });

        Assert.Equal(128, await db.Docks.CountAsync());
    }

    [Fact]
    public async Task Opening_a_locked_file_can_be_cancelled()
    {
        await FillAsync(0, onOpen: Journal);
        await using var holder = await ConnectAsync();
        await Dapper.SqlMapper.ExecuteAsync(holder, "begin exclusive");
        using var stop = new CancellationTokenSource();

        var count = Open().Crates.CountAsync(stop.Token);
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => count);
    }
}
