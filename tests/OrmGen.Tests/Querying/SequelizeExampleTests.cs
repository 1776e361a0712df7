namespace OrmGen.Tests.Querying;

/// <summary>The single-table examples of Sequelize's "Querying" page, in its order.</summary>
public sealed class SequelizeExampleTests : BlogTest
{
    [EngineTheory]
    public async Task Attributes_are_listed_renamed_and_aggregated(Engine engine)
    {
        var db = await BlogAsync(engine);
        var first = db.Posts.Where(p => p.Id == 1);

        Assert.Equal([(1, "Boat trips")], await first.Select(p => (p.Id, p.Title)).FindAllAsync());
        Assert.Equal([new Headline(1, "Boat trips")], await first.Select(p => Headline.From(p.Id, p.Title)).FindAllAsync());
        Assert.Equal([3L], await db.Users.Select(u => Sql.Count(u.Hats)).FindAllAsync());
    }

    [EngineTheory]
    public async Task Attributes_are_included_and_excluded(Engine engine)
    {
        var db = await BlogAsync(engine);

        var counted = await db.Users.GroupBy(u => u.Id).OrderBy(u => u.Id).Select(u => (u, Sql.Count(u.Hats))).FindAllAsync();
        var shown = db.Users.Where(u => u.Id == 1).Select(u => PublicUser.From(u));

        Assert.Equal([("ann", 1L), ("bob", 0), ("cy", 1), ("di", 1)], counted.Select(row => (row.Item1.Username, row.Item2)));
        Assert.True(await shown.FindOneAsync() is { Id: 1, Username: "ann", Age: 30, Hats: 2, Active: true });
        Assert.DoesNotContain("PasswordHash", shown.ToSql().Text);
    }

    [EngineTheory]
    public async Task Where_basics(Engine engine)
    {
        var db = await BlogAsync(engine);

        await db.Posts.MatchesAsync([1], p => p.AuthorId == 2);
        await db.Posts.MatchesAsync([2], p => p.AuthorId == 12 && p.Status == "active");
        await db.Posts.MatchesAsync([1, 2], p => p.Status.Length == 6);
        await db.Posts.MatchesAsync([1, 2], p => Sql.Fn<int>("length", p.Status) == 6);

        Assert.Equal(1, await db.Posts.Where(p => p.Status == "inactive").DeleteAsync());
        Assert.Equal(1, await db.Posts.Where(p => p.DeletedAt != null).Set(p => p.UpdatedAt, null).UpdateAsync());
        Assert.Equal([(1, Now), (2, null), (4, null)], await db.Posts.OrderBy(p => p.Id).Select(p => (p.Id, p.UpdatedAt)).FindAllAsync());
    }

    [EngineTheory]
    public async Task Operators(Engine engine)
    {
        var posts = (await BlogAsync(engine)).Posts;

        await posts.MatchesAsync([1, 2], p => p.Rank == 6 || p.Rank == 10);
        await posts.MatchesAsync([2, 3], p => p.Rank > 6);
        await posts.MatchesAsync([1, 2, 3], p => p.Rank >= 6);
        await posts.MatchesAsync([1], p => p.Rank < 10);
        await posts.MatchesAsync([1, 2], p => p.Rank <= 10);
        await posts.MatchesAsync([1, 3], p => p.Rank != 10);
        await posts.MatchesAsync([2, 3, 4], p => p.Pinned.IsNotTrue());
        await posts.MatchesAsync([1, 2], p => p.Rank.Between(6, 10));
        await posts.MatchesAsync([1, 3], p => p.Rank.NotBetween(7, 15));
        await posts.MatchesAsync([1, 2], p => p.Id.In([1, 2]));
        await posts.MatchesAsync([3, 4], p => p.Id.NotIn([1, 2]));
        await posts.MatchesAsync([3], p => p.Title.Like("%hat"));
        await posts.MatchesAsync([1, 2, 4], p => p.Title.NotLike("%hat"));
        await posts.MatchesAsync([3, 4], p => p.Title.ILike("%hat"));
        await posts.MatchesAsync([1, 2], p => p.Title.NotILike("%hat"));
        await posts.MatchesAsync([2, 3], p => p.Title.LikeAny(["%cat", "hat"]));
        await posts.MatchesAsync([4], p => p.AuthorId == p.Id);
    }

    [EngineTheory]
    public async Task Combinations(Engine engine)
    {
        var posts = (await BlogAsync(engine)).Posts;

        await posts.MatchesAsync([1, 2, 4], p => p.Rank < 1000 || p.Rank == null);
        await posts.MatchesAsync([1, 4], p => p.CreatedAt < Now && p.CreatedAt > Now.AddDays(-1));
        await posts.MatchesAsync([1, 2], p => p.Title.Like("Boat%") || p.Description.Like("%boat%"));
    }

    [EngineTheory]
    public async Task Pagination(Engine engine)
    {
        var ids = (await WordsAsync(engine, new string?[12])).Select(w => w.Id);

        Assert.Equal(Enumerable.Range(1, 10), await ids.Limit(10).FindAllAsync());
        Assert.Equal([9, 10, 11, 12], await ids.Offset(8).FindAllAsync());
        Assert.Equal([6, 7, 8, 9, 10], await ids.Offset(5).Limit(5).FindAllAsync());
    }

    [EngineTheory]
    public async Task Ordering(Engine engine)
    {
        var db = await BlogAsync(engine);
        var names = db.Users.Select(u => u.Username);
        var companies = db.Users.GroupBy(u => u.CompanyId).Select(u => u.CompanyId);

        Assert.Equal(["di", "cy", "bob", "ann"], await names.OrderByDescending(u => u.Username).FindAllAsync());
        Assert.Equal([2, null, 1], await companies.OrderBy(u => Sql.Max(u.Age)).FindAllAsync());
        Assert.Equal([1, null, 2], await companies.OrderByDescending(u => Sql.Max(u.Age)).FindAllAsync());
        Assert.Equal(["ann", "di", "cy", "bob"], await names.OrderByDescending(u => Sql.Fn<string>("replace", u.Username, "a", "lalala")).FindAllAsync());
        Assert.Equal([1, null, 2], await companies.OrderByDescending(u => Sql.Raw<int?>($"max({u.Age})")).FindAllAsync());
        Assert.Equal(["cy", "ann", "di", "bob"], await names.OrderBy(u => u.Age).FindAllAsync());
    }
}
