namespace OrmGen.Tests.PostgresServers;

public sealed class WriteOutcomeTests : OrchardTest
{
    public static TheoryData<Place, string> PlacesAndSettings
    {
        get
        {
            TheoryData<Place, string> all = new() { { Place.Alone, "Multiplexing=true" }, { Place.Transaction, "Multiplexing=true" } };
            foreach (var place in Enum.GetValues<Place>())
            {
                all.Add(place, "");
                all.Add(place, Prepared);
            }

            return all;
        }
    }

    [PostgresTheory]
    [MemberData(nameof(PlacesAndSettings))]
    public async Task A_write_whose_rows_cannot_be_read_is_undone_and_its_neighbours_are_kept(Place place, string keywords)
    {
        await Store.ExecuteAsync("""
            insert into trees (name, age) values ('young', 1), ('old', 255), ('unreadable', 999);
            alter table baskets alter grade set default 999;
            create function fell() returns setof int language sql as 'delete from trees returning age'
            """);

        await RunAsync(place, async db =>
        {
            await db.PlantAsync("before");
            Func<Task>[] unreadable =
            [
                () => db.Trees.All().DeleteReturningAsync(),
                () => db.Trees.All().Set(t => t.Name, "changed").UpdateReturningAsync(),
                () => db.Trees.All().Select(t => t.Age).DeleteReturningAsync(),
                () => db.Baskets.CreateAsync(new()),
                () => db.Baskets.UpsertAsync(new(), on: b => [b.Number]),
                () => db.QueryAsync<byte>($"delete from trees returning age"),
                () => db.QueryAsync<byte>($"with gone as (delete from trees returning age) select age from gone"),
                () => db.QueryAsync<byte>($"select * from fell()"),
                () => db.QueryAsync<byte>($"update trees set name = 'changed'; select age from trees"),
                async () => await db.StreamAsync<byte>($"delete from trees returning age").ToListAsync(),
            ];
            foreach (var write in unreadable)
            {
                await Assert.ThrowsAsync<StoredValueException>(write);
            }

            await Assert.ThrowsAsync<InvalidQueryException>(() => db.QueryAsync<int>($"delete from trees returning id, age"));
            await Assert.ThrowsAsync<InvalidQueryException>(() => db.QueryAsync<int>($"drop table baskets"));
            await Assert.ThrowsAsync<StoredValueException>(async () => await db.StreamAsync<byte>($"select * from fell()").ToListAsync());
            await db.PlantAsync("after");
        }, keywords);

        Assert.Equal(["young", "old", "unreadable", "before", "after"], await NamesAsync());
        Assert.Equal([1255L], await Store.ColumnAsync("select sum(age) from trees"));
        Assert.Empty(await Store.ColumnAsync("select id from baskets"));
    }

    [PostgresTheory]
    [MemberData(nameof(Places))]
    public async Task A_bulk_insert_whose_rows_cannot_be_read_is_undone(Place place)
    {
        await Store.ExecuteAsync("alter table baskets alter grade set default 999");

        await RunAsync(place, async db =>
        {
            await db.PlantAsync("kept");
            var error = await Record.ExceptionAsync(() => db.Baskets.BulkCreateAsync([new() { Number = 1 }, new() { Number = 2 }]));

            // A bulk write needs a transaction or savepoint, and can begin neither in a transaction that it was not told of.
            Assert.IsType(place == Place.UnnamedTransaction ? typeof(TransactionStateException) : typeof(StoredValueException), error);
        });

        Assert.Equal(["kept"], await NamesAsync());
        Assert.Empty(await Store.ColumnAsync("select id from baskets"));
    }

    [PostgresFact]
    public async Task A_key_that_is_too_large_for_its_property_stores_no_row()
    {
        await Store.ExecuteAsync("alter table trees alter id type bigint; alter table trees alter id restart with 3000000000");
        var db = Open();

        await Assert.ThrowsAnyAsync<OrmGenException>(() => db.PlantAsync("one"));
        await Assert.ThrowsAnyAsync<OrmGenException>(() => db.PlantManyAsync(2));
        await Assert.ThrowsAnyAsync<OrmGenException>(() => db.PlantManyAsync(200));

        Assert.Empty(await NamesAsync());
    }

    [PostgresFact]
    public async Task A_deferred_constraint_that_refuses_a_returning_write_keeps_its_meaning()
    {
        await Store.ExecuteAsync("insert into trees (name, age) values ('a', 0), ('b', 0); alter table trees add unique (name) deferrable initially deferred");

        await Assert.ThrowsAsync<UniqueConstraintException>(() => Open().Trees.All().Set(t => t.Name, "same").UpdateReturningAsync());

        Assert.Equal(["a", "b"], await NamesAsync());
    }

    [PostgresFact]
    public async Task Statements_that_refuse_a_transaction_still_run()
    {
        await Store.ExecuteAsync("create procedure sow(inout n int) language plpgsql as $$ begin insert into trees (name, age) values ('sown', 0); commit; end $$");
        var db = Open();

        await db.ExecuteAsync($"vacuum trees");
        Assert.Equal([7], await db.QueryAsync<int>($"call sow(7)"));
        await Assert.ThrowsAsync<UnknownOutcomeException>(() => db.QueryAsync<byte>($"call sow(999)"));

        Assert.Equal(["sown", "sown"], await NamesAsync());
    }
}
