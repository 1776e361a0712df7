using OrmGen.Internal;

namespace OrmGen.Tests.Declarations;

public sealed class SyncExistingTests : DatabaseTest
{
    private const string Tickets = """create table "Tickets" ("Id" integer primary key, "Code" text not null, "Price" integer not null);""";

    [EngineTheory]
    public async Task Checkouts_with_either_line_ending_share_one_index(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.SyncAsync<WindowsTicketsDb>();
        var db = await store.SyncAsync<TicketsDb>();

        Assert.Equal(["Tickets_Code_key", NameOfFilteredIndex("\n")], await IndexesAsync(db));
    }

    [EngineTheory]
    public async Task An_index_that_was_named_after_carriage_returns_gets_no_twin(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync($"""{Tickets} create index "{NameOfFilteredIndex("\r\n")}" on "Tickets" ("Price") where ("Price" > 1) and ("Price" < 9)""");

        await store.SyncAsync<WindowsTicketsDb>();
        var db = await store.SyncAsync<TicketsDb>();

        Assert.Equal(["Tickets_Code_key", NameOfFilteredIndex("\r\n")], await IndexesAsync(db));
    }

    [EngineTheory]
    public async Task What_exists_under_another_name_is_not_made_again(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync(
            """
            create table "Tickets" ("Id" integer primary key, "Code" text not null constraint codes unique, "Price" integer not null check ("Price">0));
            create index prices on "Tickets" ("Price" asc) where "Price">1 and "Price"<9
            """);

        var db = await store.SyncAsync<TicketsDb>();

        Assert.Equal(["codes", "prices"], await IndexesAsync(db));
        Assert.Single((await db.Schema.DescribeTableAsync("Tickets"))!.Checks);
    }

    [EngineTheory]
    public async Task An_expression_is_recognized_however_the_engine_spells_it(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);
        var (start, table) = engine == Engine.Sqlite ? ("", "\"staff.logins\"") : ("create schema staff;", "staff.logins");
        await store.ExecuteAsync($"{start} create table {table} (name varchar(20) not null); create unique index theirs on {table} (lower(name)) where name <> 'guest'");

        var db = await store.SyncAsync<LoginsDb>();

        Assert.Equal("theirs", Assert.Single((await db.Schema.DescribeTableAsync(new("logins", "staff")))!.Indexes).Name);
    }

    [EngineTheory]
    public async Task An_index_that_only_resembles_the_declared_one_does_not_stand_in_for_it(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync(
            $"""
            {Tickets} create index a on "Tickets" ("Code"); create unique index b on "Tickets" ("Code") where "Price" > 5;
            create index c on "Tickets" ("Price") where "Price" > 1 and "Price" < 8
            """);

        var db = await store.SyncAsync<TicketsDb>();

        Assert.Equal(["Tickets_Code_key", NameOfFilteredIndex("\n"), "a", "b", "c"], await IndexesAsync(db));
    }

    [EngineTheory]
    public async Task A_missing_check_is_added_once_the_rows_meet_it_and_until_then_nothing_is(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync($"""{Tickets} insert into "Tickets" values (1, 'a', 0)""");
        var db = store.Open<TicketsDb>();

        Assert.Contains("is_priced", (await Assert.ThrowsAsync<MigrationException>(() => db.Schema.SyncAsync())).Message);
        Assert.Empty(await IndexesAsync(db));

        await db.Tickets.All().Set(t => t.Price, 3).UpdateAsync();
        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => store.Open<TicketsDb>()).ToList().Select(other => Task.Run(() => other.Schema.SyncAsync())));

        await Assert.ThrowsAsync<CheckConstraintException>(() => db.Tickets.All().Set(t => t.Price, 0).UpdateAsync());
        Assert.Equal(3, Assert.Single(await db.Tickets.FindAllAsync()).Price);
        Assert.Equal(2, (await IndexesAsync(db)).Count);
    }

    [EngineTheory]
    public async Task With_nothing_to_do_it_neither_writes_nor_waits_for_a_writer(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.SyncAsync<MembersDb>();
        await using var writer = await store.ConnectAsync();
        await using var hold = writer.CreateCommand();
        hold.CommandText = engine == Engine.Sqlite ? "begin immediate" : """begin; lock table "Members" in access exclusive mode""";
        await hold.ExecuteNonQueryAsync();

        await using var reader = new MembersDb(options => _ = engine == Engine.Sqlite
            ? options.UseSqlite($"{store.ConnectionString};Mode=ReadOnly")
            : options.UsePostgres($"{store.ConnectionString};Options=-c role=pg_read_all_data -c lock_timeout=1s"));

        await reader.Schema.SyncAsync();
    }

    private static string NameOfFilteredIndex(string lineEnding) => SchemaNames.For("Tickets", ["Price"], "idx", $"\"Price\" > 1{lineEnding}AND \"Price\" < 9");

    private static async Task<List<string>> IndexesAsync(Database db) =>
        [.. (await db.Schema.DescribeTableAsync("Tickets"))!.Indexes.Select(index => index.Name).Order(StringComparer.Ordinal)];
}
