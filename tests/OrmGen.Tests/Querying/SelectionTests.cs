namespace OrmGen.Tests.Querying;

public sealed class SelectionTests : BlogTest
{
    [EngineTheory]
    public async Task A_selection_takes_any_shape(Engine engine)
    {
        var post = (await BlogAsync(engine)).Posts.Where(p => p.Id == 3);

        Assert.Equal(new { id = 3, title = "hat" }, await post.Select(p => (p.Id, p.Title), (id, title) => new { id, title }).FindOneAsync());
        Assert.Equal(new("hat", 3), await post.Select(p => PostTitle.From(p)).FindOneAsync());
        Assert.Equal((new Headline(4, "HAT"), 2000), await post.Select(p => (Headline.From(p.Id + 1, p.Title.ToUpper()), p.Rank)).FindOneAsync());
    }

    [EngineTheory]
    public async Task A_tuple_holds_sixteen_items(Engine engine)
    {
        var post = (await BlogAsync(engine)).Posts.Where(p => p.Id == 1);

        var row = await post
            .Select(p => (p.Id, p.Id + 1, p.Id + 2, p.Id + 3, p.Id + 4, p.Rank, p.Id + 6, p.Title, p.Id + 8, p.Id + 9, p.Id + 10, p.Id + 11, p.Id + 12, p.Id + 13, p.Description, p.Id + 15))
            .FindOneAsync();

        Assert.Equal((1, 2, 3, 4, 5, 6, 7, "Boat trips", 9, 10, 11, 12, 13, 14, null, 16), row);
    }

    [EngineTheory]
    public async Task Nulls_sort_last_ascending_unless_told_otherwise(Engine engine)
    {
        var hats = (await BlogAsync(engine)).Users.Select(u => u.Hats);

        Assert.Equal([0, 2, 5, null], await hats.OrderBy(u => u.Hats).FindAllAsync());
        Assert.Equal([null, 5, 2, 0], await hats.OrderByDescending(u => u.Hats).FindAllAsync());
        Assert.Equal([null, 0, 2, 5], await hats.OrderBy(u => u.Hats, Nulls.First).FindAllAsync());
        Assert.Equal([5, 2, 0, null], await hats.OrderByDescending(u => u.Hats, Nulls.Last).FindAllAsync());
        Assert.Equal([0, 5, null, 2], await hats.OrderBy(u => u.Active).ThenBy(u => u.Hats, Nulls.First).FindAllAsync());
        Assert.Equal([5, 0, 2, null], await hats.OrderBy(u => u.Active).ThenByDescending(u => u.Hats, Nulls.Last).FindAllAsync());
    }

    [EngineTheory]
    public async Task Clause_order_does_not_matter_but_OrderBy_starts_afresh(Engine engine)
    {
        var users = (await BlogAsync(engine)).Users;

        var query = users.Limit(2).OrderBy(u => u.Age).Select(u => u.Username).Offset(1).Where(u => u.Hats != null).OrderByDescending(u => u.Id);

        Assert.Equal(["cy", "ann"], await query.FindAllAsync());
        Assert.Empty(await query.Limit(0).FindAllAsync());
        Assert.Throws<ArgumentOutOfRangeException>(() => query.Limit(-1));
    }

    [EngineTheory]
    public async Task Groups_are_filtered_ordered_and_counted(Engine engine)
    {
        var users = (await BlogAsync(engine)).Users;
        var groups = users.GroupBy(u => [u.CompanyId, u.Active]).Select(u => HatCount.From(u.CompanyId, Sql.Count(u.Hats)));

        Assert.Equal([new HatCount(1, 1)], await groups.Having(_ => Sql.Count() > 1).FindAllAsync());
        Assert.Contains("AS \"NoHats\"", groups.ToSql().Text);
        Assert.Equal(3, await groups.CountAsync());
        Assert.Equal([(2, 1L), (3, 2), (4, 1)], await users.GroupBy(u => u.Age / 10).OrderBy(u => u.Age / 10).Select(u => (u.Age / 10, Sql.Count())).FindAllAsync());
        Assert.Equal((3L, 7L, 31.5, "ann"), await users.Select(u => (Sql.CountDistinct(u.Age), Sql.Sum(u.Hats), Sql.Avg(u.Age), Sql.Min(u.Username))).FindOneAsync());
    }

    [EngineTheory]
    public async Task Distinct_applies_before_paging_and_counting(Engine engine)
    {
        var companies = (await BlogAsync(engine)).Users.Select(u => u.CompanyId).Distinct();

        Assert.Equal([2, null], await companies.OrderBy(u => u.CompanyId).Offset(1).FindAllAsync());
        Assert.Equal(3, await companies.CountAsync());
        Assert.Equal(3, await companies.SumAsync(u => u.CompanyId));
    }

    [EngineTheory]
    public async Task A_query_that_makes_no_sense_is_refused_before_it_is_sent(Engine engine)
    {
        // There are no tables, so a statement that reached the engine would fail in another way.
        var db = (await CreateStoreAsync(engine)).Open<BlogDb>();
        PostColumns? stray = null;
        _ = db.Posts.Where(p => (stray = p).Id == 1);
        static async Task Refuses(string words, Func<Task> run) => Assert.Contains(words, (await Assert.ThrowsAsync<InvalidQueryException>(run)).Message);

        await Refuses("is neither grouped", () => db.Users.GroupBy(u => u.CompanyId).Select(u => u.Age).FindAllAsync());
        await Refuses("is neither grouped", () => db.Users.Select(u => (u.Age, Sql.Count())).FindAllAsync());
        await Refuses("is neither grouped", () => db.Users.GroupBy(u => u.Active).Having(u => u.Age > 1).Select(u => u.Active).FindAllAsync());
#pragma warning disable OG0107 // The error at run time is what is tested.
        await Refuses("cannot stand in a filter", () => db.Users.Where(u => Sql.Max(u.Age) > 1).FindAllAsync());
        await Refuses("another aggregate", () => db.Users.Select(_ => Sql.Max(Sql.Count())).FindAllAsync());
#pragma warning restore OG0107
        await Refuses("which is not selected", () => db.Users.Select(u => u.Active).Distinct().OrderBy(u => u.Age).FindAllAsync());
        await Refuses("another query", () => db.Users.Where(u => u.Id == stray!.AuthorId).FindAllAsync());
    }
}
