namespace OrmGen.Tests.Querying;

public sealed class TextTests : BlogTest
{
    [EngineTheory]
    public async Task Only_the_Like_operators_have_wildcards(Engine engine)
    {
        var words = await WordsAsync(engine, "a_c", "abc", "50%", "505", @"x\y", "[a]*?");

        await words.MatchesAsync([1], w => w.Text.Contains("_"));
        await words.MatchesAsync([3], w => w.Text.EndsWith("%"));
        await words.MatchesAsync([5], w => w.Text.Contains(@"\"));
        await words.MatchesAsync([], w => w.Text.StartsWith("___", ignoreCase: true));
        await words.MatchesAsync([1, 2], w => w.Text.Like("a_c"));
        await words.MatchesAsync([1], w => w.Text.Like(@"a\_c"));
        await words.MatchesAsync([5], w => w.Text.Like(@"%\\%"));
        await words.MatchesAsync([6], w => w.Text.Like("[a]*?"));
        await words.MatchesAsync([], w => w.Text.Like("*"));
        Assert.Throws<InvalidQueryException>(() => words.Where(w => w.Text.Like(@"a\")));
    }

    [EngineTheory]
    public async Task Case_matters_unless_it_is_ignored_and_then_beyond_ASCII(Engine engine)
    {
        var words = await WordsAsync(engine, "Emil", "emil", "Émile", null);

        await words.MatchesAsync([2], w => w.Text.Like("e%"));
        await words.MatchesAsync([2], w => w.Text.StartsWith("e"));
        await words.MatchesAsync([1], w => w.Text.Contains("E"));
        await words.MatchesAsync([3], w => w.Text.ILike("é%"));
        await words.MatchesAsync([3], w => w.Text.Like("_mile"));
        await words.MatchesAsync([1, 2], w => w.Text.EndsWith("IL", ignoreCase: true));
        await words.MatchesAsync([3], w => w.Text.ToLower() == "émile" && w.Text.ToUpper() == "ÉMILE");
    }

    [EngineTheory]
    public async Task Pattern_lists_match_when_any_pattern_does(Engine engine)
    {
        var words = await WordsAsync(engine, "cat", "Hat", "dog", null);

        await words.MatchesAsync([1, 2], w => w.Text.ILikeAny(["C%", "h%"]));
        await words.MatchesAsync([2, 3], w => w.Text.NotLikeAny(["c%", "%t"]));
        await words.MatchesAsync([1, 3], w => w.Text.NotILikeAny(["h%", "%T"]));
        await words.MatchesAsync([3], w => !w.Text.LikeAny(["c%", "%t"]));
        await words.MatchesAsync([], w => w.Text.LikeAny([]));
    }

    [EngineTheory]
    public async Task One_column_is_searched_for_another(Engine engine)
    {
        var posts = (await BlogAsync(engine)).Posts;

        await posts.MatchesAsync([3], p => p.Title.Contains(p.Description));
        await posts.MatchesAsync([3], p => p.Title.ToUpper().StartsWith(p.Description, ignoreCase: true));
        await posts.MatchesAsync([1, 2, 3], p => p.Status.EndsWith(Sql.Value("active")));
        await posts.MatchesAsync([1, 2, 3, 4], p => p.Status.EndsWith(Sql.Value("")));
    }

    [EngineTheory]
    public async Task Text_functions_answer_as_CSharp_does_but_count_code_points(Engine engine)
    {
        var words = await WordsAsync(engine, "\t a😀\u00A0", null);

        var rows = await words.OrderBy(w => w.Id).Select(w => (w.Text.Trim(), w.Text.Trim().Length, "<" + w.Text.Trim() + ">", w.Id + "#")).FindAllAsync();

        Assert.Equal([("a😀", 2, "<a😀>", "1#"), (null, null, "<>", "2#")], rows);
    }
}
