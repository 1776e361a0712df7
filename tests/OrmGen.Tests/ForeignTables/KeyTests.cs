namespace OrmGen.Tests.ForeignTables;

public sealed class KeyTests : ForeignTableTest
{
    [PostgresTheory]
    [InlineData("create sequence other start 500; alter table items alter id set default nextval('other')", 500, 1)]
    [InlineData("alter table items alter id set default nextval('items_id_seq') * 10", 10, 10)]
    [InlineData("alter table items add twin bigint default currval('items_id_seq') check (twin = id)", 1, 1)]
    public async Task Many_rows_get_the_keys_that_single_inserts_would(string change, int first, int step)
    {
        var db = await OpenAsync(Engine.Postgres, Items(Engine.Postgres) + change);
        var items = Many(30);

        await db.Items.BulkCreateAsync(items);

        Assert.Equal(Enumerable.Range(0, 30).Select(i => (long)(first + (i * step))), items.Select(item => item.Id));
    }

    [Fact]
    public async Task A_key_that_SQLite_would_leave_NULL_is_refused()
    {
        var db = await OpenAsync(Engine.Sqlite, "create table items (id bigint primary key, code text)");

        await Assert.ThrowsAsync<StoredValueException>(() => db.Items.CreateAsync(new()));
        await Assert.ThrowsAsync<StoredValueException>(() => db.Items.BulkCreateAsync(Many(30), returnKeys: false));
        await db.Items.CreateAsync(new() { Id = 4, Code = "a" });

        Assert.Equal([(4, "a")], await RowsAsync(db));
    }

    [PostgresFact]
    public async Task A_key_that_is_always_generated_takes_every_write()
    {
        var db = await OpenAsync(Engine.Postgres, """
            create table items (id bigint generated always as identity primary key, code text not null unique);
            create table visits (id int generated always as identity, zone int, note text, primary key (id, zone))
            """);
        var (item, visit) = (await db.Items.CreateAsync(new() { Code = "a" }), await db.Visits.UpsertAsync(new() { Zone = 3 }));
        (item.Code, visit.Note) = ("b", "seen");

        await db.Items.UpsertAsync(item);
        await db.Items.UpsertAsync(item, on: i => [i.Code]);
        await db.Items.UpsertAsync(item, update: i => [i.Id]);
        await db.Items.BulkUpsertAsync([item, new() { Id = 7, Code = "c" }]);
        await db.Items.UpdateAsync(item);
        await db.Items.CreateAsync(new() { Code = "d" });
        await db.Visits.UpsertAsync(visit);

        Assert.Equal([(1, "b"), (7, "c"), (8, "d")], await RowsAsync(db));
        Assert.Equal([(1, "seen")], await db.Visits.Select(v => (v.Id, v.Note)).FindAllAsync());
    }

    [EngineTheory]
    public async Task Links_between_keys_that_ignore_case_are_found_in_any_spelling(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);
        await store.ExecuteAsync(engine == Engine.Postgres ? "create extension citext" : """
            create table genres (Name text collate nocase primary key);
            create table shelvings (ShelfId int, GenreName text collate nocase references genres, Place int, primary key (ShelfId, GenreName))
            """);
        var db = await store.SyncAsync<GenreDb>();
        var shelf = await db.Shelves.CreateAsync(new());
        Genre[] genres = [new() { Name = "Crime" }, new() { Name = "Poetry" }, new() { Name = "Travel" }];
        await db.Genres.BulkCreateAsync(genres);
        await db.Shelvings.BulkCreateAsync([new() { ShelfId = shelf.Id, GenreName = "crime", Place = 4 }, new() { ShelfId = shelf.Id, GenreName = "POETRY", Place = 5 }]);
        var related = db.Shelves.Related(shelf, s => s.Genres);

        Assert.True(await related.HasAsync(new Genre { Name = "CRIME" }));
        await related.AddAsync(genres);
        await related.SetAsync([genres[0], genres[2]]);
        await related.RemoveAsync(new Genre { Name = "travel" });

        Assert.Equal([("crime", 4)], await db.Shelvings.Select(s => (s.GenreName, s.Place)).FindAllAsync());
        Assert.Equal("Crime", Assert.Single((await db.Shelves.Include(s => s.Genres).FindOneAsync())!.Genres!).Name);
    }

    [Fact]
    public async Task Each_SQLite_connection_gets_the_collations_and_functions_of_the_callback()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        await using var db = new InheritedDb(o => o.UseSqlite($"{store.ConnectionString};Pooling=False", connection =>
        {
            connection.CreateCollation("backwards", (left, right) => string.CompareOrdinal(right, left));
            connection.CreateFunction("twice", (long number) => number * 2);
        }));
        await using var without = new InheritedDb(o => o.UseSqlite(store.ConnectionString, null));
        await db.ExecuteAsync($"create table items (id integer primary key, code text collate backwards)");
        await db.Items.BulkCreateAsync(Many(3));

        Assert.Equal([3, 2, 1], await db.Items.OrderBy(i => i.Code).Select(i => i.Id).FindAllAsync());
        Assert.Equal([8], await db.QueryAsync<int>($"select twice(4)"));
        Assert.Contains("onConnection", (await Assert.ThrowsAsync<DatabaseException>(() => without.Items.OrderBy(i => i.Code).FindAllAsync())).Message);
    }
}
