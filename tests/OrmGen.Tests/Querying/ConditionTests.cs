namespace OrmGen.Tests.Querying;

public sealed class ConditionTests : BlogTest
{
    [EngineTheory]
    public async Task An_empty_term_is_a_truth_value(Engine engine)
    {
        var words = await WordsAsync(engine, "a", "b", null);
        string[] none = [];

        await words.MatchesAsync([], w => w.Text.In(none));
        await words.MatchesAsync([1, 2, 3], w => !w.Text.In(none));
        await words.MatchesAsync([1, 2, 3], w => w.Text.NotIn(none) || w.Text == "zz");
        await words.MatchesAsync([], w => !w.Text.NotIn(none));
        await words.MatchesAsync([], _ => Condition.Any([]));
        await words.MatchesAsync([1, 2, 3], _ => Condition.All([]));
        await words.MatchesAsync([1], w => (Condition.False || w.Id == 1) && Condition.True);
    }

    [EngineTheory]
    public async Task Null_follows_SQL_logic_unless_it_is_asked_for(Engine engine)
    {
        var words = await WordsAsync(engine, "a", "b", null);
        string? nothing = null;

        await words.MatchesAsync([2], w => w.Text != "a");
        await words.MatchesAsync([2], w => !(w.Text == "a"));
        await words.MatchesAsync([2, 3], w => w.Text.IsDistinctFrom("a"));
        await words.MatchesAsync([1, 3], w => w.Text.In(["a", null]));
        await words.MatchesAsync([2], w => w.Text.NotIn(["a", null]));
        await words.MatchesAsync([3], w => w.Text == nothing);
        await words.MatchesAsync([1, 2], w => nothing != w.Text);
        await words.MatchesAsync([], w => w.Text > nothing);
        await words.MatchesAsync([2, 3], w => (w.Text == "a").IsNotTrue());
    }

    [EngineTheory]
    public async Task Numbers_compare_across_width_and_nullability(Engine engine)
    {
        var lines = (await BlogAsync(engine)).Lines;
        int? three = 3, unknown = null;
        var large = 5_000_000_000;

        await lines.MatchesAsync([1], l => l.Quantity == l.Shipped);
        await lines.MatchesAsync([2], l => l.Shipped > l.Quantity);
        await lines.MatchesAsync([1], l => l.Quantity == l.Serial);
        await lines.MatchesAsync([2], l => l.Serial > l.Shipped);
        await lines.MatchesAsync([1], l => l.Quantity == three);
        await lines.MatchesAsync([], l => l.Quantity == unknown);
        await lines.MatchesAsync([3], l => l.Shipped == unknown);
        await lines.MatchesAsync([1, 2, 3], l => l.Quantity < large);
        await lines.MatchesAsync([2], l => l.Serial == large);
        await lines.MatchesAsync([1, 3], l => 2.5 < l.Quantity);
        await lines.MatchesAsync([2], l => l.Shelf > 5);
        await lines.MatchesAsync([1], l => l.Floor == 1);
        await lines.MatchesAsync([1, 2], l => l.Floor < 1000);
        await lines.MatchesAsync([2], l => l.UnitPrice > l.Quantity);
        await lines.MatchesAsync([1], l => l.Weight > l.Ratio);
        await lines.MatchesAsync([2], l => l.Shipped.In(new List<int> { 2, 9 }));
        await lines.MatchesAsync([1], l => l.Serial.In(new List<int> { 3 }));
        await lines.MatchesAsync([3], l => l.UnitPrice.In([2.500m, 0.101m]));
        await lines.MatchesAsync([1], l => l.Shipped.Between(l.Id, l.Quantity));
        await lines.MatchesAsync([2, 3], l => l.Quantity.IsDistinctFrom(l.Shipped));
    }

    [EngineTheory]
    public async Task Texts_compare_across_nullability(Engine engine)
    {
        var posts = (await BlogAsync(engine)).Posts;

        await posts.MatchesAsync([3], p => p.Title == p.Description);
        await posts.MatchesAsync([2], p => p.Description != p.Title);
        await posts.MatchesAsync([2], p => p.Title < p.Description);
        await posts.MatchesAsync([1, 2, 4], p => p.Status.Between("active", "draft"));
    }

    [EngineTheory]
    public async Task Enums_order_by_value_even_when_stored_by_name(Engine engine)
    {
        var lines = (await BlogAsync(engine)).Lines;

        await lines.MatchesAsync([1, 3], l => l.Priority >= Priority.Medium);
        await lines.MatchesAsync([1], l => l.Urgency > Priority.Medium);
        await lines.MatchesAsync([2], l => l.Urgency == Priority.Low);
        await lines.MatchesAsync([1, 3], l => l.Urgency.In([Priority.High, null]));
        Assert.Equal([Priority.Low, Priority.High, null], await lines.OrderBy(l => l.Urgency).Select(l => l.Urgency).FindAllAsync());
        Assert.Equal([Priority.Low, Priority.High, null], await lines.OrderBy(l => l.Urgency).Select(l => l.Urgency).Distinct().FindAllAsync());
        Assert.Equal(Priority.High, await lines.MaxAsync(l => l.Urgency));
    }

    [EngineTheory]
    public async Task Flags_and_raw_fragments_combine_like_conditions(Engine engine)
    {
        var db = await BlogAsync(engine);

        await db.Users.MatchesAsync([1, 2], u => u.Active);
        await db.Users.MatchesAsync([4], u => !u.Active && u.Age == 30);
        await db.Users.MatchesAsync([1], u => Sql.Raw<bool>($"{u.Age} = {30} or {u.Age} = {25}") && u.Active);
        await db.Users.MatchesAsync([1, 2, 3], u => u.Active || !Sql.Raw<bool>($"{u.Age} > {25}"));
        await db.Users.MatchesAsync([], u => Sql.Raw<bool>($"{u.Username} = {"x' or 'a' = 'a"}"));
        await db.Posts.MatchesAsync([1, 3, 4], p => p.Pinned.IsNotFalse());
        await db.Posts.MatchesAsync([2], p => p.Pinned == false);
    }

    [EngineTheory]
    public async Task Subqueries_on_the_same_table_have_their_own_columns(Engine engine)
    {
        var db = await BlogAsync(engine);

        await db.Users.MatchesAsync([1, 4], u => Sql.Exists(db.Users.Where(v => v.Age == u.Age && v.Id != u.Id)));
        await db.Users.MatchesAsync([2], u => u.Age == Sql.Scalar(db.Users.Select(v => Sql.Max(v.Age))));
        await db.Users.MatchesAsync([2, 4], u => u.Id.In(db.Posts.Select(p => p.AuthorId)));
    }

    [EngineTheory]
    public async Task Ten_thousand_conditions_can_be_built_in_a_loop(Engine engine)
    {
        var words = await WordsAsync(engine, "a", "b", "c");
        Query<Word, WordColumns> filtered = words;
        for (var id = 3; id < 10_003; id++)
        {
            filtered = filtered.Where(w => w.Id != id);
        }

        await filtered.MatchesAsync([1, 2], _ => Condition.True);
        await words.MatchesAsync([2, 3], w => Enumerable.Range(2, 10_000).Aggregate(Condition.False, (any, id) => any || w.Id == id));
    }

    [EngineTheory]
    public async Task A_list_of_any_length_is_one_parameter(Engine engine)
    {
        var words = await WordsAsync(engine, "a", "b", "c");
        var query = words.Where(w => w.Id.In(Enumerable.Range(2, 100_000))).OrderByDescending(w => w.Id).Select(w => w.Text);

        Assert.Equal(["c", "b"], await query.FindAllAsync());
        Assert.Single(query.ToSql().Parameters);
    }
}
