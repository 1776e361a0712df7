namespace OrmGen.Tests.Migrations;

/// <summary>Steps on tables that have more than the steps say.</summary>
public sealed class KeptRuleTests : SchemaTest
{
    [PostgresFact]
    public async Task Indexes_that_are_dropped_and_added_around_a_change_keep_their_options()
    {
        var (store, db) = await OpenAsync(Engine.Postgres, """
            create table t (item int, b text, c int);
            alter table t add constraint t_item_key unique nulls not distinct (item) include (c) deferrable initially deferred;
            create index t_b_idx on t (b collate "C" text_pattern_ops nulls first) with (fillfactor = 70);
            create index partial on t (item) include (c) where item > 0;
            create index on_sql on t ((item + 1)) include (c);
            create index replaced on t (item) include (c);
            comment on index t_b_idx is 'for search';
            """);

        await db.Schema.ChangeAsync(schema =>
        {
            Array.ForEach(["t_item_key", "t_b_idx", "partial", "on_sql", "replaced"], name => schema.DropIndex("t", name));
            schema.RenameColumn("t", "item", "a");
            schema.RenameTable("t", "u");
            schema.ChangeColumn("u", "a", ColumnType.Int32.Nullable(), ColumnType.Int64.Nullable());
            schema.AddIndex("u", ["a"], unique: true);
            schema.AddIndex("u", ["b"]);
            schema.AddIndex("u", ["a"], where: "a > 0", name: "partial");
            schema.AddIndexSql("u", "(a + 1)", "on_sql");
            schema.AddIndex("u", ["a", "b"], name: "replaced");
        });

        Assert.Equal(
            [
                "on_sql|(((a + 1))) INCLUDE (c)|NULL",
                "partial|(a) INCLUDE (c) WHERE (a > 0)|NULL",
                "replaced|(a, b)|NULL",
                "u_a_key|(a) INCLUDE (c) NULLS NOT DISTINCT|NULL",
                "u_b_idx|(b COLLATE \"C\" text_pattern_ops NULLS FIRST) WITH (fillfactor='70')|for search",
            ],
            await RowsAsync(store, """
                select relname::text, split_part(pg_get_indexdef(oid), 'btree ', 2), obj_description(oid, 'pg_class')
                from pg_index join pg_class on oid = indexrelid where indrelid = 'u'::regclass order by relname
                """));
        Assert.Equal(["u_a_key|True"], await RowsAsync(store, "select conname::text, condeferred from pg_constraint where conrelid = 'u'::regclass"));
        Assert.Contains("options that would be lost", await FailureAsync(db, schema =>
        {
            schema.DropIndex("u", "partial");
            schema.RenameColumn("u", "a", "z");
            schema.AddIndex("u", ["z"], where: "z > 5", name: "partial");
        }));
        Assert.Contains("u_a_key includes it", await FailureAsync(db, schema => schema.DropColumn("u", "c", allowDataLoss: true)));
    }

    [PostgresFact]
    public async Task A_foreign_key_that_is_dropped_and_added_around_a_change_keeps_its_options()
    {
        var (store, db) = await OpenAsync(Engine.Postgres, """
            create table p (shop int, id int, primary key (shop, id));
            create table t (shop int, item int);
            insert into t values (1, 1);
            alter table t add constraint theirs foreign key (shop, item) references p match full on delete set null (item) not valid;
            comment on constraint theirs on t is 'why';
            """);

        await db.Schema.ChangeAsync(schema =>
        {
            schema.DropForeignKey("t", ["shop", "item"], "p");
            schema.ChangeColumn("t", "item", ColumnType.Int32.Nullable(), ColumnType.Int64.Nullable());
            schema.RenameColumn("t", "item", "p_id");
            schema.AddForeignKey("t", ["shop", "p_id"], "p", ["shop", "id"], ReferentialAction.SetNull);
        });

        Assert.Equal(
            ["theirs|FOREIGN KEY (shop, p_id) REFERENCES p(shop, id) MATCH FULL ON DELETE SET NULL (p_id) NOT VALID|why"],
            await RowsAsync(store, "select conname::text, pg_get_constraintdef(oid), obj_description(oid, 'pg_constraint') from pg_constraint where conrelid = 't'::regclass"));
    }

    [Fact]
    public async Task On_SQLite_a_remade_index_keeps_its_collation_and_its_conflict_clause()
    {
        var (store, db) = await OpenAsync(Engine.Sqlite, """
            create table t (id integer primary key, a text, b text, unique (a collate nocase) on conflict ignore) strict, without rowid;
            create unique index t_b_key on t (b collate nocase);
            insert into t values (1, 'a', 'b');
            """);

        await db.Schema.ChangeAsync(schema =>
        {
            schema.DropIndex("t", "t_a_key");
            schema.DropIndex("t", "t_b_key");
            schema.RenameColumn("t", "a", "x");
            schema.RenameTable("t", "u");
            schema.AddIndex("u", ["x"], unique: true);
            schema.AddIndex("u", ["b"], unique: true);
            schema.RenameIndex("u", "u_b_key", "other");
        });

        await store.ExecuteAsync("insert into u values (2, 'A', 'c'); insert or ignore into u values (3, 'z', 'B')");
        Assert.Equal(["1|a|b"], await RowsAsync(store, "select * from u"));
        Assert.Equal(["other", "u_x_key"], (await DescribeAsync(db, "u")).Indexes.Select(index => index.Name));
        Assert.Equal(["1|1"], await RowsAsync(store, "select wr, strict from pragma_table_list('u')"));
    }

    [EngineTheory]
    public async Task A_number_that_becomes_a_decimal_keeps_its_check_and_its_partial_index(Engine engine)
    {
        var (store, db) = await OpenAsync(engine, """
            create table t (code text, price integer not null check (price > 0 and price <= 100));
            create unique index dear on t (code) where price > 20;
            insert into t values ('a', 9), ('a', 5), ('a', 100);
            """);

        await db.Schema.ChangeAsync(schema => schema.ChangeColumn("t", "price", ColumnType.Int32, ColumnType.Decimal));

        await store.ExecuteAsync("insert into t values ('a', '3.5')");
        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => store.ExecuteAsync("insert into t values ('b', '0.0')"));
        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => store.ExecuteAsync("insert into t values ('a', '20.5')"));
        Assert.Equal(["4"], await RowsAsync(store, "select count(*) from t"));
    }

    [EngineTheory]
    public async Task A_view_whose_meaning_a_new_type_would_change_is_named(Engine engine)
    {
        var (_, db) = await OpenAsync(engine, "create table t (id integer, price integer not null); create view costly as select id from t where price > 20");
        static void Change(SchemaBuilder schema) => schema.ChangeColumn("t", "price", ColumnType.Int32, ColumnType.Decimal);

        Assert.Contains("costly", await FailureAsync(db, Change));

        await db.Schema.ChangeAsync(schema =>
        {
            schema.Sql("drop view costly");
            schema.Sql("create view listed as select id, t.price from t where price is not null", DatabaseEngine.Sqlite);
            Change(schema);
        });
    }

    [EngineTheory]
    public async Task A_step_that_would_break_a_trigger_names_it_unless_the_migration_mends_it(Engine engine)
    {
        const string Body = "insert into log (note, extra) values (new.name, 1);";
        var (store, db) = await OpenAsync(engine, "create table t (name text, spare text); create table log (note text, extra integer);" + (engine == Engine.Sqlite
            ? $"create trigger keep_log after insert on t begin {Body} end"
            : $"create function write_log() returns trigger language plpgsql as $$ begin {Body} return new; end $$; create trigger keep_log after insert on t for each row execute function write_log()"));

        Assert.Contains("keep_log", await FailureAsync(db, schema => schema.DropColumn("log", "extra", allowDataLoss: true)));
        Assert.Contains("keep_log", await FailureAsync(db, schema => schema.DropColumn("t", "name", allowDataLoss: true)));
        Assert.Contains("keep_log", await FailureAsync(db, schema => schema.DropTable("log", allowDataLoss: true)));
        if (engine == Engine.Postgres)
        {
            Assert.Contains("keep_log", await FailureAsync(db, schema => schema.RenameColumn("t", "name", "label")));
        }

        await db.Schema.ChangeAsync(schema =>
        {
            schema.DropColumn("t", "spare", allowDataLoss: true);
            schema.RenameColumn("t", "name", "label");
            schema.Sql("create or replace function write_log() returns trigger language plpgsql as $$ begin insert into log values (new.label, 1); return new; end $$", DatabaseEngine.Postgres);
        });
        await store.ExecuteAsync("insert into t values ('a')");
        Assert.Equal(["a|1"], await RowsAsync(store, "select * from log"));
    }

    [EngineTheory]
    public async Task What_SQL_computed_is_rounded_as_its_column_would(Engine engine)
    {
        var (store, db) = await OpenAsync(engine, "select 1");

        await db.Schema.ChangeAsync(schema =>
        {
            schema.CreateTable("t", table => table.Column("due", ColumnType.Numeric(10, 2)).Column("cents", ColumnType.Double));
            schema.Sql("insert into t values (100.10 - 100, 1.15)");
            schema.ChangeColumn("t", "due", ColumnType.Numeric(10, 2), ColumnType.Decimal);
            schema.ChangeColumn("t", "cents", ColumnType.Double, ColumnType.Int32, convert: "cents * 100", allowDataLoss: true);
        });

        Assert.Equal(["0.1|115"], await RowsAsync(store, "select rtrim(cast(due as text), '0'), cents from t"));
    }

    [EngineTheory]
    public async Task Line_endings_reach_rows_but_not_the_schema(Engine engine)
    {
        var (store, db) = await OpenAsync(engine, "create table t (body text)");

        await db.Schema.ChangeAsync(schema =>
        {
            schema.Sql("create view v as\r\nselect length('a\r\nb') as n, length('\r\n') as m");
            schema.Sql("insert into t values ('a\r\nb')");
        });

        Assert.Equal(["3|2|4"], await RowsAsync(store, "select n, m, length(body) from v, t"));
    }

    [PostgresFact]
    public async Task A_function_with_an_atomic_body_is_sent_whole()
    {
        var (store, db) = await OpenAsync(Engine.Postgres, "create table t (n int)");

        await db.Schema.ChangeAsync(schema => schema.Sql("create function f() returns int language sql begin atomic select case when true then 2 end; end"));
        await db.ExecuteAsync($"""
            create procedure p() language sql begin atomic insert into t values (f()); insert into t values (length(';')); end;
            call p(); -- once
            """);

        Assert.Equal(["1", "2"], await RowsAsync(store, "select n from t order by n"));
    }

    [EngineTheory]
    public async Task A_baselined_migration_is_not_undone_and_needs_no_right_to_write_again(Engine engine)
    {
        var (store, _) = await OpenAsync(engine, "create table notes (id integer primary key, text text not null); insert into notes values (8, 'old')");
        var db = store.Open<NotesDb>();
        await db.Schema.BaselineAsync("CreateNotes");
        await using var reader = new NotesDb(options => _ = engine == Engine.Sqlite
            ? options.UseSqlite($"{store.ConnectionString};Mode=ReadOnly")
            : options.UsePostgres($"{store.ConnectionString};Options=-c default_transaction_read_only=on"));

        Assert.Equal("1_CreateNotes", (await Assert.ThrowsAsync<MigrationException>(() => db.Schema.UndoMigrationAsync())).Migration);

        Assert.Empty(await reader.Schema.BaselineAsync("CreateNotes"));
        Assert.Empty(await reader.Schema.MigrateToAsync("CreateNotes"));
        Assert.Equal(MigrationState.Applied, (await reader.Schema.ListMigrationsAsync())[0].State);
        Assert.Equal(["8|old"], await RowsAsync(store, "select * from notes"));
    }

    private async Task<(Store Store, ChatDb Db)> OpenAsync(Engine engine, string sql)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync(sql);
        return (store, store.Open<ChatDb>());
    }
}
