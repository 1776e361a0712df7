using System.Text.RegularExpressions;

namespace OrmGen.Tests.ClientInput;

public partial class PagingTests : StoryTest
{
    [EngineTheory]
    public async Task Pages_in_any_order_add_up_to_the_whole_query_both_ways(Engine engine)
    {
        var db = await SeedAsync(engine);
        var ids = db.Stories.Select(s => s.Id);
        for (var i = 0; i < 22; i++)
        {
            var (first, second) = (i, (i * 7 + 3) % 22);
            await AssertPagesAsync(ids.OrderBy(s => Allowed(s)[first], (Nulls)(i % 3)).ThenByDescending(s => Allowed(s)[second], (Nulls)(i % 2)), size: 1 + (i % 5));
            await AssertPagesAsync(ids.OrderByDescending(s => Allowed(s)[first], (Nulls)(i % 3)), size: 5);
        }

        await AssertPagesAsync(ids.Where(s => s.Id > 2).OrderBy(s => s.Title.Length + s.Rank).ThenBy(s => s.Rank > 1), size: 3);
        await AssertPagesAsync(ids.OrderBy(s => s.Price * 100 / 3), size: 1);
        await AssertPagesAsync(db.Stories.GroupBy(s => s.Pages).OrderBy(s => Sql.Avg(s.Price)).Select(s => s.Pages), size: 1);
    }

    [Fact]
    public async Task Times_that_another_program_stored_with_seven_digits_can_be_paged()
    {
        var db = await SeedAsync(Engine.Sqlite);
        await db.ExecuteAsync($"""update "Stories" set "CreatedAt" = '2024-01-01 12:00:00.123456' || (1 + "Id" % 3)""");

        await AssertPagesAsync(db.Stories.OrderBy(s => s.CreatedAt).Select(s => s.Id), size: 3);
    }

    [EngineTheory]
    public async Task Groups_joins_and_distinct_rows_can_be_paged(Engine engine)
    {
        var db = await SeedAsync(engine);

        await AssertPagesAsync(db.Stories.GroupBy(s => [s.Rank, s.Mood]).OrderByDescending(s => Sql.Count()).Select(s => (s.Rank, s.Mood, Sql.Count())), size: 2);
        await AssertPagesAsync(db.Stories.Select(s => (s.Rank, s.Mood)).Distinct().OrderBy(s => s.Mood), size: 3);
        await AssertPagesAsync(db.Stories.LeftJoin(db.Writers, (s, w) => w.Id <= s.Rank).OrderBy((s, w) => s.Mood).Select((s, w) => (s.Id, w.Id)), size: 4);
        await AssertPagesAsync(db.Writers.OrderByDescending(w => w.Stories.Count(s => s.Rank > 1)).Select(w => w.Name), size: 1);
    }

    [EngineTheory]
    public async Task A_page_has_its_includes_and_needs_no_order(Engine engine)
    {
        var db = await SeedAsync(engine);
        var query = db.Stories.Include(s => s.Writer.Required().Include(w => w.Stories.Limit(2)));

        var second = await query.PageAsync(3, (await query.PageAsync(3)).Next);

        Assert.Equal([(5, "Émile", 2), (7, "Ann", 2), (8, "Émile", 2)], second.Items.Select(story => (story.Id, story.Writer!.Name, story.Writer.Stories!.Count)));
    }

    [EngineTheory]
    public async Task Rows_that_come_and_go_neither_repeat_nor_hide_others(Engine engine)
    {
        var db = await SeedAsync(engine);
        var query = db.Stories.OrderByDescending(s => s.Id).Select(s => s.Id);
        var first = await query.PageAsync(4);
        await db.Stories.CreateAsync(new() { Title = "new" });
        await db.Stories.Where(s => s.Id == 9).DeleteAsync();
        var second = await query.PageAsync(4, first.Next);
        Assert.Equal([8, 7, 6, 5], second.Items);

        await db.Stories.Where(s => s.Id < 5).DeleteAsync();
        var empty = await query.PageAsync(4, second.Next);

        Assert.True(empty is { Items: [], Next: null });
        Assert.Equal([8, 7, 6, 5], (await query.PageAsync(4, empty.Previous)).Items);
    }

    [EngineTheory]
    public async Task A_cursor_that_is_damaged_or_from_another_order_is_refused(Engine engine)
    {
        var db = await SeedAsync(engine);
        var query = db.Stories.OrderBy(s => s.Rank + 1);
        var cursor = (await query.PageAsync(2)).Next!;
        Query<Story, StoryColumns>[] others = [db.Stories, db.Stories.OrderByDescending(s => s.Rank + 1), db.Stories.OrderBy(s => s.Rank + 2), db.Stories.OrderBy(s => s.Rank + 1, Nulls.First)];
        string[] damaged = ["?", "AQ", cursor[..^3], cursor + "AAAA", .. Enumerable.Range(0, cursor.Length - 1).Select(at => cursor[..at] + (cursor[at] == 'A' ? 'B' : 'A') + cursor[(at + 1)..])];

        foreach (var (other, text) in others.Select(other => (other, cursor)).Concat(damaged.Select(text => (query, text))))
        {
            Assert.Equal("cursor", (await Assert.ThrowsAsync<FilterException>(() => other.PageAsync(2, text))).Path);
        }

        await Assert.ThrowsAsync<InvalidQueryException>(() => query.Offset(1).PageAsync(2));
    }

    [EngineTheory]
    public async Task A_cursor_of_format_1_is_written_and_read_as_it_always_was(Engine engine)
    {
        const string Stored = "AeOqCa1HNT_KAFsiMjAyNC0wMS0wMVQwMzowMDowMC4wMDAwMDEwWiIsbnVsbCwiMTkiLDNd";
        var db = await SeedAsync(engine);
        var query = db.Stories.OrderByDescending(s => s.CreatedAt).ThenBy(s => s.Writer.Name.ToLower()).ThenBy(s => s.Price * 2, Nulls.First).Select(s => s.Id);

        Assert.Equal(Stored, (await query.PageAsync(3)).Next);
        Assert.Equal([8, 7, 2], (await query.PageAsync(3, Stored)).Items);
    }

    private static async Task AssertPagesAsync<T, TColumns>(Query<T, TColumns> query, int size)
    {
        List<Page<T>> pages = [await query.PageAsync(size)];
        while (pages[^1].Next is { } next && pages.Count < 30)
        {
            Assert.Matches(UrlSafe(), next);
            pages.Add(await query.PageAsync(size, next));
        }

        Assert.Equal((await query.FindAllAsync()).Chunk(size), pages.Select(page => page.Items.ToArray()));
        var page = pages[^1];
        foreach (var earlier in Enumerable.Reverse(pages).Skip(1))
        {
            page = await query.PageAsync(size, page.Previous);
            Assert.Equal(earlier.Items, page.Items);
            Assert.Equal(earlier.Next, page.Next);
        }

        Assert.Null(page.Previous);
    }

    [GeneratedRegex("^[A-Za-z0-9_-]+$")]
    private static partial Regex UrlSafe();
}
