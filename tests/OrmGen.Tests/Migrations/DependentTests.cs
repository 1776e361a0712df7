using OrmGen.Internal;

namespace OrmGen.Tests.Migrations;

/// <summary>What steps do to the views, triggers and rules around them.</summary>
public sealed class DependentTests : SchemaTest
{
    private const string Prices = "create table t (id integer primary key, price integer not null); create table u (id integer primary key, price integer); insert into t values (1, 5);";

    [EngineTheory]
    public async Task Data_keeps_its_line_endings_beside_a_schema_that_does_not(Engine engine)
    {
        var (store, db) = await OpenAsync(engine, "create table log (x text)");

        await db.Schema.ChangeAsync(schema =>
        {
            schema.Sql("create table t (x text default 'a\r\nb');\r\ninsert into t values ('a\r\nb'); insert into t default values; create view v as select 'a\r\nb' as x");
            schema.Sql("create trigger g after update on t when length(old.x) = 4 begin select 1; insert into log values ('a\r\nb'); end; update t set x = x || 'c\r\n'", DatabaseEngine.Sqlite);
            schema.Sql("create procedure p() begin atomic select 1; insert into log values ('a\r\nb'); end; call p(); do $$ begin update t set x = x || 'c\r\n'; end $$", DatabaseEngine.Postgres);
        });

        Assert.Equal(["6|3|3", "7|3|3"], await RowsAsync(store, "select length(t.x), length(v.x), length(log.x) from t, v, log order by 1"));
    }

    [EngineTheory]
    public async Task A_later_migration_of_the_run_may_mend_a_trigger(Engine engine)
    {
        var (store, db) = await OpenAsync(engine, "create table t (n integer); create table log (a integer, b integer);" + (engine == Engine.Sqlite
            ? "create trigger keep after insert on t begin insert into log (a) values (1); end"
            : "create function note() returns trigger language plpgsql as $$ begin insert into log (a) values (1); return new; end $$; create trigger keep after insert on t for each row execute function note()"));
        NamedMigration breaks = new("1", new Steps(schema => schema.ByEngine(_ => schema.RenameColumn("log", "a", "c"), _ => schema.DropColumn("log", "a", allowDataLoss: true))));
        NamedMigration other = new("2", new Steps(schema => schema.Sql("delete from log")));
        NamedMigration fails = new("3", new Steps(schema => schema.Sql("select 'drop trigger keep'")));
        NamedMigration mends = new("3", new Steps(schema =>
        {
            schema.Sql("drop trigger keep; create trigger keep after insert on t begin insert into log (b) values (2); end", DatabaseEngine.Sqlite);
            schema.Sql("create or replace function note() returns trigger language plpgsql as $$ begin insert into log (b) values (2); return new; end $$", DatabaseEngine.Postgres);
        }));
        Task<IReadOnlyList<string>> RunAsync(params NamedMigration[] all) => new Migrator(db, all).MigrateAsync(null, default);

        Assert.Equal("1", (await Assert.ThrowsAsync<MigrationException>(() => RunAsync(breaks, other))).Migration);
        await store.ExecuteAsync("insert into t values (1)");

        Assert.Equal(["1", "2", "3"], await RunAsync(breaks, other, mends));
        await store.ExecuteAsync("insert into t values (1)");
        Assert.Equal(["2"], await RowsAsync(store, "select b from log"));

        NamedMigration again = new("4", new Steps(schema => schema.DropTable("log", allowDataLoss: true)));
        Assert.Equal("5", (await Assert.ThrowsAsync<MigrationException>(() => RunAsync(again, fails with { Name = "5" }))).Migration);
    }

    [Theory]
    [InlineData("create view v as select t.id from t join u on u.id = t.id where u.price > 2")]
    [InlineData("create view v as select a.price from t a join u as b on b.id = a.id where b.price > 2")]
    [InlineData("create view w as select u.price from t, u; create view v as select 1 from w where price > 2")]
    [InlineData("create trigger v after insert on u when new.price > 2 begin delete from t; end")]
    [InlineData("create view v (number, price) as select id, price from t order by 1")]
    public async Task On_SQLite_what_does_not_compute_with_a_new_decimal_stays(string sql)
    {
        var (store, db) = await OpenAsync(Engine.Sqlite, Prices + sql);

        await db.Schema.ChangeAsync(ToDecimal);

        Assert.Equal(["text"], await RowsAsync(store, "select typeof(price) from t"));
    }

    [Theory]
    [InlineData("create view v as select u.id from t u join u t on u.id = t.id where u.price > 2")]
    [InlineData("create view v as select 1 from (select * from t) u where u.price > 2")]
    [InlineData("create view w as select * from t; create view v as select 1 from w x where x.price > 2")]
    [InlineData("create trigger v after insert on t when new.price > 2 begin delete from u; end")]
    [InlineData("create view v (id, cost) as select id, price from t; create view w as select id from v where cost > 20")]
    [InlineData("create view v as with c (id, cost) as (select * from t) select id from c where cost > 20")]
    [InlineData("create view v as select id, price from t order by 2 desc limit 1")]
    public async Task On_SQLite_what_computes_with_a_new_decimal_is_named(string sql)
    {
        var (_, db) = await OpenAsync(Engine.Sqlite, Prices + sql);

        Assert.Contains("\"v\" uses", await FailureAsync(db, ToDecimal));
    }

    [PostgresFact]
    public async Task A_trigger_that_reads_the_column_of_another_table_is_named()
    {
        var (store, db) = await OpenAsync(Engine.Postgres, """
            create table rates (id int, rate int); create table t (id int, rate int); insert into rates values (1, 7);
            create function f() returns trigger language plpgsql as $$ begin return new; end $$;
            create trigger fill before insert on t for each row execute function f();
            """);
        Task WriteAsync(string body) => store.ExecuteAsync($"create or replace function f() returns trigger language plpgsql as $$ declare r record; begin {body}; return new; end $$");
        static void Rename(SchemaBuilder schema) => schema.RenameColumn("rates", "rate", "factor");

        string[] bodies = ["select rate into new.id from rates", "select x.rate into new.id from t join rates x using (id)", "select * into r from rates; new.id := r.rate"];
        foreach (var body in bodies)
        {
            await WriteAsync(body);
            Assert.Contains("trigger fill", await FailureAsync(db, Rename));
        }

        await WriteAsync("select factor as rate into new.rate from rates; perform t.rate from t, rates");
        await db.Schema.ChangeAsync(Rename);
        await store.ExecuteAsync("insert into t values (1)");
        Assert.Equal(["1|7"], await RowsAsync(store, "select * from t"));
    }

    [EngineTheory]
    public async Task Sync_finds_a_free_name_for_an_index_that_a_renamed_table_has_kept(Engine engine)
    {
        var (store, _) = await OpenAsync(engine, "create table archive (text text); create unique index notes_text_key on archive (text)");
        var db = store.Open<NotesDb>();

        await db.Schema.SyncAsync();
        await db.Schema.SyncAsync();

        Assert.Equal(["notes_text_key_2"], (await DescribeAsync(db, "notes")).Indexes.Select(index => index.Name));
        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => store.ExecuteAsync("insert into notes (text, stars) values ('a', 1), ('a', 2)"));
    }

    [EngineTheory]
    public async Task Dropping_a_column_warns_of_the_rules_that_other_columns_lose(Engine engine)
    {
        var (store, _) = await OpenAsync(engine, """
            create table t (email text, a integer, gone integer unique check (gone > 0), constraint positive check (a > 0 and gone > 0));
            create unique index live on t (email) where gone is null;
            """);
        List<string> lines = [];
        await using var db = new ChatDb(options =>
        {
            store.Configure(options);
            options.LoggerFactory = new RecordingLog(lines.Add);
        });

        await db.Schema.ChangeAsync(schema => schema.DropColumn("t", "gone", allowDataLoss: true));

        Assert.Collection(
            lines.Where(line => line.Contains("also drops", StringComparison.Ordinal)),
            line => Assert.Contains("unique index \"live\"", line),
            line => Assert.Contains("check \"positive\"", line));
    }

    private static void ToDecimal(SchemaBuilder schema) => schema.ChangeColumn("t", "price", ColumnType.Int32, ColumnType.Decimal);

    private async Task<(Store Store, ChatDb Db)> OpenAsync(Engine engine, string sql)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync(sql);
        return (store, store.Open<ChatDb>());
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("OrmGen", "OG0200", Justification = "The tests hand it to a migrator themselves.")]
    private sealed class Steps(Action<SchemaBuilder> list) : Migration
    {
        protected override void Up(SchemaBuilder schema) => list(schema);
    }
}
