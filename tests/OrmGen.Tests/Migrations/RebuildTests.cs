namespace OrmGen.Tests.Migrations;

/// <summary>Changes that SQLite can make only by copying the table.</summary>
public sealed class RebuildTests : SchemaTest
{
    private static readonly Action<SchemaBuilder> ChangeDefault = schema => schema.ChangeColumn("chats", "title", ColumnType.Text.Default("new"), ColumnType.Text.Default("untitled"));

    [EngineTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Changing_a_parent_keeps_its_children_and_foreign_keys_stay_enforced(Engine engine, bool fails)
    {
        var (store, db) = await ChatsAsync(engine);

        await (fails ? FailureAsync(db, ChangeDefault + (schema => schema.Sql("select nothing"))) : db.Schema.ChangeAsync(ChangeDefault));

        Assert.Equal(6, await db.Messages.CountAsync());
        Assert.Equal([fails ? "new" : "untitled"], await RowsAsync(store, "insert into chats (rank) values (1) returning title"));
        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Messages.CreateAsync(new() { ChatId = 99 }));
        await db.Chats.Where(chat => chat.Id == 1).DeleteAsync();
        Assert.Equal(3, await db.Messages.CountAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Indexes_constraints_triggers_views_and_the_id_sequence_survive(bool removes)
    {
        var (store, db) = await ChatsAsync(Engine.Sqlite);
        await store.ExecuteAsync("""
            create table [odd, (items] ( -- a comment, with ) and '
                id integer primary key autoincrement,
                `code` text collate nocase constraint "has code" not null on conflict fail,
                size integer default -1 check ([odd, (items].size <> 0), /* primary key, */
                chat_id integer default null references chats (id) on delete set null on update set default not deferrable,
                spare text unique default 'a, b)',
                twice integer generated always as (size * 2) stored,
                constraint small check (size < 100));
            create unique index by_code on [odd, (items] (code);
            create unique index large on [odd, (items] (size) where size > 50;
            create table log (code text);
            create trigger logged after insert on [odd, (items] begin insert into log values (new.code); end;
            create trigger cleared after delete on chats begin update [odd, (items] set size = 7 where chat_id is null; end;
            create view codes as select id, code, twice from [odd, (items];
            insert into [odd, (items] (code, size, chat_id, spare) values ('a', 60, 1, 'x'), ('b', 1, 1, 'y');
            delete from [odd, (items] where code = 'b';
            """);

        await db.Schema.ChangeAsync(removes
            ? schema => schema.DropColumn("odd, (items", "spare", allowDataLoss: true)
            : schema => schema.ChangeColumn("odd, (items", "spare", ColumnType.Text.Nullable().Default("a, b)"), ColumnType.Text.Nullable()));

        Task InsertAsync(string? code, int size, int chat) => db.ExecuteAsync($"insert into [odd, (items] (code, size, chat_id) values ({code}, {size}, {chat})");
        await Assert.ThrowsAsync<UniqueConstraintException>(() => InsertAsync("A", 1, 1));
        await Assert.ThrowsAsync<UniqueConstraintException>(() => InsertAsync("c", 60, 1));
        await Assert.ThrowsAsync<NotNullConstraintException>(() => InsertAsync(null, 1, 1));
        await Assert.ThrowsAsync<CheckConstraintException>(() => InsertAsync("c", 0, 1));
        await Assert.ThrowsAsync<CheckConstraintException>(() => InsertAsync("c", 100, 1));
        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => InsertAsync("c", 1, 99));
        await InsertAsync("c", 1, 2);
        await db.Chats.Where(chat => chat.Id == 1).DeleteAsync();
        Assert.Equal(["1|a|14", "3|c|2"], await RowsAsync(store, "select * from codes order by id"));
        Assert.Equal(["a", "b", "c"], await RowsAsync(store, "select code from log"));
    }

    [Fact]
    public async Task Row_ids_and_table_options_survive()
    {
        var (store, db) = await ChatsAsync(Engine.Sqlite);
        await store.ExecuteAsync("""
            create table loose (a text); insert into loose (rowid, a) values (5, 'x');
            create table tight (a text primary key, b integer) strict, without rowid; insert into tight values ('x', 1);
            """);

        await db.Schema.ChangeAsync(schema =>
        {
            schema.AddCheck("loose", "any", "a <> ''");
            schema.AddCheck("tight", "any", "a <> ''");
        });

        Assert.Equal(["5|x", "1|1"], await RowsAsync(store, "select rowid, a from loose; select wr, strict from pragma_table_list('tight')"));
    }

    [Fact]
    public async Task A_conflict_clause_does_not_drop_rows_during_the_copy()
    {
        var (store, db) = await ChatsAsync(Engine.Sqlite);
        await store.ExecuteAsync("create table tags (name text unique on conflict replace); insert into tags values ('a'), ('A')");

        await FailureAsync(db, schema => schema.ChangeColumn("tags", "name", ColumnType.Text.Nullable(), ColumnType.Text.Nullable(), convert: "lower(name)", allowDataLoss: true));

        Assert.Equal(["2"], await RowsAsync(store, "select count(*) from tags"));
    }

    [Fact]
    public async Task Old_orphans_are_tolerated_and_new_ones_refused()
    {
        var (store, db) = await ChatsAsync(Engine.Sqlite);
        await store.ExecuteAsync("pragma foreign_keys = off; insert into messages (chat_id) values (99)");

        await db.Schema.ChangeAsync(ChangeDefault);

        Assert.Contains("\"messages\" to \"chats\"", await FailureAsync(db, schema => schema.Sql("delete from chats")));
        Assert.Equal((2, 7), (await db.Chats.CountAsync(), await db.Messages.CountAsync()));
    }
}
