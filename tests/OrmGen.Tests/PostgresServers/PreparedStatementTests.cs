namespace OrmGen.Tests.PostgresServers;

public sealed class PreparedStatementTests : OrchardTest
{
    private const string OneConnection = $"{Prepared};Maximum Pool Size=1";

    private int _width = 100;

    [PostgresTheory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(200)]
    public async Task Text_outside_the_encoding_is_refused_and_spoils_no_later_write(int count)
    {
        var db = Open($"{OneConnection};Client Encoding=LATIN1;Encoding=iso-8859-1");
        List<Tree> Ending(string last) => [.. Enumerable.Range(1, count).Select(i => new Tree { Name = i == count ? last : "é" })];

        var error = await Assert.ThrowsAsync<InvalidValueException>(() => db.Trees.BulkCreateAsync(Ending("桜")));
        await Assert.ThrowsAsync<InvalidValueException>(() => db.Trees.All().Set(t => t.Name, "桜").UpdateReturningAsync());
        await db.Trees.BulkCreateAsync(Ending("é"));

        Assert.Contains("Encoding", error.Message);
        Assert.Equal(Enumerable.Repeat("é", count), await NamesAsync());
    }

    [PostgresFact]
    public async Task A_batch_that_the_server_refuses_halfway_spoils_no_later_write()
    {
        var db = Open(OneConnection);

        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Baskets.BulkCreateAsync([new() { Number = 1 }, new() { Number = 1 }, new() { Number = 2 }]));
        await db.Baskets.BulkCreateAsync([new() { Number = 3 }, new() { Number = 4 }]);

        Assert.Equal([3, 4], await Store.ColumnAsync("select number from baskets order by 1"));
    }

    [PostgresTheory]
    [InlineData(Place.Alone)]
    [InlineData(Place.BorrowedConnection)]
    public async Task Outside_a_transaction_every_kind_of_call_survives_a_changed_column(Place place)
    {
        await Store.ExecuteAsync("insert into trees (name, age) values ('oak', 0); insert into apples (tree_id) values (1)");

        await RunAsync(place, async db =>
        {
            Func<Task<string>>[] calls =
            [
                async () => (await db.Trees.FindByIdAsync(1))!.Name,
                async () => (await db.Trees.Include(t => t.Apples).FindAllAsync())[0].Name,
                async () => (await db.Trees.FindAndCountAllAsync()).Rows[0].Name,
                async () => (await db.Trees.StreamAsync().SingleAsync()).Name,
                async () => (await db.Trees.Include(t => t.Apples).StreamAsync().SingleAsync()).Name,
                async () => (await db.Trees.All().Set(t => t.Name, "oak").UpdateReturningAsync())[0].Name,
                async () => (await db.QueryAsync<string>($"select name from trees"))[0],
                async () => await db.StreamAsync<string>($"select name from trees").SingleAsync(),
            ];
            foreach (var call in calls)
            {
                await call();
                await call();
                await ChangeColumnAsync();
                Assert.Equal("oak", await call());
            }
        }, OneConnection);
    }

    [PostgresTheory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_stale_plan_in_the_middle_of_a_transaction_needs_Retries(int retries)
    {
        var db = Open(OneConnection);
        Task WorkAsync() => db.TransactionAsync(new() { Retries = retries }, async _ =>
        {
            await db.PlantAsync("elm");
            await db.Trees.FindAllAsync();
            await db.Trees.Select(t => t.Name).FindAllAsync();
        });
        await WorkAsync();
        await WorkAsync();
        await ChangeColumnAsync();

        var error = await Record.ExceptionAsync(WorkAsync);
        await WorkAsync();

        Assert.Equal(retries == 0 ? typeof(DatabaseException) : null, error?.GetType());
        Assert.Equal(3 + retries, (await NamesAsync()).Count);
    }

    [PostgresFact]
    public async Task A_stale_first_statement_of_a_transaction_is_run_again()
    {
        var db = Open(OneConnection);
        await db.PlantAsync("fir");
        await db.Trees.FindAllAsync();
        await db.Trees.FindAllAsync();
        await ChangeColumnAsync();

        await using var transaction = await db.BeginTransactionAsync();
        Assert.Equal("fir", Assert.Single(await db.Trees.FindAllAsync()).Name);
        await db.PlantAsync("undone");
        await transaction.RollbackAsync();

        Assert.Equal(["fir"], await NamesAsync());
    }

    [PostgresFact]
    public async Task Statements_that_were_dropped_on_the_server_are_prepared_again()
    {
        var db = Open(OneConnection);
        await db.PlantAsync("a");
        await db.PlantAsync("b");

        await db.ExecuteAsync($"deallocate all");
        await db.PlantAsync("c");

        Assert.Equal(["a", "b", "c"], await NamesAsync());
    }

    private Task ChangeColumnAsync() => Store.ExecuteAsync($"alter table trees alter name type varchar({++_width})");
}
