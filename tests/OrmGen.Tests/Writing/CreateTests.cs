using Microsoft.Data.Sqlite;

namespace OrmGen.Tests.Writing;

public sealed class CreateTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_value_is_written_whatever_the_column_default(Engine engine)
    {
        var db = await CreateAsync<WritingDb>(engine);

        await db.Items.SeedAsync(new() { Name = "a", Active = false, Retries = 0 }, new() { Name = "b" });

        Assert.Equal([(false, 0), (true, 3)], await db.Items.OrderBy(i => i.Id).Select(i => (i.Active, i.Retries)).FindAllAsync());
    }

    [EngineTheory]
    public async Task Generated_keys_go_on_after_explicit_ones_and_are_not_reused(Engine engine)
    {
        var db = await CreateAsync<WritingDb>(engine);
        await db.Items.SeedAsync(new() { Id = 1, Name = "a" }, new() { Id = 3, Name = "c" }, new() { Id = 2, Name = "b" });

        var fourth = await db.Items.CreateAsync(new() { Name = "d" });
        await db.Items.DeleteAsync(fourth);
        var fifth = await db.Items.CreateAsync(new() { Name = "e" });

        Assert.Equal((4, 5), (fourth.Id, fifth.Id));
    }

    [Fact]
    public async Task No_key_is_given_out_for_a_row_that_a_SQLite_reader_keeps_from_committing()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        await using var db = new WritingDb(o => o.UseSqlite(store.ConnectionString + ";Default Timeout=1", onOpen: "pragma journal_mode = delete"));
        await db.Schema.SyncAsync();
        await db.Items.SeedAsync(new() { Name = "a" }, new() { Name = "b" });
        await using var other = (SqliteConnection)await store.ConnectAsync();
        await using var command = new SqliteCommand("select * from Items", other);
        await using var reader = await command.ExecuteReaderAsync();
        await reader.ReadAsync();
        Item refused = new() { Name = "refused" };

        await Assert.ThrowsAsync<TransactionConflictException>(() => db.Items.CreateAsync(refused));
        await using var patient = store.Open<WritingDb>();
        var waiting = patient.Items.CreateAsync(new() { Name = "waited" });
        await reader.CloseAsync();

        Assert.Equal((0, 3), (refused.Id, (await waiting).Id));
        Assert.Equal(["a", "b", "waited"], await store.ColumnAsync("select Name from Items order by Id"));
    }
}
