namespace OrmGen.Tests.Associations;

[Collection(nameof(Tracker))]
public sealed class SubqueryTests(Tracker tracker)
{
    [EngineTheory]
    public async Task In_takes_a_query(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var users = db.Users.OrderBy(u => u.Id);

        Assert.Equal("ann bob", await users.Where(u => u.Id.In(db.Projects.Select(p => p.ReviewerId))).OutlineAsync());
        Assert.Equal("cy", await users.Where(u => u.Id.NotIn(db.Projects.Select(p => p.OwnerId))).OutlineAsync());
        Assert.Equal("bob dee", await users.Where(u => u.Id.In(db.Projects.OrderBy(p => p.Budget).Limit(2).Select(p => p.OwnerId))).OutlineAsync());
        Assert.Equal("ann", await users.Where(u => u.Id.In(db.Projects.GroupBy(p => p.OwnerId).Having(p => Sql.Count() > 1).Select(p => p.OwnerId))).OutlineAsync());
        Assert.Equal("ann bob", await users.Where(u => u.Name.In(db.Tasks.Where(t => t.Project.OwnerId == u.Id).Select(t => t.Assignee.Name))).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_subquery_on_the_same_table_has_columns_of_its_own(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var users = db.Users.OrderBy(u => u.Id);

        Assert.Equal("ann dee", await users.Where(u => Sql.Exists(db.Users.Where(other => other.Age > u.Age))).OutlineAsync());
        Assert.Equal("dee", await users.Where(u => Sql.Exists(db.Users.Where(v => v.Age > u.Age && Sql.Exists(db.Users.Where(w => w.Age > v.Age && w.Id == u.FriendId))))).OutlineAsync());
        Assert.Equal("bob", await users.Where(u => u.Age > Sql.Scalar(db.Users.Select(other => Sql.Avg(other.Age)))).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_stored_query_can_be_used_as_a_subquery_of_itself(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var aged = db.Users.Where(u => u.Age != null);

        Assert.Equal("ann dee", await aged.Where(u => u.FriendId.In(aged.Select(other => other.Id))).OrderBy(u => u.Id).OutlineAsync());
    }

    [EngineTheory]
    public async Task Scalar_gives_the_first_row_or_null(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var users = db.Users.OrderBy(u => u.Id);

        Assert.Equal("beta gamma - delta", await users.Select(u => Sql.Scalar(db.Projects.Where(p => p.OwnerId == u.Id).OrderBy(p => p.Budget).Select(p => p.Name))).OutlineAsync());
        Assert.Equal([2, null, null, null], await users.Select(u => Sql.Scalar(db.Projects.Where(p => p.OwnerId == u.Id).Offset(1).Select(p => p.Id))).FindAllAsync());
        Assert.Equal("cy dee bob ann", await db.Users.OrderBy(u => Sql.Scalar(db.Projects.Where(p => p.OwnerId == u.Id).Select(p => Sql.Sum(p.Budget))), Nulls.First).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_subquery_can_hold_a_join_and_use_paths_of_the_outer_row(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var query = db.Projects.Where(p => Sql.Exists(db.Tasks.Join(db.Users, (t, u) => t.AssigneeId == u.Id && u.Name != p.Owner.Name).Where((t, u) => t.ProjectId == p.Id && u.Company.Name == p.Owner.Company.Name)));

        Assert.Equal("beta", await query.OutlineAsync());
    }

    [EngineTheory]
    public async Task An_include_can_be_filtered_by_a_subquery(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var query = db.Users.Limit(2).Include(u => u.Projects.Where(p => Sql.Exists(db.Tasks.Where(t => t.ProjectId == p.Id && t.Assignee.Name == u.Friend.Name))));

        Assert.Equal("ann[alpha] bob[]", await query.OutlineAsync());
    }

    [EngineTheory]
    public async Task A_subquery_that_selects_several_values_is_refused(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Contains("one value", Assert.Throws<InvalidQueryException>(() => db.Users.Select(u => Sql.Scalar(db.Projects.Select(p => (p.Id, p.Name))))).Message);
    }
}
