namespace OrmGen.Tests.ModelLayer.Scopes;

public class ScopeTests : DatabaseTest
{
    [EngineTheory]
    public async Task Scopes_and_filters_add_up(Engine engine)
    {
        var db = await SeedAsync(engine);

        Assert.Equal([30], await AgesAsync(db.Players.Older().Younger(50)));
        Assert.Equal([30], await AgesAsync(db.Players.Older(20).Where(p => p.Age < 50 || p.Age == 999)));
        Assert.Empty(await AgesAsync(db.Players.Where(p => !p.Active)));
        Assert.Equal([60], await db.Players.Select(p => p.Age).Older(than: 30).FindAllAsync());
    }

    [EngineTheory]
    public async Task Default_scopes_are_lifted_all_at_once_or_by_name(Engine engine)
    {
        var db = await SeedAsync(engine);

        Assert.Equal([10, 30, 60], await AgesAsync(db.Players));
        Assert.Equal([-1, 10, 30, 40, 60], await AgesAsync(db.Players.Unscoped()));
        Assert.Equal([10, 30, 40, 60], await AgesAsync(db.Players.Unscoped("Playing")));
        Assert.Contains("Use Playing or Born", Assert.Throws<InvalidQueryException>(() => db.Players.Unscoped("Older")).Message);
    }

    [EngineTheory]
    public async Task Default_scopes_reach_includes_paths_joins_subqueries_and_set_based_writes(Engine engine)
    {
        var db = await SeedAsync(engine);

        Assert.Equal([10, 30, 60], (await db.Teams.Include(t => t.Players).FindOneAsync())!.Players!.Select(player => player.Age));
        Assert.Equal(5, (await db.Teams.Include(t => t.Players.Unscoped()).FindOneAsync())!.Players!.Count);
        Assert.Equal([3L], await db.Teams.Select(t => t.Players.Count()).FindAllAsync());
        Assert.Equal([null, null, 10], await db.Players.OrderBy(p => p.Age).Select(p => p.Mentor.Age).FindAllAsync());
        Assert.Equal(40, (await db.Players.Include(p => p.Mentor.Unscoped()).FindByIdAsync(2))!.Mentor!.Age);
        Assert.Equal(3, await db.Teams.Join(db.Players, (t, p) => p.TeamId == t.Id).CountAsync());
        Assert.False(await db.Teams.Where(t => Sql.Exists(db.Players.Where(p => p.Age == 40))).ExistsAsync());
        Assert.Equal(3, await db.Players.All().Set(p => p.TeamId, null).UpdateAsync());
        Assert.Equal(3, await db.Players.All().DeleteAsync());
        Assert.Equal([-1, 40], await AgesAsync(db.Players.Unscoped()));
    }

    [EngineTheory]
    public async Task A_default_scope_leaves_writes_to_an_object_alone(Engine engine)
    {
        var db = await SeedAsync(engine);
        var benched = (await db.Players.Unscoped().FindByIdAsync(4))!;

        benched.Active = true;
        await db.Players.UpdateAsync(benched);

        Assert.Equal([10, 30, 40, 60], await AgesAsync(db.Players));
    }

    [EngineTheory]
    public async Task Named_scopes_work_in_includes(Engine engine)
    {
        var db = await SeedAsync(engine);

        var team = await db.Teams.Include(t => t.Players.Younger(100).Eldest(2)).FindOneAsync();
        var mentored = await db.Players.Include(p => p.Mentor.Younger(20).Required()).FindAllAsync();

        Assert.Equal([(60, 10), (30, null)], team!.Players!.Select(player => (player.Age, player.Mentor?.Age)));
        Assert.Equal([60], mentored.Select(player => player.Age));
        Assert.Equal([60], await db.Players.Select(p => p.Age).Eldest(1).FindAllAsync());
        Assert.True(await db.Teams.Where(t => t.Players.Older(50).Any()).ExistsAsync());
    }

    [EngineTheory]
    public async Task A_model_inherits_the_scopes_of_its_base_model(Engine engine)
    {
        var db = await CreateAsync<LeagueDb>(engine);
        await db.Coaches.BulkCreateAsync([new() { Hired = true, Wins = 1 }, new() { Wins = 2 }]);

        Assert.Equal([1], await db.Coaches.Select(c => c.Wins).FindAllAsync());
    }

    private static Task<List<int>> AgesAsync(Query<Player, PlayerColumns> players) => players.OrderBy(p => p.Age).Select(p => p.Age).FindAllAsync();

    private async Task<LeagueDb> SeedAsync(Engine engine)
    {
        var db = await CreateAsync<LeagueDb>(engine);
        await db.Teams.CreateAsync(new() { Players = [new() { Age = 10 }, new() { Age = 30 }, new() { Age = 60, MentorId = 1 }, new() { Age = 40, Active = false }, new() { Age = -1 }] });
        await db.Players.Where(p => p.Id == 2).Set(p => p.MentorId, 4).UpdateAsync();
        return db;
    }
}
