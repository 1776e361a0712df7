namespace OrmGen.Tests.ForeignTables;

public sealed class TriggerTests : ForeignTableTest
{
    private const string SqliteSheets = "create table sheets (id integer primary key, title text, hits int, edition int default 0);";

    private const string SqliteEditions = """
        create trigger first after insert on sheets begin update sheets set edition = 1 where id = new.id; end;
        create trigger next after update of title, hits on sheets begin update sheets set edition = edition + 1 where id = new.id; end;
        """;

    private const string PostgresEditions = """
        create table sheets (id serial primary key, title text, hits int, edition int);
        create function edit() returns trigger language plpgsql as 'begin new.edition = coalesce(old.edition, 0) + 1; return new; end';
        create trigger edit before insert or update on sheets for each row execute function edit()
        """;

    [EngineTheory]
    public async Task Every_write_reads_back_what_a_trigger_stored(Engine engine)
    {
        var db = await OpenAsync(engine, engine == Engine.Sqlite ? SqliteSheets + SqliteEditions : PostgresEditions);
        List<Sheet> many = [.. Enumerable.Range(0, 30).Select(_ => new Sheet())];

        var sheet = await db.Sheets.CreateAsync(new());
        Assert.Equal(1, sheet.Edition);
        await db.Sheets.UpdateAsync(sheet);
        await db.Sheets.IncrementAsync(sheet, s => s.Hits);
        Assert.Equal(3, sheet.Edition);
        Assert.Equal(4, (await db.Sheets.UpsertAsync(sheet)).Edition);
        Assert.Equal([15], await db.Sheets.All().Select(s => s.Edition + 10).Set(s => s.Hits, 0).UpdateReturningAsync());
        await db.Sheets.BulkCreateAsync(many);
        Assert.Equal(Enumerable.Range(2, 30).Select(id => (id, 1)), many.Select(s => (s.Id, s.Edition)));

        await db.Sheets.IncrementAsync(sheet, s => s.Hits);
        await Assert.ThrowsAsync<OptimisticLockException>(() => db.Sheets.UpdateAsync(sheet));
    }

    [Fact]
    public async Task A_trigger_counts_from_the_moment_it_is_added()
    {
        var db = await OpenAsync(Engine.Sqlite, SqliteSheets);
        var sheet = await db.Sheets.CreateAsync(new());
        await db.Sheets.UpdateAsync(sheet);
        await Store.ExecuteAsync(SqliteEditions);

        await db.TransactionAsync(_ => db.Sheets.UpdateAsync(sheet));

        Assert.Equal((1, 1), (sheet.Edition, (await db.Sheets.CreateAsync(new())).Edition));
    }

    [EngineTheory]
    public async Task A_write_that_a_trigger_diverts_throws_and_leaves_nothing(Engine engine)
    {
        var db = await OpenAsync(engine, Items(engine) + "create table aside (code text); insert into items values (9, 'old');" + (engine == Engine.Sqlite
            ? string.Concat(((string[])["insert", "update", "delete"]).Select(verb =>
                $"create trigger on_{verb} before {verb} on items begin insert into aside values ('x'); select raise(ignore); end;"))
            : """
              create function divert() returns trigger language plpgsql as 'begin insert into aside values (''x''); return null; end';
              create trigger divert before insert or update or delete on items for each row execute function divert()
              """));
        async Task TryAllAsync()
        {
            await Assert.ThrowsAsync<DatabaseException>(() => db.Items.CreateAsync(new() { Code = "new" }));
            await Assert.ThrowsAsync<DatabaseException>(() => db.Items.UpsertAsync(new() { Id = 3, Code = "new" }));
            await Assert.ThrowsAsync<DatabaseException>(() => db.Items.BulkCreateAsync(Many(30, withKeys: true).FindAll(item => item.Id != 9)));
            await Assert.ThrowsAsync<RowNotFoundException>(() => db.Items.UpdateAsync(new() { Id = 9, Code = "new" }));
            await Assert.ThrowsAsync<RowNotFoundException>(() => db.Items.DeleteAsync(new() { Id = 9 }));
        }

        await TryAllAsync();
        await db.TransactionAsync(_ => TryAllAsync());

        Assert.Empty(await Store.RowsAsync("select * from aside"));
    }

    [PostgresFact]
    public async Task A_trigger_that_another_program_adds_later_makes_one_outcome_unknown()
    {
        var db = await OpenAsync(Engine.Postgres, Items(Engine.Postgres));
        await db.Items.CreateAsync(new() { Code = "a" });
        await Store.ExecuteAsync("""
            create table later () inherits (items);
            create function route() returns trigger language plpgsql as 'begin insert into later values (new.*); return null; end';
            create trigger route before insert on items for each row execute function route()
            """);

        await Assert.ThrowsAsync<UnknownOutcomeException>(() => db.Items.CreateAsync(new() { Code = "b" }));
        await Assert.ThrowsAsync<DatabaseException>(() => db.Items.CreateAsync(new() { Code = "c" }));

        Assert.Equal([(1, "a"), (2, "b")], await RowsAsync(db));
    }

    [EngineTheory]
    public async Task Saving_a_row_unchanged_succeeds_although_a_trigger_skips_it(Engine engine)
    {
        var db = await OpenAsync(engine, Items(engine) + (engine == Engine.Sqlite
            ? "create trigger idle before update on items when new.code = old.code begin select raise(ignore); end"
            : "create trigger idle before update on items for each row execute function suppress_redundant_updates_trigger()"));
        var item = await db.Items.CreateAsync(new() { Code = "a" });

        await db.Items.UpdateAsync(item);

        await Assert.ThrowsAsync<RowNotFoundException>(() => db.Items.UpdateAsync(new() { Id = 5, Code = "a" }));
    }
}
