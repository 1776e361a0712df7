using OrmGen.Internal;
using OrmGen.Sqlite;

namespace OrmGen.Tests.Caching;

/// <summary>Where the runtime saves work by assuming the usual case, the unusual one must still come out right.</summary>
public sealed class ShortcutTests : DatabaseTest
{
    [EngineTheory]
    public async Task An_included_list_is_in_key_order_however_its_rows_are_stored(Engine engine)
    {
        var db = await CreateAsync<CachingDb>(engine);
        var squad = await db.Squads.CreateAsync(new() { Name = "a" });
        await db.ExecuteAsync($"""create index by_name on "Players" ("SquadId", "Name")""");
        await db.Players.BulkCreateAsync([.. ((int[])[30, -4, 100, 7]).Select(id => new Player { Id = id, SquadId = squad.Id, Name = $"{id}" })]);

        var loaded = await db.Squads.Include(s => s.Players.Where(p => p.Name.In(["30", "-4", "100", "7"]))).FindOneAsync();

        Assert.Equal([-4, 7, 30, 100], loaded!.Players!.Select(player => player.Id));
    }

    [PostgresFact]
    public async Task A_command_that_is_used_again_brings_nothing_from_another_database()
    {
        var (first, second) = (await CreateStoreAsync(Engine.Postgres), await CreateStoreAsync(Engine.Postgres));
        await using var preparing = new CachingDb(o => o.UsePostgres($"{first.ConnectionString};Max Auto Prepare=8;Auto Prepare Min Usages=1"));
        var plain = await second.SyncAsync<CachingDb>();
        await preparing.Schema.SyncAsync();
        await preparing.Counters.CreateAsync(new(1, 10));
        await plain.Counters.CreateAsync(new(1, 20));

        await Parallel.ForAsync(0, 200, async (_, token) =>
        {
            Assert.Equal(new(1, 10), await preparing.Counters.FindByIdAsync(1, token));
            Assert.Equal(new(1, 20), await plain.Counters.FindByIdAsync(1, token));
            Assert.Equal([1], await preparing.QueryAsync<int>($"select 1; select 2", token));
            Assert.Equal(0, await plain.Squads.CountAsync(token));
        });
    }

    [Fact]
    public async Task Every_SQLite_connection_is_closed_with_the_database_however_many_were_in_use()
    {
        var db = await CreateAsync<CachingDb>(Engine.Sqlite);
        List<SqliteSession> sessions = [];
        while (sessions.Count < 50)
        {
            sessions.Add((SqliteSession)await db.Core.Provider.OpenAsync(forWrite: false, default));
        }

        foreach (var session in sessions[1..])
        {
            await session.DisposeAsync();
        }

        Assert.Equal(0, await db.Squads.CountAsync());
        await db.DisposeAsync();
        Assert.Equal([sessions[0]], sessions.Where(session => !session.Runner.Handle.IsClosed));

        await sessions[0].DisposeAsync();
        Assert.True(sessions[0].Runner.Handle.IsClosed);
    }

    [Theory]
    [InlineData("create trigger twin after insert on Squads when new.Name = '20' begin insert into Squads (Name) values ('twin'); end")]
    [InlineData("create temp trigger twin after insert on Squads when new.Name = '20' begin insert into Squads (Name) values ('twin'); end")]
    [InlineData("drop table Squads; create table Squads (Id integer primary key, Name text unique on conflict replace); insert into Squads values (500, '30')")]
    public async Task Each_object_of_a_bulk_insert_gets_its_own_key_after_the_schema_has_changed(string change)
    {
        var db = await CreateAsync<CachingDb>(Engine.Sqlite);
        await using var oneConnection = await db.BeginTransactionAsync();
        await db.Squads.BulkCreateAsync(Squads());
        await db.Squads.All().DeleteAsync();
        await db.ExecuteAsync(Sql.Unsafe(change));
        var squads = Squads();

        await db.Squads.BulkCreateAsync(squads);

        Assert.Equal(squads.Select(squad => (squad.Id, squad.Name)), await db.Squads.Where(s => s.Name != "twin").OrderBy(s => s.Id).Select(s => (s.Id, s.Name)).FindAllAsync());
    }

    [Theory]
    [InlineData(long.MaxValue)]
    [InlineData(long.MaxValue - 10)]
    public async Task Each_object_of_a_bulk_insert_gets_its_own_key_when_SQLite_picks_them_at_random(long taken)
    {
        var db = (await CreateStoreAsync(Engine.Sqlite)).Open<CachingDb>();
        await db.ExecuteAsync($"create table Goals (Id integer primary key, Minute integer)");
        await db.Goals.CreateAsync(new(taken, -1));
        List<Goal> goals = [.. Enumerable.Range(0, 50).Select(minute => new Goal(0, minute))];

        await db.Goals.BulkCreateAsync(goals);

        Assert.Equal(goals, await db.Goals.Where(g => g.Minute >= 0).OrderBy(g => g.Minute).FindAllAsync());
    }

    [Fact]
    public async Task A_bulk_insert_fails_whole_when_the_table_ignores_one_of_its_rows()
    {
        var db = (await CreateStoreAsync(Engine.Sqlite)).Open<CachingDb>();
        await db.ExecuteAsync($"create table Squads (Id integer primary key, Name text unique on conflict ignore); insert into Squads values (1, '9')");
        var squads = Squads();

        Assert.Contains("conflict clauses", (await Assert.ThrowsAsync<DatabaseException>(() => db.Squads.BulkCreateAsync(squads))).Message);

        Assert.All(squads, squad => Assert.Equal(0, squad.Id));
        Assert.Equal(1, await db.Squads.CountAsync());
    }

    [Fact]
    public async Task A_row_cannot_refer_to_a_later_one_through_a_key_that_only_the_schema_has()
    {
        var db = (await CreateStoreAsync(Engine.Sqlite)).Open<CachingDb>();
        await db.ExecuteAsync($"create table Counters (Id integer primary key, Value integer references COUNTERS)");

        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Counters.BulkCreateAsync([.. Enumerable.Range(1, 50).Select(id => new Counter(id, id == 5 ? 6 : null))]));
    }

    [EngineTheory]
    public async Task A_rollback_restores_the_objects_of_a_list_that_has_since_been_emptied(Engine engine)
    {
        var db = await CreateAsync<CachingDb>(engine);
        var squads = Squads();
        var buffer = squads.ToList();

        await using (await db.BeginTransactionAsync())
        {
            await db.Squads.BulkCreateAsync(buffer);
            buffer.Clear();
            Assert.Equal(50, squads[^1].Id);
        }

        Assert.All(squads, squad => Assert.Equal(0, squad.Id));
    }

    [Fact]
    public async Task A_generated_key_that_is_not_the_rowid_is_never_taken_from_it()
    {
        var db = await CreateAsync<CachingDb>(Engine.Sqlite);
        Assert.Equal(1, (await db.Squads.CreateAsync(new() { Name = "rowid" })).Id);
        await db.ExecuteAsync($"""drop table "Squads"; create table "Squads" ("Id" int primary key default 77, "Name" text)""");

        Assert.Equal(77, (await db.Squads.CreateAsync(new() { Name = "default" })).Id);
        Assert.Equal([(77, "default")], await db.Squads.Select(s => (s.Id, s.Name)).FindAllAsync());
    }

    private static List<Squad> Squads() => [.. Enumerable.Range(0, 50).Select(number => new Squad { Name = $"{number}" })];
}
