namespace OrmGen.Tests.Associations;

/// <summary>The rows that most association tests use. As a fixture it holds one copy for each engine, for tests that only read.</summary>
public sealed class Tracker : DatabaseTest
{
    private readonly Dictionary<Engine, TrackerDb> _shared = [];

    public static async Task<TrackerDb> FillAsync(TrackerDb db)
    {
        await db.Companies.BulkCreateAsync([new() { Name = "Acme" }, new() { Name = "Bolt" }, new() { Name = "Void" }]);
        await db.Users.BulkCreateAsync(
        [
            new() { Name = "ann", Age = 30, CompanyId = 1 },
            new() { Name = "bob", Age = 40, CompanyId = 2 },
            new() { Name = "cy", CompanyId = 1 },
            new() { Name = "dee", Age = 25, FriendId = 2 },
        ]);
        await db.Users.Where(u => u.Id < 3).Set(u => u.FriendId, u => u.Id + 1).UpdateAsync();
        await db.Profiles.BulkCreateAsync([new() { Bio = "first", UserId = 1 }, new() { Bio = "second", UserId = 1 }, new() { Bio = "only", UserId = 2 }]);
        await db.Projects.BulkCreateAsync(
        [
            new() { Name = "alpha", State = "open", Budget = 100.50m, OwnerId = 1, ReviewerId = 2 },
            new() { Name = "beta", State = "done", Budget = 20.25m, OwnerId = 1 },
            new() { Name = "gamma", State = "open", Budget = 9.5m, OwnerId = 2, ReviewerId = 1 },
            new() { Name = "delta", State = "held", OwnerId = 4 },
        ]);
        await db.Tasks.BulkCreateAsync(
        [
            new() { Title = "a1", ProjectId = 1, State = "open", Estimate = 5, AssigneeId = 1 },
            new() { Title = "a2", ProjectId = 1, State = "done", Estimate = 10, AssigneeId = 2 },
            new() { Title = "a3", ProjectId = 1, State = "open" },
            new() { Title = "b1", ProjectId = 2, State = "open", Estimate = 3, AssigneeId = 3 },
            new() { Title = "g1", ProjectId = 3, State = "open", Estimate = 8, AssigneeId = 1 },
            new() { Title = "g2", ProjectId = 3, State = "done", Estimate = 1, AssigneeId = 2 },
        ]);
        await db.Labels.BulkCreateAsync([new() { Name = "red" }, new() { Name = "blue" }, new() { Name = "green" }, new() { Name = "spare" }]);
        (int Project, int Label, int Weight)[] links = [(1, 3, 3), (1, 2, 2), (1, 1, 1), (2, 2, 5), (3, 1, 7)];
        await db.ProjectLabels.BulkCreateAsync(links.Select(link => new ProjectLabel { ProjectId = link.Project, LabelId = link.Label, Weight = link.Weight }));
        (int From, int To)[] follows = [(1, 3), (1, 2), (2, 1), (4, 2)];
        await db.Follows.BulkCreateAsync(follows.Select(follow => new Follow { FollowerId = follow.From, FolloweeId = follow.To }));
        return db;
    }

    public async Task<TrackerDb> OnAsync(Engine engine) => _shared.GetValueOrDefault(engine) ?? (_shared[engine] = await FillAsync(await CreateAsync<TrackerDb>(engine)));
}

/// <summary>The tests that share a <see cref="Tracker"/>.</summary>
[CollectionDefinition(nameof(Tracker))]
public sealed class TrackerReaders : ICollectionFixture<Tracker>;
