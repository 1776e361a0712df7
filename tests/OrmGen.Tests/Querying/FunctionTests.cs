namespace OrmGen.Tests.Querying;

public sealed class FunctionTests : BlogTest
{
    [EngineTheory]
    public async Task Arithmetic_widens_and_divides_as_in_CSharp(Engine engine)
    {
        var lines = (await BlogAsync(engine)).Lines.OrderBy(l => l.Id);
        var rows = await lines.FindAllAsync();

        async Task Same<T>(Func<Line, T> inCSharp, Func<LineColumns, Expr<T>> inSql) => Assert.Equal(rows.Select(inCSharp), await lines.Select(inSql).FindAllAsync());

        await Same(l => l.UnitPrice * l.Quantity, l => l.UnitPrice * l.Quantity);
        await Same(l => l.Quantity / 2, l => l.Quantity / 2);
        await Same(l => l.Quantity % 4, l => l.Quantity % 4);
        await Same(l => l.Quantity / 2.0, l => l.Quantity / 2.0);
        await Same(l => 100 - l.Quantity, l => 100 - l.Quantity);
        await Same(l => -l.UnitPrice, l => -l.UnitPrice);
        await Same(l => l.Quantity - l.Shipped, l => l.Quantity - l.Shipped);
        await Same(l => l.Quantity + l.Serial, l => l.Quantity + l.Serial);
        await Same(l => l.Shelf + l.Shelf, l => l.Shelf + l.Shelf);
        await Same(l => l.Floor * 2, l => l.Floor * 2);
        await Same(l => l.Weight * l.Ratio, l => l.Weight * l.Ratio);
        await Same(l => l.Weight % 2, l => l.Weight % 2);
        await Same(l => l.UnitPrice / 3, l => l.UnitPrice / 3);
        await Same(l => Math.Abs(l.Quantity), l => Sql.Abs(l.Quantity));
        await Same(l => Math.Abs(l.UnitPrice - 3), l => Sql.Abs(l.UnitPrice - 3));
        await Same(l => l.Shipped ?? -1, l => Sql.Coalesce(l.Shipped, -1));
        await Same(l => l.Shipped ?? l.Quantity, l => Sql.Coalesce(l.Shipped, l.Quantity));
        await Same(l => l.Shipped > 2 ? "many" : "few", l => Sql.Case(l.Shipped > 2, "many", "few"));
        await Same(l => l.Quantity > 0 ? l.UnitPrice : 0, l => Sql.Case(l.Quantity > 0, l.UnitPrice, 0m));
        await Same(l => l.Shipped > 2, l => l.Shipped > 2);
    }

    [EngineTheory]
    public async Task Overflow_and_division_by_zero_are_errors(Engine engine)
    {
        var lines = (await BlogAsync(engine)).Lines;

        await Assert.ThrowsAsync<EvaluationException>(() => lines.Select(l => l.Quantity / l.Shelf).FindAllAsync());
        await Assert.ThrowsAsync<EvaluationException>(() => lines.Select(l => l.UnitPrice / 0).FindAllAsync());
        await Assert.ThrowsAsync<EvaluationException>(() => lines.Where(l => l.Quantity * int.MaxValue > 0).CountAsync());
        await Assert.ThrowsAsync<EvaluationException>(() => lines.Select(l => l.Serial.Cast<int>()).FindAllAsync());
        await Assert.ThrowsAsync<EvaluationException>(() => lines.Select(_ => Sql.Value("12x").Cast<int>()).FindAllAsync());
    }

    [EngineTheory]
    public async Task Casts_round_as_PostgreSQL_does(Engine engine)
    {
        var lines = (await BlogAsync(engine)).Lines.OrderBy(l => l.Id);

        Assert.Equal([0, 20, 3], await lines.Select(l => l.UnitPrice.Cast<int>()).FindAllAsync());
        Assert.Equal([2, 4, 0], await lines.Select(l => l.Weight.Cast<int>()).FindAllAsync());
        Assert.Equal(["0.10", "19.99", "2.50"], await lines.Select(l => l.UnitPrice.Cast<string>()).FindAllAsync());
        Assert.Equal([3L, 2, null], await lines.Select(l => l.Shipped.Cast<string?>().Cast<long?>()).FindAllAsync());
        Assert.Equal([2, 0, 1], await lines.Select(l => l.Priority.Cast<int>()).FindAllAsync());
        Assert.Throws<InvalidQueryException>(() => lines.Select(l => l.Weight.Cast<Guid>()));
    }

    [EngineTheory]
    public async Task Date_parts_do_not_round_the_last_microsecond(Engine engine)
    {
        var post = (await BlogAsync(engine)).Posts.Where(p => p.Id == 3);

        var date = await post.Select(p => (p.CreatedAt.Year, p.CreatedAt.Month, p.CreatedAt.Day, p.CreatedAt.DayOfWeek, p.CreatedAt.Date.DayOfYear, p.DeletedAt.Year)).FindOneAsync();
        var time = await post.Select(p => (p.CreatedAt.Hour, p.CreatedAt.TimeOfDay.Minute, p.CreatedAt.Second, p.CreatedAt.TimeOfDay)).FindOneAsync();

        Assert.Equal((2024, 2, 29, DayOfWeek.Thursday, 60, null), date);
        Assert.Equal((23, 59, 58, TimeOnly.FromDateTime(Now)), time);
    }

    [EngineTheory]
    [InlineData("abs(1); --")]
    [InlineData("")]
    public async Task A_function_name_must_be_an_identifier(Engine engine, string name)
    {
        var db = (await CreateStoreAsync(engine)).Open<BlogDb>();

        Assert.Throws<InvalidQueryException>(() => db.Users.Select(u => Sql.Fn<int>(name, u.Age)));
    }
}
