namespace OrmGen.Tests.Arrays;

public sealed class ArrayOperatorTests : DatabaseTest
{
    private ArraysDb _db = null!;

    [EngineTheory]
    public async Task Equality_minds_order_and_repeats(Engine engine)
    {
        await SeedAsync(engine);
        string[] tags = ["a", "b"];

        await ExpectAsync([1], p => p.Tags == tags);
        await ExpectAsync([2, 3, 4], p => p.Tags != tags);
        await ExpectAsync([5], p => p.Tags == null);
        await ExpectAsync([1, 4, 5], p => p.Tags.In([tags, [], null]));
        await ExpectAsync([1], p => p.Scores == new List<int?> { 1, null });
    }

    [EngineTheory]
    public async Task Containment_ignores_order_and_repeats(Engine engine)
    {
        await SeedAsync(engine);

        await ExpectAsync([1, 2], p => p.Tags.Contains("a"));
        await ExpectAsync([3, 4], p => !p.Tags.Contains("a"));
        await ExpectAsync([1, 2], p => p.Tags.ContainsAll(["b", "a", "b"]));
        await ExpectAsync([1, 2, 4], p => p.Tags.ContainedBy(["a", "b", "z"]));
        await ExpectAsync([3], p => p.Tags.Overlaps(["c", "z"]));
    }

    [EngineTheory]
    public async Task An_empty_list_is_in_every_array_and_overlaps_none(Engine engine)
    {
        await SeedAsync(engine);

        await ExpectAsync([1, 2, 3, 4], p => p.Tags.ContainsAll([]));
        await ExpectAsync([4], p => p.Tags.ContainedBy([]));
        await ExpectAsync([], p => p.Tags.Overlaps([]));
    }

    [EngineTheory]
    public async Task An_array_is_compared_with_other_columns(Engine engine)
    {
        await SeedAsync(engine);

        await ExpectAsync([1], p => p.Tags.Contains(p.Topic));
        await ExpectAsync([3], p => !p.Tags.Contains(p.Topic));
        await ExpectAsync([1], p => p.Tags.ContainsAll(p.Wanted));
        await ExpectAsync([3], p => p.Tags.ContainedBy(p.Wanted));
        await ExpectAsync([1, 3], p => p.Wanted.Overlaps(p.Tags));
    }

    [EngineTheory]
    public async Task Only_Contains_finds_a_null_item(Engine engine)
    {
        await SeedAsync(engine);
        int? none = null;

        await ExpectAsync([1], p => p.Scores.Contains(none));
        await ExpectAsync([], p => p.Scores.ContainsAll([none]));
        await ExpectAsync([], p => p.Scores.Overlaps([none]));
        await ExpectAsync([2], p => p.Scores.ContainedBy([1, 10, none]));
    }

    [EngineTheory]
    public async Task Length_counts_null_items_and_is_null_for_no_array(Engine engine)
    {
        await SeedAsync(engine);

        Assert.Equal([(2, 2), (3, 1), (1, 1), (0, null), (null, null)], await _db.Posts.OrderBy(p => p.Id).Select(p => (p.Tags.Length, p.Scores.Count)).FindAllAsync());
    }

    [EngineTheory]
    public async Task Arrays_sort_item_by_item(Engine engine)
    {
        await SeedAsync(engine);

        Assert.Equal([1, 3, 2, 4, 5], await _db.Posts.OrderBy(p => p.Scores).Select(p => p.Id).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_edit_in_place_is_saved(Engine engine)
    {
        await SeedAsync(engine);
        var post = (await _db.Posts.FindByIdAsync(1))!;
        var edit = _db.Posts.Track(post);

        post.Tags![0] = "z";
        post.Scores!.Add(3);
        await edit.SaveAsync();

        await ExpectAsync([1], p => p.Tags.Contains("z") && p.Scores.Contains(3));
    }

    private async Task SeedAsync(Engine engine)
    {
        _db = await CreateAsync<ArraysDb>(engine);
        await _db.Posts.BulkCreateAsync(
        [
            new() { Topic = "a", Tags = ["a", "b"], Wanted = ["b"], Scores = [1, null] },
            new() { Tags = ["b", "a", "a"], Wanted = ["z"], Scores = [10] },
            new() { Topic = "a", Tags = ["c"], Wanted = ["c", "d"], Scores = [9] },
            new() { Tags = [] },
            new(),
        ]);
    }

    private async Task ExpectAsync(int[] ids, Func<PostColumns, Condition> filter) =>
        Assert.Equal(ids, await _db.Posts.Where(filter).OrderBy(p => p.Id).Select(p => p.Id).FindAllAsync());
}
