namespace OrmGen.Tests.Associations;

[Collection(nameof(Tracker))]
public sealed class JoinTests(Tracker tracker)
{
    [EngineTheory]
    public async Task Join_pairs_the_rows_that_match(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var pairs = db.Projects.Join(db.Users, (p, u) => p.ReviewerId == u.Id).OrderBy((p, u) => u.Name);

        Assert.Equal([("gamma", "ann"), ("alpha", "bob")], (await pairs.FindAllAsync()).Select(row => (row.Item1.Name, row.Item2.Name)));
        Assert.Equal([(1, 40)], await pairs.Where((p, u) => u.Age > 30).Select((p, u) => (p.Id, u.Age)).FindAllAsync());
        Assert.Equal(2, await pairs.CountAsync());
        Assert.Equal(70, await pairs.SumAsync(row => row.Item2.Age));
    }

    [EngineTheory]
    public async Task Left_join_keeps_rows_without_a_match(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var pairs = db.Users.LeftJoin(db.Projects, (u, p) => p.OwnerId == u.Id).OrderBy((u, p) => u.Id);

        Assert.Equal("alpha beta gamma - delta", Outline.Of((await pairs.FindAllAsync()).Select(row => row.Item2)));
        Assert.Equal([1, 2, 3, null, 4], await pairs.Select((u, p) => p.Id).FindAllAsync());
        Assert.Equal("cy", await pairs.Where((u, p) => p.Id == null).Select((u, p) => u).OutlineAsync());
        Assert.Equal("Acme Acme Bolt - -", await pairs.Select((u, p) => p.Owner.Company.Name).OutlineAsync());
        Assert.Equal([("ann", 2), ("bob", 1), ("cy", 0), ("dee", 1)], await pairs.GroupBy((u, p) => u.Id).Select((u, p) => (u.Name, Sql.Count(p.Id))).FindAllAsync());
    }

    [EngineTheory]
    public async Task The_filter_and_page_of_a_joined_query_apply_before_the_join(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        Task<string> Owned(Query<Project, ProjectColumns> projects) => db.Users.LeftJoin(projects, (u, p) => p.OwnerId == u.Id).OrderBy((u, p) => u.Id).Select((u, p) => p).OutlineAsync();

        Assert.Equal("alpha gamma - -", await Owned(db.Projects.Where(p => p.State == "open")));
        Assert.Equal("alpha - - -", await Owned(db.Projects.Where(p => p.Reviewer.Company.Name == "Bolt")));
        Assert.Equal("- gamma - delta", await Owned(db.Projects.OrderBy(p => p.Budget).Limit(2)));
    }

    [EngineTheory]
    public async Task A_table_joins_itself(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var query = db.Users.Join(db.Users, (a, b) => a.Company.Name == b.Company.Name && a.Id < b.Id).Select((a, b) => (a.Name, b.Name));

        Assert.Equal([("ann", "cy")], await query.FindAllAsync());
    }

    [EngineTheory]
    public async Task Three_tables_join(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var query = db.Companies.LeftJoin(db.Users, (c, u) => u.CompanyId == c.Id).LeftJoin(db.Projects, (c, u, p) => p.OwnerId == u.Id).OrderBy((c, u, p) => c.Name);

        Assert.Equal(
            [("Acme", "ann", "alpha"), ("Acme", "ann", "beta"), ("Acme", "cy", null), ("Bolt", "bob", "gamma"), ("Void", null, null)],
            await query.Select((c, u, p) => (c.Name, u.Name, p.Name)).FindAllAsync());
        var ((company, user), project) = (await query.Offset(2).FindOneAsync())!.Value;
        Assert.Equal(("Acme", "cy", null), (company.Name, user?.Name, project?.Name));
    }

    [EngineTheory]
    public async Task Four_tables_join(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var query = db.Companies
            .Join(db.Users, (c, u) => u.CompanyId == c.Id)
            .Join(db.Projects, (c, u, p) => p.OwnerId == u.Id)
            .LeftJoin(db.Tasks, (row, t) => t.ProjectId == row.Item2.Id && t.AssigneeId == row.Item1.Item2.Id)
            .Where(row => row.Item1.Item1.Item1.Name == "Acme")
            .OrderByDescending(row => row.Item1.Item2.Name);
        var names = query.Select(row =>
        {
            var (((c, u), p), t) = row;
            return (c.Name, u.Name, p.Name, t.Title);
        });
        var inner = db.Tasks.Join(db.Projects, (t, p) => t.ProjectId == p.Id).Join(db.Users, (t, p, u) => p.OwnerId == u.Id).Join(db.Users, (t, p, u, a) => t.AssigneeId == a.Id && u.FriendId == a.Id);

        Assert.Equal([("Acme", "ann", "beta", null), ("Acme", "ann", "alpha", "a1")], await names.FindAllAsync());
        var (((task, project), owner), assignee) = Assert.Single(await inner.FindAllAsync());
        Assert.Equal("a2 alpha ann bob", Outline.Of(new object[] { task, project, owner, assignee }));
    }

    [EngineTheory]
    public async Task Each_joined_table_can_have_includes(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var rows = await db.Users.Include(u => u.Company)
            .LeftJoin(db.Projects.Include(p => p.Labels.Limit(1)), (u, p) => p.ReviewerId == u.Id)
            .Include((u, p) => p.Tasks.Where(t => t.State == p.State))
            .Limit(3)
            .FindAllAsync();

        Assert.Equal(["ann{Acme} gamma[g1][red]", "bob{Bolt} alpha[a1 a3][red]", "cy{Acme} -"], rows.Select(row => $"{Outline.Of(row.Item1)} {Outline.Of(row.Item2)}"));
    }

    [EngineTheory]
    public async Task A_grouped_query_cannot_be_joined(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var error = await Assert.ThrowsAsync<InvalidQueryException>(() => db.Users.Join(db.Projects.GroupBy(p => p.OwnerId), (u, p) => p.OwnerId == u.Id).FindAllAsync());

        Assert.Contains("Project", error.Message);
    }
}
