using System.Text;
using OrmGen.Tests.ClientInput;
using Stories = OrmGen.Query<OrmGen.Tests.ClientInput.Story, OrmGen.Tests.ClientInput.StoryColumns>;

namespace OrmGen.Tests.Querying;

public sealed class LongInputTests : StoryTest
{
    [EngineTheory]
    public async Task Thousands_of_steps_give_the_right_rows(Engine engine)
    {
        var db = await SeedAsync(engine);
        var numbers = Enumerable.Range(3, 3000).ToList();
        var filtered = numbers.Aggregate((Stories)db.Stories, (query, n) => query.Where(s => s.Id != n));
        var ordered = numbers.Aggregate(filtered.OrderByDescending(s => s.Id), (query, _) => query.ThenBy(s => s.Title));

        Assert.Equal([2, 1], await ordered.Select(s => s.Id).FindAllAsync());
        Assert.Equal(10, await db.Stories.Where(s => numbers.Aggregate(Condition.False, (any, n) => any || s.Id == n)).CountAsync());
        Assert.Equal(2, await numbers.Aggregate(filtered.Set(s => s.Rank, 0), (update, n) => update.Set(s => s.Rank, n)).UpdateAsync());
        Assert.Equal([3002], await db.QueryAsync<int>($"""select "Rank" from "Stories" where "Id" in ({numbers.Aggregate((SqlText)$"1", (list, n) => $"{list}, {-n}")})"""));
    }

    [EngineTheory]
    public async Task Nesting_beyond_the_stack_is_refused(Engine engine)
    {
        var db = (await CreateStoreAsync(engine)).Open<StoryDb>();
        var levels = Enumerable.Range(0, 100_000);
        Func<StoryColumns, Expr<bool>>[] filters =
        [
            s => levels.Aggregate(s.Id > 0, (inner, _) => !inner),
            s => levels.Aggregate(s.Id > 0, (inner, _) => inner == true),
            s => levels.Aggregate(s.Id > 0, (inner, _) => Sql.Exists(db.Writers.Where(_ => inner))),
        ];

        foreach (var filter in filters)
        {
            await Assert.ThrowsAsync<InvalidQueryException>(() => db.Stories.Where(filter).CountAsync());
            await Assert.ThrowsAsync<InvalidQueryException>(() => db.Stories.OrderBy(filter).PageAsync(1));
        }
    }

    [EngineTheory]
    public async Task Building_and_compiling_allocate_in_proportion_to_the_input(Engine engine)
    {
        var db = (await CreateStoreAsync(engine)).Open<StoryDb>();
        Func<IEnumerable<int>, SqlStatement>[] builds =
        [
            steps => steps.Aggregate((Stories)db.Stories, (query, n) => query.Where(s => s.Id != n).ThenBy(s => s.Rank)).ToSql(),
            steps => db.Stories.Where(s => Sql.Raw<bool>(steps.Aggregate((SqlText)$"1 = 0", (sql, n) => $"{sql} or {s.Id} = {n}"))).ToSql(),
        ];

        foreach (var build in builds)
        {
            long Allocated(int count)
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                build(Enumerable.Range(0, count));
                return GC.GetAllocatedBytesForCurrentThread() - before;
            }

            Assert.InRange(Allocated(4000), 0, 20 * Allocated(400));
        }
    }

    [EngineTheory]
    public async Task A_cursor_is_about_as_long_as_its_text(Engine engine)
    {
        var db = await CreateAsync<StoryDb>(engine);
        var title = string.Concat(Enumerable.Repeat("ж😀<\"\\\n", 100)) + "\u0001";
        await db.Stories.BulkCreateAsync([new() { Title = title }, new() { Title = title }]);
        var ids = db.Stories.OrderBy(s => s.Title).Select(s => s.Id);

        var next = (await ids.PageAsync(1)).Next!;

        Assert.InRange(next.Length, 0, 2 * Encoding.UTF8.GetByteCount(title));
        Assert.Equal([2], (await ids.PageAsync(1, next)).Items);
    }

    [EngineTheory]
    public async Task A_cursor_whose_letters_are_escaped_is_still_read(Engine engine)
    {
        var db = await SeedAsync(engine);

        // Version 1 as the first release spelled it, for the story with Id 2. The order's own value is escaped in its description too.
        const string Cursor = "ATybdX58M8tjAFsiXHUwMEM5bWlsZVx1MDBFOSIsMl0";
        var page = await db.Stories.Where(s => s.Title == "Émile").OrderBy(s => s.Title + "é").Select(s => s.Id).PageAsync(5, Cursor);

        Assert.Equal([6, 10], page.Items);
    }
}
