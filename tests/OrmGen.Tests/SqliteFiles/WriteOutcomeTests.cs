namespace OrmGen.Tests.SqliteFiles;

public sealed class WriteOutcomeTests : DepotTest
{
    public enum Place
    {
        Alone,
        Transaction,
        BorrowedConnection,
        BorrowedTransaction,
    }

    public static TheoryData<Place> Places => [.. Enum.GetValues<Place>()];

    [Theory]
    [MemberData(nameof(Places))]
    public async Task A_write_whose_result_cannot_be_read_is_undone_and_its_neighbours_are_kept(Place place)
    {
        var db = await FillAsync(3);
        await Store.ExecuteAsync($"update Crates set Weight = 999 where Id = 2; insert into Docks values ({short.MaxValue})");

        await RunAsync(db, place, async view =>
        {
            await view.Crates.CreateAsync(new() { Weight = 4 });
            await Assert.ThrowsAsync<StoredValueException>(() => view.Crates.All().DeleteReturningAsync());
            await Assert.ThrowsAsync<StoredValueException>(() => view.Docks.CreateAsync(new()));
            await Assert.ThrowsAsync<StoredValueException>(async () => await view.StreamAsync<byte>($"delete from Crates returning Weight").ToListAsync());
            await Assert.ThrowsAsync<InvalidQueryException>(() => view.QueryAsync<int>($"delete from Crates returning Id, Weight"));
            await Assert.ThrowsAsync<InvalidQueryException>(() => view.QueryAsync<int>($"delete from Crates"));
            await Assert.ThrowsAsync<InvalidQueryException>(() => view.QueryAsync<int>($"drop table Docks"));
            await view.Crates.CreateAsync(new() { Weight = 5 });
        });

        Assert.Equal([1L, 999L, 1L, 4L, 5L], await Store.ColumnAsync("select Weight from Crates order by Id"));
        Assert.Equal(1, await db.Docks.CountAsync());
    }

    [Fact]
    public async Task A_key_that_is_too_large_for_an_int_stores_no_row()
    {
        var db = await FillAsync(0);
        await db.Crates.CreateAsync(new() { Id = int.MaxValue });

        await Assert.ThrowsAsync<StoredValueException>(() => db.Crates.CreateAsync(new()));
        await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(_ => Assert.ThrowsAsync<DatabaseException>(() => db.Crates.CreateAsync(new()))));

        Assert.Equal(1, await db.Crates.CountAsync());
    }

    [Theory]
    [InlineData(Place.Alone)]
    [InlineData(Place.BorrowedConnection)]
    [InlineData(Place.BorrowedTransaction)]
    public async Task A_trigger_that_fails_without_undoing_leaves_no_earlier_row_changed(Place place)
    {
        var db = await FillAsync(3);
        await Store.ExecuteAsync("create trigger last before update on Crates when new.Id = 3 begin select raise(fail, 'sealed'); end");

        await RunAsync(db, place, view => Assert.ThrowsAsync<ConstraintViolationException>(() => view.Crates.All().Set(c => c.Weight, (byte)9).UpdateAsync()));

        Assert.Equal([1L, 1L, 1L], await Store.ColumnAsync("select Weight from Crates"));
    }

    [Fact]
    public async Task A_full_disk_and_a_read_only_file_keep_their_codes_and_spoil_nothing()
    {
        var db = await FillAsync(1, onOpen: "pragma max_page_count = 40");

        var full = await Assert.ThrowsAsync<DatabaseException>(() => db.Crates.CreateAsync(new() { Seal = new byte[1_000_000] }));
        var readOnly = await Assert.ThrowsAsync<DatabaseException>(() => Open("Mode=ReadOnly").Crates.CreateAsync(new()));
        await db.Crates.CreateAsync(new() { Seal = [1] });

        Assert.Equal([13, 8], new[] { full, readOnly }.Select(error => ((Microsoft.Data.Sqlite.SqliteException)error.InnerException!).SqliteErrorCode));
        Assert.Equal(2, await db.Crates.CountAsync());
    }

    private async Task RunAsync(DepotDb db, Place place, Func<DepotDb, Task> work)
    {
        if (place is Place.Alone or Place.Transaction)
        {
            await (place == Place.Alone ? work(db) : db.TransactionAsync(_ => work(db)));
            return;
        }

        await using var connection = await ConnectAsync();
        await using var transaction = place == Place.BorrowedTransaction ? connection.BeginTransaction() : null;
        await work(db.With(connection, transaction));
        transaction?.Commit();
    }
}
