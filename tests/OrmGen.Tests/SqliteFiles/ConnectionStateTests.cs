using Microsoft.Data.Sqlite;

namespace OrmGen.Tests.SqliteFiles;

public sealed class ConnectionStateTests : DepotTest
{
    [Fact]
    public async Task Without_pooling_the_file_is_whole_and_closed_after_each_call()
    {
        await FillAsync(2, "Pooling=False");

        Assert.Equal([FilePath], Directory.GetFiles(Path.GetDirectoryName(FilePath)!));
        File.Copy(FilePath, $"{FilePath}.copy");
        Assert.Equal(2, await Open(source: $"{FilePath}.copy").Crates.CountAsync());
    }

    [Theory]
    [InlineData(":memory:", "Pooling=False")]
    [InlineData("", "")]
    [InlineData("file:", "")]
    [InlineData("file:depot?cache=private&mode=memory", "")]
    [InlineData("file:depot?vfs=memdb", "")]
    [InlineData("depot", "Vfs=memdb")]
    [InlineData("depot", "Mode=Memory;Default Timeout=2000000000")]
    public async Task A_database_without_a_file_is_the_same_for_every_call(string source, string keywords)
    {
        var db = Open(keywords, source);
        await db.Schema.SyncAsync();
        await db.Crates.BulkCreateAsync(Enumerable.Range(0, 70).Select(_ => new Crate()));

        await foreach (var crate in db.Crates.StreamAsync())
        {
            await db.Crates.DeleteAsync(crate);
        }

        Assert.Equal(0, await db.Crates.CountAsync());
    }

    [Theory]
    [InlineData("pragma query_only = on; select 1", "pragma query_only", 0)]
    [InlineData("/* c */ PRAGMA \"recursive_triggers\"(0); select 1", "pragma recursive_triggers", 1)]
    [InlineData("pragma main.cache_size = 7; select 1", "pragma cache_size", 123)]
    [InlineData("pragma case_sensitive_like = 1; select 1", "select 'a' like 'A'", 1)]
    [InlineData("pragma foreign_keys = off; select 1", "pragma foreign_keys", 1)]
    [InlineData("create temp table Spare (x); select 1", "select count(*) from sqlite_temp_master", 0)]
    [InlineData("attach ':memory:' as side; select 1", "select count(*) from pragma_database_list where name = 'side'", 0)]
    [InlineData("pragma user_version = 5", "pragma user_version", 5)]
    public async Task The_next_call_finds_the_connection_as_its_settings_made_it(string change, string question, int expected)
    {
        var db = await FillAsync(1, "Recursive Triggers=True", "pragma cache_size = 123");

        await db.ExecuteAsync(Sql.Unsafe(change));

        Assert.Equal([expected], await db.QueryAsync<int>(Sql.Unsafe(question)));
    }

    [Theory]
    [InlineData("pragma query_only = on")]
    [InlineData("pragma user_version = 3; pragma case_sensitive_like = 1")]
    [InlineData("create temp table Spare (x)")]
    [InlineData("create table if not exists temp.Spare (x)")]
    [InlineData("delete from Crates; create temp table Crates (x)")]
    [InlineData("attach ':memory:' as side")]
    public async Task What_a_later_call_would_count_on_is_refused_outside_a_transaction(string change)
    {
        var db = await FillAsync(1);

        Assert.Contains("onOpen", (await Assert.ThrowsAsync<InvalidQueryException>(() => db.ExecuteAsync(Sql.Unsafe(change)))).Message);

        Assert.Equal(1, await db.Crates.CountAsync());
        Assert.Equal([0], await db.QueryAsync<int>($"pragma user_version"));
        await db.TransactionAsync(_ => db.ExecuteAsync(Sql.Unsafe(change)));
    }

    [Theory]
    [InlineData("pragma secure_delete = on", "secure_delete", 1)]
    [InlineData("pragma journal_mode = wal; pragma cache_size = -77|pragma optimize|pragma query_only = 0", "cache_size", -77)]
    [InlineData("pragma auto_vacuum = full; vacuum", "auto_vacuum", 1)]
    [InlineData("pragma auto_vacuum = full|vacuum", "auto_vacuum", 1)]
    [InlineData("pragma journal_mode = delete|pragma page_size = 8192|vacuum", "page_size", 8192)]
    public async Task Pragmas_that_tune_the_database_or_act_on_its_file_last(string calls, string pragma, int expected)
    {
        var db = await FillAsync(1);

        foreach (var call in calls.Split('|'))
        {
            await db.ExecuteAsync(Sql.Unsafe(call));
        }

        Assert.Equal([expected], await db.QueryAsync<int>($"pragma {Sql.Identifier(pragma)}"));
    }

    [Fact]
    public async Task A_stream_that_keeps_moving_lets_a_writer_in()
    {
        var db = await FillAsync(5000, "Default Timeout=2", "pragma journal_mode = delete");
        var (seen, write) = (0, default(Task));

        await foreach (var crate in db.Crates.StreamAsync())
        {
            write ??= db.Crates.DeleteAsync(crate);
            seen++;
            await Task.Delay(write.IsCompleted ? 0 : 5);
        }

        await write!;
        Assert.Equal((5000, 4999L), (seen, await db.Crates.CountAsync()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_script_can_turn_foreign_keys_off_for_itself(bool inMemory)
    {
        var db = Open(source: inMemory ? ":memory:" : null);
        await db.Schema.SyncAsync();

        await db.ExecuteAsync($"pragma foreign_keys = off; insert into Parcels values (1, 7); pragma foreign_keys = on");
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.ExecuteAsync($"pragma foreign_keys = 0; insert into Parcels values (2, 7), (1, 7); pragma foreign_keys = 1"));

        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Parcels.CreateAsync(new() { CrateId = 7 }));
        Assert.Equal(1, await db.Parcels.CountAsync());
    }

    [Fact]
    public async Task A_change_of_foreign_keys_that_would_have_no_effect_is_refused()
    {
        var db = await FillAsync(1);

        await Assert.ThrowsAsync<InvalidQueryException>(() => db.ExecuteAsync($"pragma foreign_keys = off"));
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.ExecuteAsync($"delete from Crates; pragma foreign_keys = off; delete from Docks"));
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.TransactionAsync(_ => db.ExecuteAsync($"pragma foreign_keys = off")));
        await db.ExecuteAsync($"pragma foreign_keys = on");

        Assert.Equal(1, await db.Crates.CountAsync());
        Assert.Equal([1], await db.QueryAsync<int>($"pragma foreign_keys"));
    }

    [Fact]
    public async Task A_connection_hook_sets_the_connection_for_its_call_only()
    {
        var db = await FillAsync(0);
        var isLenient = true;
        db.AddHook(On.AfterConnect, context => isLenient ? context.Database.ExecuteAsync($"pragma foreign_keys = off") : Task.CompletedTask);

        await db.Parcels.CreateAsync(new() { CrateId = 7 });
        isLenient = false;

        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Parcels.CreateAsync(new() { CrateId = 7 }));
    }

    [Fact]
    public async Task A_transaction_that_onOpen_leaves_open_is_refused() =>
        Assert.Contains("onOpen", (await Assert.ThrowsAsync<InvalidQueryException>(() => Open(onOpen: "begin").PingAsync())).Message);

    [Fact]
    public async Task A_view_follows_its_connection_and_leaves_no_transaction_in_the_drivers_pool()
    {
        var db = await FillAsync(0);
        await using var connection = await ConnectAsync("Pooling=true");
        var view = db.With(connection);
        await using (await view.BeginTransactionAsync())
        {
            await view.Docks.CreateAsync(new() { Id = 1 });
            await connection.CloseAsync();
        }

        await using (var next = await ConnectAsync("Pooling=true"))
        {
            await Assert.ThrowsAsync<ConnectionException>(() => view.Docks.CreateAsync(new() { Id = 2 }));
            await Dapper.SqlMapper.ExecuteAsync(next, "insert into Docks values (3)");
            await connection.OpenAsync();
            await view.Docks.CreateAsync(new() { Id = 4 });
        }

        SqliteConnection.ClearPool(connection);
        Assert.Equal([3L, 4L], await Store.ColumnAsync("select Id from Docks order by Id"));
    }
}
