namespace OrmGen.Tests.Associations;

[Collection(nameof(Tracker))]
public sealed class QueryingPageTests(Tracker tracker)
{
    [EngineTheory]
    public async Task Find_all_projects_with_at_least_one_task_where_task_state_equals_project_state(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var projects = await db.Projects.Include(project => project.Tasks.Where(task => task.State == project.State).Required()).FindAllAsync();

        Assert.Equal("alpha[a1 a3] gamma[g1]", Outline.Of(projects));
    }

    [EngineTheory]
    public async Task Order_by_name_on_an_associated_user(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Equal("delta gamma alpha beta", await db.Projects.OrderByDescending(project => project.Owner.Name).OutlineAsync());
    }

    [EngineTheory]
    public async Task Order_by_name_on_an_associated_user_aliased_as_friend(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Equal("cy bob ann dee", await db.Users.OrderByDescending(user => user.Friend.Name).OutlineAsync());
    }

    [EngineTheory]
    public async Task Order_by_name_on_a_nested_associated_company_of_an_associated_user(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var query = db.Projects.OrderByDescending(project => project.Owner.Company.Name);

        Assert.Equal("delta gamma alpha beta", await query.OutlineAsync());
        Assert.Equal("delta", Outline.Of(await query.FindOneAsync()));
    }
}
