namespace OrmGen.Tests.ForeignTables;

public sealed class RightsTests : ForeignTableTest
{
    [PostgresFact]
    public async Task A_role_that_cannot_read_can_insert_and_one_that_can_delete_can_truncate()
    {
        var db = await OpenAsync(Engine.Postgres, Items(Engine.Postgres));
        await using var neverCommitted = await db.BeginTransactionAsync();
        await BecomeAsync(db, "insert, delete on items");

        await db.Items.CreateAsync(new() { Id = 100, Code = "a" });
        Assert.Equal(30, await db.Items.BulkCreateAsync(Many(30, withKeys: true)));
        Assert.Equal(2, await db.Items.BulkCreateAsync(Many(32, withKeys: true), ignoreDuplicates: true));
        await db.Items.TruncateAsync();

        await db.ExecuteAsync($"reset role");
        Assert.Empty(await RowsAsync(db));
    }

    [PostgresFact]
    public async Task Many_rows_need_no_right_to_insert_their_keys()
    {
        var db = await OpenAsync(Engine.Postgres, Items(Engine.Postgres));
        await using var neverCommitted = await db.BeginTransactionAsync();
        await BecomeAsync(db, "select, insert (code) on items", "usage on sequence items_id_seq");

        Assert.Equal(30, await db.Items.BulkCreateAsync(Many(30)));
    }

    [PostgresFact]
    public async Task Replacing_links_needs_no_right_to_update_their_owner()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        await store.ExecuteAsync("create domain citext as text");
        var db = await store.SyncAsync<GenreDb>();
        var (shelf, genre) = (await db.Shelves.CreateAsync(new()), await db.Genres.CreateAsync(new() { Name = "a" }));
        await using var neverCommitted = await db.BeginTransactionAsync();
        await BecomeAsync(db, "select on shelves, genres", "select, insert, delete on shelvings");

        await db.Shelves.Related(shelf, s => s.Genres).SetAsync([genre]);

        Assert.Equal(1, await db.Shelvings.CountAsync());
    }

    private static async Task BecomeAsync(Database db, params string[] grants)
    {
        var (role, schema) = ($"limited_{Guid.NewGuid():N}", (await db.QueryAsync<string>($"select current_schema()::text"))[0]);
        var granted = string.Concat(grants.Append($"usage on schema {schema}").Select(grant => $"grant {grant} to {role};"));
#pragma warning disable OG0113 // Every part is from this file.
        await db.ExecuteAsync(Sql.Unsafe($"create role {role}; {granted} set local role {role}"));
#pragma warning restore OG0113
    }
}
