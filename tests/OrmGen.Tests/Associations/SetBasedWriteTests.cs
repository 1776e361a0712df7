namespace OrmGen.Tests.Associations;

public sealed class SetBasedWriteTests : DatabaseTest
{
    [EngineTheory]
    public async Task Update_and_delete_take_every_kind_of_filter(Engine engine)
    {
        var db = await Tracker.FillAsync(await CreateAsync<TrackerDb>(engine));
        (Query<WorkItem, WorkItemColumns> Query, string Rows)[] cases =
        [
            (db.Tasks.Where(t => t.Project.Owner.Company.Name == "Bolt"), "g1 g2"),
            (db.Tasks.Where(t => t.Assignee.Name == null), "a3"),
            (db.Tasks.Where(t => t.Assignee.Profile.Bio == "first"), "a1 g1"),
            (db.Tasks.Where(t => t.Project.Labels.Any(l => l.Name == "blue")), "a1 a2 a3 b1"),
            (db.Tasks.Where(t => t.Project.Tasks.All(other => other.Estimate > 0)), "b1 g1 g2"),
            (db.Tasks.Where(t => t.Project.Tasks.Count(other => other.State != "changed") > 1), "a1 a2 a3 g1 g2"),
            (db.Tasks.Where(t => t.AssigneeId.In(db.Users.Where(u => u.Age > 30).Select(u => u.Id))), "a2 g2"),
            (db.Tasks.Where(t => Sql.Exists(db.Tasks.Where(other => other.Id == t.Id - 1 && other.State != "changed"))), "a2 a3 b1 g1 g2"),
            (db.Tasks.Where(t => t.Estimate == Sql.Scalar(db.Tasks.Where(other => other.ProjectId == t.ProjectId).Select(other => Sql.Min(other.Estimate)))), "a1 b1 g2"),
            (db.Tasks.Include(t => t.Project.Where(p => p.State != t.State).Required()), "a2 b1 g2"),
            (db.Tasks.Where(t => t.Assignee.Age > 0).OrderByDescending(t => t.Assignee.Age).Offset(1).Limit(2), "a1 g2"),
            (db.Tasks.Where(t => t.Id.In(db.Tasks.Join(db.Users, (other, u) => other.AssigneeId == u.Id && u.Name == "cy").Select((other, u) => other.Id))), "b1"),
        ];
        var titles = db.Tasks.OrderBy(t => t.Id).Select(t => t.Title);
        var all = await titles.FindAllAsync();

        foreach (var (query, rows) in cases)
        {
            await using (await db.BeginTransactionAsync())
            {
                Assert.Equal(rows.Split(' ').Length, await query.Set(t => t.State, "changed").UpdateAsync());
                Assert.Equal(rows, await titles.Where(t => t.State == "changed").OutlineAsync());
            }

            await using (await db.BeginTransactionAsync())
            {
                Assert.Equal(rows.Split(' ').Length, await query.DeleteAsync());
                Assert.Equal(rows, Outline.Of(all.Except(await titles.FindAllAsync())));
            }
        }
    }

    [EngineTheory]
    public async Task A_join_writes_each_row_of_its_first_table_once(Engine engine)
    {
        var db = await Tracker.FillAsync(await CreateAsync<TrackerDb>(engine));

        Assert.Equal(2, await db.Projects.Join(db.Tasks, (p, t) => t.ProjectId == p.Id).Where((p, t) => t.State == p.State).Set(row => row.Item1.Budget, row => row.Item1.Budget + 1m).UpdateAsync());
        Assert.Equal(1, await db.Projects.LeftJoin(db.Tasks, (p, t) => t.ProjectId == p.Id).Where((p, t) => t.Id == null).DeleteAsync());

        Assert.Equal([101.5m, 20.25m, 10.5m], await db.Projects.OrderBy(p => p.Id).Select(p => p.Budget).FindAllAsync());
#pragma warning disable OG0109 // The mistake is the subject of the test.
        Assert.Throws<InvalidQueryException>(() => db.Projects.Join(db.Tasks, (p, t) => t.ProjectId == p.Id).Set(row => row.Item2.State, "changed"));
#pragma warning restore OG0109
    }

    [EngineTheory]
    public async Task New_values_can_come_from_associations_and_see_the_rows_as_they_were(Engine engine)
    {
        var db = await Tracker.FillAsync(await CreateAsync<TrackerDb>(engine));

        await db.Tasks.All().Set(t => t.State, t => t.Project.Owner.Name).Set(t => t.Estimate, t => t.Project.Tasks.Min(other => other.Estimate) - 1).UpdateAsync();
        await db.Users.All().Set(u => u.Age, u => u.Admirers.Max(a => a.Age)).UpdateAsync();

        Assert.Equal([("ann", 4), ("ann", 4), ("ann", 4), ("ann", 2), ("bob", 0), ("bob", 0)], await db.Tasks.OrderBy(t => t.Id).Select(t => (t.State, t.Estimate)).FindAllAsync());
        Assert.Equal([null, 30, 40, null], await db.Users.OrderBy(u => u.Id).Select(u => u.Age).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_include_or_a_left_join_is_not_a_filter(Engine engine)
    {
        var db = await Tracker.FillAsync(await CreateAsync<TrackerDb>(engine));

        await Assert.ThrowsAsync<InvalidQueryException>(() => db.Projects.Include(p => p.Tasks.Where(t => t.Id == 1)).DeleteAsync());
#pragma warning disable OG0106 // The error at run time is what is tested.
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.Projects.LeftJoin(db.Tasks, (p, t) => t.ProjectId == p.Id).DeleteAsync());
#pragma warning restore OG0106

        Assert.Equal(4, await db.Projects.CountAsync());
    }
}
