namespace OrmGen.Tests.Associations;

[Collection(nameof(Tracker))]
public sealed class IncludeFilterTests(Tracker tracker)
{
    [EngineTheory]
    public async Task A_filter_narrows_the_include_and_keeps_the_parent(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);

        Assert.Equal("alpha[a2] beta[] gamma[g2] delta[]", await projects.Include(p => p.Tasks.Where(t => t.State == "done")).OutlineAsync());
        Assert.Equal("alpha beta gamma{bob} delta", await projects.Include(p => p.Owner.Where(u => u.Age > 30)).OutlineAsync());
        Assert.Equal("alpha[red] beta[] gamma[red] delta[]", await projects.Include(p => p.Labels.WhereIf(true, l => l.Name == "red").WhereIf(false, l => l.Id == 0)).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_path_is_not_narrowed_by_the_filter_of_an_include(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var query = db.Projects.Include(p => p.Owner.Where(u => u.Name == "bob")).Where(p => p.Owner.Age >= 30).OrderByDescending(p => p.Owner.Name);

        Assert.Equal("gamma{bob} alpha beta", await query.OutlineAsync());
    }

    [EngineTheory]
    public async Task Required_drops_parents_from_rows_and_counts(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);
        var done = projects.Include(p => p.Tasks.Where(t => t.State == "done").Required());

        Assert.Equal("alpha[a2] gamma[g2]", await done.OutlineAsync());
        Assert.Equal(2, await done.CountAsync());
        Assert.Equal(110m, await done.SumAsync(p => p.Budget));
        Assert.False(await done.Where(p => p.Id == 2).ExistsAsync());
        Assert.Equal("alpha{bob} gamma{ann}", await projects.Include(p => p.Reviewer.Required()).OutlineAsync());
        Assert.Equal("gamma{ann}", await projects.Include(p => p.Reviewer.Where(u => u.Age < p.Owner.Age).Required()).OutlineAsync());
        Assert.Equal("alpha[blue] beta[blue]", await projects.Include(p => p.Labels.Where(l => l.Name == "blue").Required()).OutlineAsync());
        Assert.Equal("alpha[a2 a3] gamma[g2]", await projects.Include(p => p.Tasks.Offset(1).Required()).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_nested_required_drops_only_its_own_parent(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var users = db.Users.OrderBy(u => u.Id);

        Assert.Equal("ann[alpha{bob}] bob[gamma{ann}] cy[] dee[]", await users.Include(u => u.Projects.Include(p => p.Reviewer.Required())).OutlineAsync());
        Assert.Equal("ann[alpha{bob}] bob[gamma{ann}]", await users.Include(u => u.Projects.Include(p => p.Reviewer.Required()).Required()).OutlineAsync());
        Assert.Equal("ann{bob[gamma]} bob cy dee{bob[gamma]}", await users.Include(u => u.Friend.Include(f => f.Projects.Required())).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_filter_can_use_the_parent_and_its_paths(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);

        Assert.Equal("alpha[a1 a3] beta[] gamma[g1] delta[]", await projects.Include(p => p.Tasks.Where(t => t.State == p.State)).OutlineAsync());
        Assert.Equal("alpha[a1] beta[b1] gamma[g2] delta[]", await projects.Include(p => p.Tasks.Where(t => t.Assignee.Company.Name == p.Owner.Company.Name)).OutlineAsync());
        Assert.Equal("alpha[a2] beta[b1] gamma[g1] delta[]", await projects.Include(p => p.Tasks.Where(t => t.Estimate == p.Tasks.Max(o => o.Estimate))).OutlineAsync());
        Assert.Equal("alpha[red] beta[blue] gamma[] delta[]", await projects.Include(p => p.Labels.Where(l => l.Id == p.Id)).OutlineAsync());
        Assert.Equal("ann[] bob[ann dee] cy[] dee[]", await db.Users.OrderBy(u => u.Id).Include(u => u.Admirers.Where(a => a.Age < u.Age)).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_filter_can_use_the_grandparent_and_its_paths(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var users = db.Users.OrderBy(u => u.Id);

        Assert.Equal("ann[alpha[a1] beta[]] bob[gamma[g2]] cy[] dee[delta[]]", await users.Include(u => u.Projects.Include(p => p.Tasks.Where(t => t.AssigneeId == u.Id))).OutlineAsync());
        Assert.Equal("ann[alpha[a2] beta[]] bob[gamma[]] cy[] dee[delta[]]", await users.Include(u => u.Projects.Include(p => p.Tasks.Where(t => t.Assignee.Name == u.Friend.Name))).OutlineAsync());
        Assert.Equal("ann[alpha{bob} beta] bob[gamma] cy[] dee[delta]", await users.Include(u => u.Projects.Include(p => p.Reviewer.Where(r => r.Name == u.Friend.Name))).OutlineAsync());
        Assert.Equal("ann[alpha[a1]] bob[gamma[g2]]", await users.Include(u => u.Projects.Include(p => p.Tasks.Where(t => t.AssigneeId == u.Id).Required()).Required()).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_row_under_several_ancestors_gets_the_list_that_each_of_them_asks_for(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Equal(
            "alpha{ann[a1]} beta{ann[]} gamma{bob[g2]} delta{dee[]}",
            await db.Projects.OrderBy(p => p.Id).Include(p => p.Owner.Assigned.Where(t => t.ProjectId == p.Id)).OutlineAsync());
        Assert.Equal(
            "alpha[red[gamma] blue[beta] green[]] beta[blue[alpha]] gamma[red[alpha]] delta[]",
            await db.Projects.OrderBy(p => p.Id).Include(p => p.Labels.Include(l => l.Projects.Where(other => other.Id != p.Id))).OutlineAsync());
        Assert.Equal(
            "a1{alpha[red[alpha] blue[alpha beta] green[alpha]]} a2{alpha[red[gamma] blue[] green[]]}",
            await db.Tasks.Limit(2).Include(t => t.Project.Labels.Include(l => l.Projects.Where(p => p.OwnerId == t.AssigneeId))).OutlineAsync());
    }

    [EngineTheory]
    public async Task Each_list_has_its_own_order_limit_and_offset(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);

        Assert.Equal("alpha[a3 a2 a1] beta[b1] gamma[g1 g2] delta[]", await projects.Include(p => p.Tasks.OrderByDescending(t => t.Estimate)).OutlineAsync());
        Assert.Equal("alpha[a2] beta[b1] gamma[g1] delta[]", await projects.Include(p => p.Tasks.OrderByDescending(t => t.Estimate, Nulls.Last).Limit(1)).OutlineAsync());
        Assert.Equal("alpha[a2 a3 a1] beta[b1] gamma[g2 g1] delta[]", await projects.Include(p => p.Tasks.OrderBy(t => t.State).ThenByDescending(t => t.Title)).OutlineAsync());
        Assert.Equal("alpha[a2 a3] beta[] gamma[g2] delta[]", await projects.Include(p => p.Tasks.Offset(1)).OutlineAsync());
        Assert.Equal("alpha[green] beta[] gamma[] delta[]", await projects.Include(p => p.Labels.OrderBy(l => l.Name).Offset(1).Limit(1)).OutlineAsync());
        Assert.Equal("alpha[] beta[] gamma[] delta[]", await projects.Include(p => p.Tasks.Limit(0)).OutlineAsync());
        Assert.Equal("alpha[a3] beta[] gamma[] delta[]", await projects.Include(p => p.Tasks.Offset(2).Limit(long.MaxValue)).OutlineAsync());
        Assert.Equal("ann[beta[b1]] bob[gamma[g1]]", await db.Users.Limit(2).Include(u => u.Projects.OrderBy(p => p.Budget).Limit(1).Include(p => p.Tasks.Limit(1))).OutlineAsync());
    }

    [EngineTheory]
    public async Task The_order_of_a_list_can_use_paths_and_ancestors(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);

        Assert.Equal("alpha[a3 a2{bob}] beta[b1{cy}] gamma[g2{bob} g1{ann}] delta[]", await projects.Include(p => p.Tasks.OrderByDescending(t => t.Assignee.Name).Limit(2).Include(t => t.Assignee)).OutlineAsync());
        Assert.Equal("alpha[a2 a1 a3] beta[b1] gamma[g1 g2] delta[]", await projects.Include(p => p.Tasks.OrderByDescending(t => t.Assignee.Name == p.Reviewer.Name)).OutlineAsync());
        Assert.Equal(
            "ann[alpha[a1] beta[b1]] bob[gamma[g2]]",
            await db.Users.Limit(2).Include(u => u.Projects.Include(p => p.Tasks.OrderByDescending(t => t.Assignee.Company.Name == u.Company.Name).Limit(1))).OutlineAsync());
    }

    [EngineTheory]
    public async Task An_aggregate_in_the_order_of_a_list_is_refused(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var error = await Assert.ThrowsAsync<InvalidQueryException>(() => db.Projects.Include(p => p.Tasks.OrderBy(t => Sql.Count())).FindAllAsync());

        Assert.Contains("included list", error.Message);
    }

    [EngineTheory]
    public async Task One_shape_serves_different_values(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        Task<string> LongerThan(int hours, int limit) => db.Projects.Limit(1).Include(p => p.Tasks.Where(t => t.Estimate > hours).Limit(limit)).OutlineAsync();

        Assert.Equal("alpha[a1 a2]", await LongerThan(1, 2));
        Assert.Equal("alpha[a1]", await LongerThan(1, 1));
        Assert.Equal("alpha[a2]", await LongerThan(5, 2));
    }
}
