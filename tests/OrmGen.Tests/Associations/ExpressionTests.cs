namespace OrmGen.Tests.Associations;

[Collection(nameof(Tracker))]
public sealed class ExpressionTests(Tracker tracker)
{
    [EngineTheory]
    public async Task A_path_filters_and_a_missing_row_reads_as_null(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);

        Assert.Equal("alpha beta", await projects.Where(p => p.Owner.Company.Name == "Acme").OutlineAsync());
        Assert.Equal("beta delta", await projects.Where(p => p.Reviewer.Id == null).OutlineAsync());
        Assert.Equal("alpha delta", await projects.Where(p => p.Reviewer.Name == "bob" || p.State == "held").OutlineAsync());
        Assert.Equal("gamma", await projects.Where(p => p.Reviewer.Age < p.Owner.Age).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_path_can_be_selected(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);

        Assert.Equal([("ann", 2, "Bolt"), ("ann", null, null), ("bob", 1, "Acme"), ("dee", null, null)], await projects.Select(p => (p.Owner.Name, p.Reviewer.Id, p.Reviewer.Company.Name)).FindAllAsync());
        Assert.Equal("Acme Acme Bolt -", await projects.Select(p => p.Owner.Company).OutlineAsync());
        Assert.Equal(40, await projects.MaxAsync(p => p.Owner.Age));
    }

    [EngineTheory]
    public async Task A_path_can_be_grouped_by(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var byCompany = db.Projects.GroupBy(p => p.Owner.Company.Name).OrderBy(p => p.Owner.Company.Name).Select(p => (p.Owner.Company.Name, Sql.Sum(p.Budget)));
        var byOwner = db.Projects.GroupBy(p => p.OwnerId).OrderBy(p => p.Owner.Name).Select(p => (p.Owner.Name, p.Owner.Assigned.Count(), Sql.Count()));

        Assert.Equal([("Acme", 120.75m), ("Bolt", 9.5m), (null, 0m)], await byCompany.FindAllAsync());
        Assert.Equal([("ann", 2L, 2L), ("bob", 2L, 1L), ("dee", 0L, 1L)], await byOwner.FindAllAsync());
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.Projects.GroupBy(p => p.State).Select(p => p.Owner.Name).FindAllAsync());
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.Projects.GroupBy(p => p.State).Select(p => p.Tasks.Count()).FindAllAsync());
    }

    [EngineTheory]
    public async Task Any_never_repeats_the_parent(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);

        Assert.Equal("alpha beta gamma", await projects.Where(p => p.Tasks.Any()).OutlineAsync());
        Assert.Equal("delta", await projects.Where(p => !p.Labels.Any()).OutlineAsync());
        Assert.Equal("alpha gamma", await projects.Where(p => p.Tasks.Any(t => t.State == p.State)).OutlineAsync());
        Assert.Equal("alpha gamma", await projects.Where(p => p.Tasks.Any(t => t.Assignee.Name == p.Reviewer.Name)).OutlineAsync());
        Assert.Equal("alpha beta", await projects.Where(p => p.Labels.Any(l => l.Projects.Any(other => other.State != p.State))).OutlineAsync());
        Assert.Equal("gamma", await projects.Where(p => p.Reviewer.Company.Users.Any(u => u.Name == "cy")).OutlineAsync());
    }

    [EngineTheory]
    public async Task All_holds_for_no_rows_and_fails_for_an_unknown_one(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Equal("beta gamma delta", await db.Projects.OrderBy(p => p.Id).Where(p => p.Tasks.All(t => t.Estimate > 0)).OutlineAsync());
    }

    [EngineTheory]
    public async Task Aggregates_over_sibling_lists_do_not_multiply(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var rows = await db.Projects.OrderBy(p => p.Id)
            .Select(p => (p.Tasks.Count(), p.Labels.Count(), p.Tasks.Count(t => t.State == "open"), p.Tasks.Sum(t => t.Estimate), p.Tasks.Average(t => t.Estimate), p.Labels.Min(l => l.Name), p.Tasks.Max(t => t.Estimate)))
            .FindAllAsync();

        Assert.Equal([(3, 3, 2, 15, 7.5, "blue", 10), (1, 1, 1, 3, 3, "blue", 3), (2, 1, 1, 9, 4.5, "red", 8), (0, 0, 0, null, null, null, null)], rows);
    }

    [EngineTheory]
    public async Task An_aggregate_filters_orders_groups_and_nests(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Equal("ann bob dee cy", await db.Users.OrderByDescending(u => u.Projects.Sum(p => p.Budget), Nulls.Last).OutlineAsync());
        Assert.Equal("ann", await db.Users.Where(u => u.Projects.Sum(p => p.Budget) > 100m).OutlineAsync());
        Assert.Equal([4, 2, null, 0], await db.Users.OrderBy(u => u.Id).Select(u => u.Projects.Sum(p => p.Tasks.Count())).FindAllAsync());
        Assert.Equal([(0, 1), (1, 2), (3, 1)], await db.Projects.GroupBy(p => p.Labels.Count()).OrderBy(p => p.Labels.Count()).Select(p => (p.Labels.Count(), Sql.Count())).FindAllAsync());
        Assert.Equal([(2, 1), (1, 1), (0, 2)], await db.Projects.GroupBy(p => p.Tasks.Count(t => t.State == p.State)).OrderByDescending(p => p.Tasks.Count(t => t.State == p.State))
            .Select(p => (p.Tasks.Count(t => t.State == p.State), Sql.Count())).FindAllAsync());
        Assert.Equal(6, await db.Projects.SumAsync(p => p.Tasks.Count()));
    }

    [EngineTheory]
    public async Task An_aggregate_of_only_the_columns_of_the_parent_still_runs_over_the_list(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);

        Assert.Equal([301.5m, 20.25m, 19m, null], await projects.Select(p => p.Tasks.Sum(t => p.Budget)).FindAllAsync());
        Assert.Equal("ann ann bob -", await projects.Select(p => p.Labels.Max(l => p.Owner.Name)).OutlineAsync());
        Assert.Equal([4, 0, 4, 0], await projects.Select(p => Sql.Scalar(db.Labels.Select(l => Sql.Count(p.ReviewerId)))).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_aggregate_over_a_page_of_a_list_takes_only_that_page(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);

        Assert.Equal([5, 3, 1, null], await projects.Select(p => p.Tasks.OrderBy(t => t.Estimate).Limit(1).Sum(t => t.Estimate)).FindAllAsync());
        Assert.Equal([2, 1, 2, 0], await projects.Select(p => p.Tasks.Limit(2).Count()).FindAllAsync());
        Assert.Equal("gamma", await projects.Where(p => p.Tasks.OrderBy(t => t.Estimate).Limit(1).Any(t => t.State == "done")).OutlineAsync());
        Assert.Equal("alpha gamma delta", await projects.Where(p => p.Tasks.Limit(1).All(t => t.State == p.State)).OutlineAsync());
    }
}
