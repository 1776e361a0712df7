namespace OrmGen.Tests.Associations;

public sealed class GraphCreationTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_graph_of_all_four_kinds_is_saved_in_one_call(Engine engine)
    {
        var db = await CreateAsync<TrackerDb>(engine);

        var project = await db.Projects.CreateAsync(new()
        {
            Name = "alpha",
            Owner = new() { Name = "ann", Company = new() { Name = "Acme" }, Profile = new() { Bio = "hello" } },
            Tasks = [new() { Title = "a1", Assignee = new() { Name = "bob" } }, new() { Title = "a2" }],
            Labels = [new() { Name = "red" }, new() { Name = "blue" }],
        });

        var stored = db.Projects.Include(p => p.Owner.Company).Include(p => p.Owner.Profile).Include(p => p.Tasks.Include(t => t.Assignee)).Include(p => p.Labels);
        Assert.Equal("alpha{ann{Acme}{hello}}[a1{bob} a2][red blue]", await stored.OutlineAsync());
        Assert.Equal((1, 1, 1, 2, 2), (project.Id, project.OwnerId, project.Tasks![1].ProjectId, project.Tasks[0].AssigneeId, project.Labels![1].Id));
    }

    [EngineTheory]
    public async Task Stored_objects_are_linked_and_not_written_again(Engine engine)
    {
        var db = await CreateAsync<TrackerDb>(engine);
        var ann = await db.Users.CreateAsync(new() { Name = "ann" });
        var red = await db.Labels.CreateAsync(new() { Name = "red" });
        var old = await db.Projects.CreateAsync(new() { Name = "old", Owner = ann, Tasks = [new() { Title = "moved" }] });
        (ann.Name, red.Name) = ("unsaved", "unsaved");

        await db.Projects.CreateAsync(new() { Name = "new", Owner = ann, Tasks = old.Tasks, Labels = [red, red] });

        Assert.Equal("old{ann}[][] new{ann}[moved][red]", await db.Projects.OrderBy(p => p.Id).Include(p => p.Owner).Include(p => p.Tasks).Include(p => p.Labels).OutlineAsync());
        Assert.Equal((1, 1), (await db.Users.CountAsync(), await db.Labels.CountAsync()));
    }

    [EngineTheory]
    public async Task Back_references_and_shared_objects_are_saved_once(Engine engine)
    {
        var db = await CreateAsync<TrackerDb>(engine);
        var ann = new User { Name = "ann" };
        var project = new Project { Name = "alpha", Owner = ann, Reviewer = ann };
        var task = new WorkItem { Title = "a1", Project = project, Assignee = ann };
        var red = new Label { Name = "red", Projects = [project] };
        (ann.Projects, project.Tasks, project.Labels) = ([project], [task], [red]);

        await db.Tasks.CreateAsync(task);

        Assert.Equal("ann[alpha{ann}[a1{ann}][red]]", await db.Users.Include(u => u.Projects.Include(p => p.Reviewer).Include(p => p.Tasks.Include(t => t.Assignee)).Include(p => p.Labels)).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_child_in_the_lists_of_two_owners_gets_both_keys(Engine engine)
    {
        var db = await CreateAsync<TrackerDb>(engine);
        var task = new WorkItem { Title = "a1" };

        await db.Users.CreateAsync(new() { Name = "ann", Assigned = [task], Projects = [new() { Name = "alpha", Tasks = [task] }] });

        Assert.Equal("a1{alpha}{ann}", await db.Tasks.IncludeAll().OutlineAsync());
    }

    [EngineTheory]
    public async Task Objects_that_refer_to_each_other_are_saved(Engine engine)
    {
        var db = await CreateAsync<TrackerDb>(engine);
        var (ann, solo) = (new User { Name = "ann" }, new User { Name = "solo" });
        (ann.Friend, solo.Friend) = (new() { Name = "bob", Friend = ann }, solo);

        await db.Users.CreateAsync(ann);
        await db.Users.CreateAsync(solo);

        Assert.Equal("ann{bob} bob{ann} solo{solo}", await db.Users.OrderBy(u => u.Name).Include(u => u.Friend).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_cycle_is_broken_at_its_nullable_key_wherever_it_is_entered(Engine engine)
    {
        var db = await CreateAsync<RulesDb>(engine);
        static Team TeamLedBy(string name)
        {
            var team = new Team { Name = $"{name}s" };
            team.Captain = new() { Name = name, Team = team };
            return team;
        }

        await db.Teams.CreateAsync(TeamLedBy("ann"));
        await db.Players.CreateAsync(TeamLedBy("bob").Captain!);

        Assert.Equal("anns{ann{anns}} bobs{bob{bobs}}", await db.Teams.OrderBy(t => t.Name).Include(t => t.Captain.Team).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_join_object_in_the_graph_keeps_its_values(Engine engine)
    {
        var db = await CreateAsync<TrackerDb>(engine);
        var red = new Label { Name = "red" };

        await db.Projects.CreateAsync(new() { Name = "alpha", Owner = new() { Name = "ann" }, Labels = [red], Links = [new() { Label = red, Weight = 7 }] });

        Assert.Equal([("red", 7)], await db.ProjectLabels.Select(l => (l.Label.Name, l.Weight)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_failure_saves_nothing_and_restores_the_keys_so_that_a_second_try_works(Engine engine)
    {
        var db = await CreateAsync<TrackerDb>(engine);
        var project = new Project { Name = "alpha", Owner = new() { Name = "ann" }, Labels = [new() { Name = "red" }, new() { Name = "red" }], Tasks = [new() { Title = "a1" }] };

        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Projects.CreateAsync(project));

        Assert.Equal((0, 0, 0), (await db.Users.CountAsync(), await db.Projects.CountAsync(), await db.Labels.CountAsync()));
        Assert.Equal([0, 0, 0, 0, 0, 0], [project.Id, project.OwnerId, project.Owner.Id, project.Tasks[0].Id, project.Tasks[0].ProjectId, project.Labels[0].Id]);
        project.Labels[1].Name = "blue";
        await db.Projects.CreateAsync(project);
        Assert.Equal("alpha{ann}[a1][red blue]", await db.Projects.Include(p => p.Owner).Include(p => p.Tasks).Include(p => p.Labels).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_cycle_of_required_keys_is_saved_when_they_are_deferred(Engine engine)
    {
        var db = await CreateAsync<RulesDb>(engine);
        var first = new Rival { Name = "ann" };
        first.Other = new() { Name = "bob", Other = first };

        await db.Rivals.CreateAsync(first);

        Assert.Equal("ann{bob} bob{ann}", await db.Rivals.OrderBy(r => r.Name).Include(r => r.Other).OutlineAsync());
    }

    [EngineTheory]
    public async Task A_null_in_a_list_is_refused(Engine engine)
    {
        var db = await CreateAsync<TrackerDb>(engine);

        var error = await Assert.ThrowsAsync<InvalidValueException>(() => db.Companies.CreateAsync(new() { Name = "Acme", Users = [null!] }));

        Assert.Contains("Company.Users", error.Message);
        Assert.Equal(0, await db.Companies.CountAsync());
    }
}
