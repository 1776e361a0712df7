namespace OrmGen.Tests.Associations;

[Collection(nameof(Tracker))]
public sealed class IncludeTests(Tracker tracker)
{
    [EngineTheory]
    public async Task Nothing_is_loaded_unless_it_is_included(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Equal("alpha beta gamma delta", await db.Projects.OrderBy(p => p.Id).OutlineAsync());
    }

    [EngineTheory]
    public async Task Each_kind_of_association_loads_and_keeps_parents_without_a_match(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var users = db.Users.OrderBy(u => u.Id);

        Assert.Equal("ann{Acme} bob{Bolt} cy{Acme} dee", await users.Include(u => u.Company).OutlineAsync());
        Assert.Equal("ann{first} bob{only} cy dee", await users.Include(u => u.Profile).OutlineAsync());
        Assert.Equal("ann[alpha beta] bob[gamma] cy[] dee[delta]", await users.Include(u => u.Projects).OutlineAsync());
        Assert.Equal("red[alpha gamma] blue[alpha beta] green[alpha] spare[]", await db.Labels.OrderBy(l => l.Id).Include(l => l.Projects).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_model_can_refer_to_itself(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var users = db.Users.OrderBy(u => u.Id);

        Assert.Equal("ann{bob{cy}} bob{cy} cy dee{bob{cy}}", await users.Include(u => u.Friend.Friend).OutlineAsync());
        Assert.Equal("ann[] bob[ann[] dee[]] cy[bob[ann dee]] dee[]", await users.Include(u => u.Admirers.Include(a => a.Admirers)).OutlineAsync());
        Assert.Equal("ann[bob cy][bob] bob[ann][ann dee] cy[][ann] dee[bob][]", await users.Include(u => u.Follows).Include(u => u.Followers).OutlineAsync());
    }

    [EngineTheory]
    public async Task Two_associations_between_one_pair_stay_apart(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Equal("alpha{ann}{bob} beta{ann} gamma{bob}{ann} delta{dee}", await db.Projects.OrderBy(p => p.Id).Include(p => p.Reviewer).Include(p => p.Owner).OutlineAsync());
    }

    [EngineTheory]
    public async Task The_columns_of_a_join_model_are_loaded_through_a_list_of_its_rows(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var alpha = await db.Projects.Include(p => p.Links.Where(l => l.Weight > 1).OrderByDescending(l => l.Weight).Include(l => l.Label)).FindByIdAsync(1);

        Assert.Equal([("green", 3), ("blue", 2)], alpha!.Links!.Select(link => (link.Label!.Name, link.Weight)));
    }

    [EngineTheory]
    public async Task Includes_nest_through_lists_and_rows_alike(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var query = db.Companies.OrderBy(c => c.Id).Include(c => c.Users.Include(u => u.Projects.Include(p => p.Tasks.Include(t => t.Assignee.Include(a => a.Company.Include(o => o.Users))))));

        Assert.Equal(
            "Acme[ann[alpha[a1{ann{Acme[ann cy]}} a2{bob{Bolt[bob]}} a3] beta[b1{cy{Acme[ann cy]}}]] cy[]] Bolt[bob[gamma[g1{ann{Acme[ann cy]}} g2{bob{Bolt[bob]}}]]] Void[]",
            await query.OutlineAsync());
    }

    [EngineTheory]
    public async Task Sibling_lists_do_not_multiply_each_other(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Equal("alpha[a1 a2 a3][red blue green]", await db.Projects.Limit(1).Include(p => p.Tasks).Include(p => p.Labels).OutlineAsync());
    }

    [EngineTheory]
    public async Task Including_an_association_twice_combines_the_steps(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var query = db.Projects.Limit(1).Include(p => p.Tasks.Where(t => t.State == "open")).Include(p => p.Tasks.Include(t => t.Assignee));

        Assert.Equal("alpha[a1{ann} a3]", await query.OutlineAsync());
    }

    [EngineTheory]
    public async Task Include_all_loads_one_level(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Equal("bob{Bolt}{cy}{only}[ann dee][gamma][a2 g2][ann][ann dee]", Outline.Of(await db.Users.IncludeAll().FindByIdAsync(2)));
        Assert.Equal("Bolt[bob{Bolt}{cy}{only}[ann dee][gamma][a2 g2][ann][ann dee]]", Outline.Of(await db.Companies.Include(c => c.Users.IncludeAll()).FindByIdAsync(2)));
        Assert.Equal("dee{bob{Bolt}{cy}{only}[ann dee][gamma][a2 g2][ann][ann dee]}", Outline.Of(await db.Users.Include(u => u.Friend.IncludeAll()).FindByIdAsync(4)));
    }

    [EngineTheory]
    public async Task A_has_one_with_two_rows_takes_the_first_and_does_not_repeat_its_parent(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var users = db.Users.OrderBy(u => u.Id);

        Assert.Equal("ann{first} bob{only}", await users.Include(u => u.Profile).Limit(2).OutlineAsync());
        Assert.Equal("ann{second} bob cy dee", await users.Include(u => u.Profile.Where(p => p.Bio == "second")).OutlineAsync());
        Assert.Equal("first only - -", await users.Select(u => u.Profile.Bio).OutlineAsync());
        Assert.Equal(2, await users.Where(u => u.Profile.Bio != null).CountAsync());
        Assert.Equal(2, await users.Include(u => u.Profile.Required()).CountAsync());
    }

    [EngineTheory]
    public async Task Single_row_finders_load_includes(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var query = db.Projects.Include(p => p.Owner).Include(p => p.Tasks);

        Assert.Equal("gamma{bob}[g1 g2]", Outline.Of(await query.FindByIdAsync(3)));
        Assert.Equal("beta{ann}[b1]", Outline.Of(await query.FindByNameAsync("beta")));
        Assert.Equal("alpha{ann}[a1 a2 a3]", Outline.Of(await query.OrderBy(p => p.Name).FindOneAsync()));
        Assert.Null(await query.FindByIdAsync(99));
        Assert.Null(await query.Include(p => p.Labels.Required()).FindByIdAsync(4));
    }

    [EngineTheory]
    public async Task A_stream_loads_includes_inside_and_outside_a_transaction(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var query = db.Projects.OrderBy(p => p.Id).Include(p => p.Owner).Include(p => p.Tasks.Include(t => t.Assignee.Follows));
        const string Expected = "alpha{ann}[a1{ann[bob cy]} a2{bob[ann]} a3] beta{ann}[b1{cy[]}] gamma{bob}[g1{ann[bob cy]} g2{bob[ann]}] delta{dee}[]";

        Assert.Equal(Expected, Outline.Of(await query.StreamAsync().ToListAsync()));
        Assert.Equal(Expected, Outline.Of(await db.TransactionAsync(_ => query.StreamAsync().ToListAsync().AsTask())));
        Assert.Equal("alpha{bob} beta", Outline.Of(await db.Projects.Limit(2).Include(p => p.Reviewer).StreamAsync().ToListAsync()));
    }

    [EngineTheory]
    public async Task A_selected_model_comes_with_its_includes(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var rows = await db.Projects.Limit(2).Include(p => p.Tasks).Include(p => p.Reviewer).Select(p => (p.Name, p, p.Owner, p.Labels.Count())).FindAllAsync();

        Assert.Equal(["alpha alpha{bob}[a1 a2 a3] ann 3", "beta beta[b1] ann 1"], rows.Select(row => $"{row.Item1} {Outline.Of(row.Item2)} {Outline.Of(row.Item3)} {row.Item4}"));
    }

    [EngineTheory]
    public async Task A_selected_association_comes_with_what_is_included_under_it(Engine engine)
    {
        var db = await tracker.OnAsync(engine);
        var projects = db.Projects.OrderBy(p => p.Id);

        Assert.Equal("bob{Bolt}[a2 g2] - ann{Acme}[a1 g1] -", await projects.Include(p => p.Reviewer.Company).Include(p => p.Reviewer.Assigned).Select(p => p.Reviewer).OutlineAsync());
        Assert.Equal("Acme[cy] Acme[cy] Bolt[] -", await projects.Include(p => p.Owner.Company.Users.Where(u => u.Age == null)).Select(p => p.Owner.Company).OutlineAsync());
        var error = await Assert.ThrowsAsync<InvalidQueryException>(() => projects.Include(p => p.Owner.Assigned.Where(t => t.ProjectId == p.Id)).Select(p => p.Owner).FindAllAsync());
        Assert.Contains("Project", error.Message);
    }

    [EngineTheory]
    public async Task Selecting_only_columns_keeps_the_effect_of_required(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Equal("alpha beta gamma", await db.Projects.OrderBy(p => p.Id).Include(p => p.Tasks.Required()).Include(p => p.Owner).Select(p => p.Name).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_grouped_or_distinct_model_comes_with_its_includes(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var owners = db.Users.Join(db.Projects, (u, p) => p.OwnerId == u.Id).Include((u, p) => u.Company).Include((u, p) => u.Profile).Include((u, p) => u.Assigned).OrderBy((u, p) => u.Id);
        var rows = await owners.GroupBy((u, p) => u.Id).Select((u, p) => (u, Sql.Count())).FindAllAsync();

        Assert.Equal([("ann{Acme}{first}[a1 g1]", 2L), ("bob{Bolt}{only}[a2 g2]", 1L), ("dee[]", 1L)], rows.Select(row => (Outline.Of(row.Item1), row.Item2)));
        Assert.Equal("ann{Acme}{first}[a1 g1] bob{Bolt}{only}[a2 g2] dee[]", await owners.Select((u, p) => u).Distinct().OutlineAsync());
    }

    [EngineTheory]
    public async Task Parents_with_one_key_get_lists_of_their_own(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        var projects = await db.Projects.Limit(2).Include(p => p.Owner.Projects).FindAllAsync();
        projects[0].Owner!.Projects!.Clear();

        Assert.Equal("alpha{ann[]} beta{ann[alpha beta]}", Outline.Of(projects));
    }

    [EngineTheory]
    public async Task The_row_of_the_query_itself_cannot_be_included(Engine engine)
    {
        var db = await tracker.OnAsync(engine);

        Assert.Contains("not an association", Assert.Throws<InvalidQueryException>(() => db.Projects.Include(p => p)).Message);
    }
}
