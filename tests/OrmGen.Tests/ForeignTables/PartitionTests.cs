namespace OrmGen.Tests.ForeignTables;

public sealed class PartitionTests : ForeignTableTest
{
    private const string ByCode = """
        create table items (id bigserial, code text not null unique check (code <> '')) partition by hash (code);
        create table items_all partition of items for values with (modulus 1, remainder 0);
        """;

    [PostgresTheory]
    [InlineData("partition by list (zone); create table a partition of readings for values in (1); create table b partition of readings for values in (2)")]
    [InlineData("; create table a () inherits (readings); create rule r as on insert to readings where new.zone = 2 do instead insert into a values (new.*)")]
    public async Task A_page_of_rows_without_a_key_stays_in_its_own_table(string parts)
    {
        var db = await OpenAsync(Engine.Postgres, $"create table readings (zone int, _rowid_ int) {parts}; insert into readings values (1, 1), (1, 2), (2, 3), (2, 4)");

        Assert.Equal(1, await db.Readings.All().OrderBy(r => r.Level).Limit(1).DeleteAsync());
        Assert.Equal(1, await db.Readings.All().OrderBy(r => r.Level).Limit(1).Set(r => r.Level, 0).UpdateAsync());

        Assert.Equal([0, 3, 4], await db.Readings.OrderBy(r => r.Level).Select(r => r.Level).FindAllAsync());
    }

    [Fact]
    public async Task A_column_with_the_name_of_the_rowid_does_not_stand_for_it()
    {
        var db = await OpenAsync(Engine.Sqlite, "create table readings (zone int, _rowid_ int); insert into readings values (1, 7), (2, 7)");

        Assert.Equal(1, await db.Readings.All().OrderBy(r => r.Zone).Limit(1).DeleteAsync());
    }

    [EngineTheory]
    public async Task Rows_that_nothing_tells_apart_are_refused_with_the_way_out(Engine engine)
    {
        var db = await OpenAsync(engine, "create table t (zone int, level int); create view readings as select zone, level as _rowid_ from t;"
            + (engine == Engine.Sqlite ? "drop view readings; create table readings (zone int primary key, _rowid_ int) without rowid" : ""));

        Assert.Contains("[Key]", (await Assert.ThrowsAsync<DatabaseException>(() => db.Readings.All().Limit(1).DeleteAsync())).Message);
    }

    [PostgresFact]
    public async Task An_error_in_a_partition_names_the_table_and_its_columns()
    {
        var db = await OpenAsync(Engine.Postgres, ByCode + "insert into items (code) values ('c1')");

        var single = await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Items.CreateAsync(new() { Code = "c1" }));
        var copied = await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Items.BulkCreateAsync(Many(30)));

        Assert.All([single, copied], error => Assert.Equal(("items", "code"), (error.Table, Assert.Single(error.Columns))));
        Assert.Equal("items", (await Assert.ThrowsAsync<CheckConstraintException>(() => db.Items.CreateAsync(new()))).Table);
    }

    [PostgresFact]
    public async Task An_error_in_a_table_that_a_trigger_writes_names_that_table()
    {
        var db = await OpenAsync(Engine.Postgres, Items(Engine.Postgres) + """
            create table log (code text unique); insert into log values ('a');
            create function note() returns trigger language plpgsql as 'begin insert into log values (new.code); return new; end';
            create trigger note after insert on items for each row execute function note()
            """);

        Assert.Equal("log", (await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Items.CreateAsync(new() { Code = "a" }))).Table);
    }

    [PostgresFact]
    public async Task A_table_with_a_partition_that_is_referred_to_can_be_truncated()
    {
        var db = await OpenAsync(Engine.Postgres, ByCode + "create table fans (code text references items_all (code)); insert into items (code) values ('a')");

        await db.Items.TruncateAsync();

        Assert.Empty(await RowsAsync(db));
    }
}
