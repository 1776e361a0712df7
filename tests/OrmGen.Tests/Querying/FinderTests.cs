namespace OrmGen.Tests.Querying;

public sealed class FinderTests : BlogTest
{
    [EngineTheory]
    public async Task Key_finders_honour_the_query_they_are_called_on(Engine engine)
    {
        var users = (await BlogAsync(engine)).Users;

        Assert.Equal("bob", (await users.FindByIdAsync(2))?.Username);
        Assert.Equal(3, (await users.FindByUsernameAsync("cy"))?.Id);
        Assert.Null(await users.FindByIdAsync(99));
        Assert.Null(await users.Where(u => u.Active).FindByUsernameAsync("cy"));
    }

    [EngineTheory]
    public async Task No_row_is_null_and_never_zero(Engine engine)
    {
        var none = (await BlogAsync(engine)).Users.Where(u => u.Age > 100);

        Assert.Null(await none.FindOneAsync());
        Assert.Null(await none.Select(u => u.Age).FindOneAsync());
        Assert.Null(await none.Select(u => u.Hats).FindOneAsync());
        Assert.Null(await none.Select(u => u.Username).FindOneAsync());
        Assert.Null(await none.Select(u => (u.Id, u.Age)).FindOneAsync());
        Assert.Null(await none.SumAsync(u => u.Age));
        Assert.Null(await none.AverageAsync(u => u.Age));
        Assert.Null(await none.MinAsync(u => u.Username));
        Assert.Null(await none.MaxAsync(u => u.Age));
        Assert.False(await none.ExistsAsync());
        Assert.Equal(0, await none.CountAsync());
    }

    [EngineTheory]
    public async Task Aggregates_have_types_wide_enough_for_their_values(Engine engine)
    {
        var lines = (await BlogAsync(engine)).Lines;

        Assert.Equal(32772L, Assert.IsType<long>(await lines.SumAsync(l => l.Shelf)));
        Assert.Equal(2.5, Assert.IsType<double>(await lines.AverageAsync(l => l.Shipped)));
        Assert.Equal(7.53m, Assert.IsType<decimal>(await lines.AverageAsync(l => l.UnitPrice)));
        Assert.Equal(8.5, Assert.IsType<double>(await lines.SumAsync(l => l.Ratio)));
        Assert.Equal(-114.63m, await lines.SumAsync(l => l.UnitPrice * l.Quantity));
    }

    [EngineTheory]
    public async Task Counts_and_aggregates_honour_paging_but_a_total_does_not(Engine engine)
    {
        var page = (await BlogAsync(engine)).Users.OrderBy(u => u.Age).Offset(1).Limit(2);

        var (count, rows) = await page.FindAndCountAllAsync();

        Assert.Equal(4, count);
        Assert.Equal(["ann", "di"], rows.Select(u => u.Username));
        Assert.Equal(4, (await page.Offset(9).FindAndCountAllAsync()).Count);
        Assert.Equal(2, await page.CountAsync());
        Assert.Equal(60, await page.SumAsync(u => u.Age));
        Assert.Equal("ann", (await page.FindOneAsync())?.Username);
        Assert.Null(await page.Limit(0).FindOneAsync());
        Assert.False(await page.Offset(4).ExistsAsync());
    }

    [EngineTheory]
    public async Task A_query_is_a_value_whose_lambdas_ran_once(Engine engine)
    {
        var users = (await BlogAsync(engine)).Users;
        List<int> ids = [1, 2];
        var query = users.Where(u => u.Id.In(ids)).WhereIf(false, _ => throw new InvalidOperationException());

        ids.Add(3);

        await query.MatchesAsync([2], u => u.Age > 30);
        Assert.Equal(2, await query.CountAsync());
    }

    [EngineTheory]
    public async Task ToSql_shows_values_only_as_parameters(Engine engine)
    {
        var db = (await CreateStoreAsync(engine)).Open<BlogDb>();

        var sql = db.Users.Where(u => u.Username == "o'hara" && u.Age > 20).Select(u => u.Id).ToSql();

        var mark = engine == Engine.Sqlite ? '?' : '$';
        Assert.Equal($"""SELECT t0."Id" FROM "Users" AS t0 WHERE t0."Username" = {mark}1 AND t0."Age" > {mark}2""", sql.Text);
        Assert.Equal(["o'hara", 20], sql.Parameters);
    }
}
