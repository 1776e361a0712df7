namespace OrmGen.Benchmarks;

/// <summary>What happens with more callers, more data and later pages.</summary>
internal static class Scaling
{
    private const int Callers = 32;

    public static async Task RunAsync(Blog blog, Race race, bool isCheck)
    {
        await CallersAsync(blog, race);
        await GrowthAsync(blog, race);
        await PagesAsync(blog, race);
        await StreamAsync(blog, isCheck ? 1 : 50);
    }

    private static async Task CallersAsync(Blog blog, Race race)
    {
        var calls = blog.Postgres is null ? 100 : 20;
        var results = await race.RunAsync("Concurrent callers", [.. Contender.AllFor(blog).Select(contender => new Runner(contender.Name, async () =>
            (await Task.WhenAll(Enumerable.Range(0, Callers).Select(_ => Task.Run(() => Workloads.RepeatAsync(Workloads.ByKey, contender, calls))))).Aggregate((a, b) => a + b)))]);
        Report.Table($"Rows by key per second, {Callers} callers", ["Engine", .. results.Select(result => result.Name)]);
        Report.Row([blog.Engine, .. results.Select(result => $"{Math.Round(Callers * calls / result.Seconds / 100) * 100:N0}")]);
    }

    private static async Task GrowthAsync(Blog blog, Race race)
    {
        var (db, keys) = (blog.Db, Enumerable.Range(0, 1000).Select(Workloads.Key).ToArray());
        (string Name, int Size, Func<int, Task<int>> Count)[] cases =
        [
            ("Rows", 10_000, async size => (await db.Posts.Where(p => p.Id <= size).FindAllAsync()).Count),
            ("List items", 100, async size => (await db.Posts.Where(p => p.Id.In(keys[..size])).FindAllAsync()).Count),
            ("Conditions", 20, async size => (await db.Posts.Where(p => Condition.Any([.. keys[..size].Select(key => p.Id == key)])).FindAllAsync()).Count),
            ("Included parents", 100, async size => (await db.Authors.Where(a => a.Id <= size).Include(a => a.Posts).FindAllAsync()).Sum(a => a.Posts!.Count) / Blog.PostsPerAuthor),
        ];
        Report.Table($"{blog.Engine}: growth", "Of", "Size", "Time", "At ten times the size");
        foreach (var (name, size, count) in cases)
        {
            var results = await race.RunAsync(name, [new("small", async () => await count(size) * 10), new("large", async () => await count(size * 10))]);
            Report.Row(name, $"{size:N0}", Report.Time(results[0].Seconds), $"{results[1].Ratio:F1} times");
        }
    }

    private static async Task PagesAsync(Blog blog, Race race)
    {
        const int Size = 10;
        const int Page = 10_000;
        const int Calls = 20;
        var query = blog.Db.Posts.OrderByDescending(p => p.Views);
        var cursor = (await query.PageAsync(Size * (Page - 1))).Next;
        var results = await race.RunAsync("Pages", [
            Repeated("Page 1", async () => (await query.PageAsync(Size)).Items.Count),
            Repeated($"Page {Page:N0}", async () => (await query.PageAsync(Size, cursor)).Items.Count),
            new($"Page {Page:N0} by Offset", async () => Calls * (await query.Offset(Size * (Page - 1)).Limit(Size).FindAllAsync()).Count)]);
        Report.Table("Keyset paging", ["Engine", .. results.Select(result => result.Name)]);
        Report.Row(blog.Engine, Report.Time(results[0].Seconds / Calls), Report.Time(results[1].Seconds / Calls), Report.Time(results[2].Seconds));

        static Runner Repeated(string name, Func<Task<int>> count) => new(name, async () =>
        {
            var rows = 0;
            for (var call = 0; call < Calls; call++)
            {
                rows += await count();
            }

            return rows;
        });
    }

    private static async Task StreamAsync(Blog blog, int copies)
    {
        var (db, total, seen) = (blog.Db, copies * Blog.Posts, 0);
        Report.Table($"{blog.Engine}: streaming", "Rows read", "Managed heap", "Working set");
        await foreach (var _ in db.Posts.Join(db.Authors, (p, a) => a.Id <= copies).Select((p, a) => (p.Id, p.Title)).StreamAsync())
        {
            if (++seen == total / 10 || seen == total)
            {
                Report.Row($"{seen:N0}", Report.Size(GC.GetTotalMemory(forceFullCollection: true)), Report.Size(Environment.WorkingSet));
            }
        }

        if (seen != total)
        {
            throw new InvalidOperationException($"The stream had {seen} rows instead of {total}.");
        }
    }
}
