using OrmGen.Internal;
using OrmGen.Sqlite;

namespace OrmGen.Tests.Caching;

public sealed class CacheTests : DatabaseTest
{
    [EngineTheory]
    public async Task Queries_that_differ_only_in_values_share_a_plan(Engine engine)
    {
        var db = (await CreateStoreAsync(engine)).Open<CachingDb>();
        var cache = new PlanCache();

        for (var i = 0; i < 50; i++)
        {
            Planner.Prepare(db, Purpose.Rows, db.Counters.Where(c => c.Value > i && c.Id.In(Enumerable.Range(0, i))).Offset(i).Limit(i).Clauses, cache);
        }

        Assert.Equal(1, cache.Count);
    }

    [EngineTheory]
    public async Task A_query_with_a_thousand_conditions_is_compiled_once(Engine engine)
    {
        var db = await CreateAsync<CachingDb>(engine);
        await db.Counters.SeedAsync(new(1, 1), new(1500, null));
        Query<int, CounterColumns> AnyOf(int first, int count) => db.Counters.Where(c => Condition.Any(Enumerable.Range(first, count).Select(id => c.Id == id))).Select(c => c.Id);
        var cache = new PlanCache();

        Assert.Equal([[1], [1500]], [await AnyOf(1, 1000).FindAllAsync(), await AnyOf(1001, 1000).FindAllAsync()]);
        Assert.Same(Planner.Prepare(db, Purpose.Rows, AnyOf(1, 1000).Clauses, cache).Plan, Planner.Prepare(db, Purpose.Rows, AnyOf(1001, 1000).Clauses, cache).Plan);

        foreach (var count in Enumerable.Range(300, 200))
        {
            Planner.Prepare(db, Purpose.Rows, AnyOf(1, count).Clauses, cache);
        }

        Assert.Equal(PlanCache.CapacityForLongShapes, cache.Count);
    }

    [EngineTheory]
    public async Task A_cached_plan_is_not_used_for_a_query_that_only_looks_alike(Engine engine)
    {
        var db = await CreateAsync<CachingDb>(engine);
        await db.Counters.SeedAsync(new(1, 1), new(2, null));
        var ids = db.Counters.OrderBy(c => c.Id).Select(c => c.Id);
        var (one, two) = (Sql.Value(1), Sql.Value(2));
        Task<List<int>> Equal(int? value) => ids.Where(c => c.Value == value).FindAllAsync();
        Task<List<int>> Either(Expr<int> a, Expr<int> b) => ids.Where(c => c.Id == a || c.Id == b).FindAllAsync();

        Assert.Equal([[1], [2], [1]], [await Equal(1), await Equal(null), await Equal(1)]);
        Assert.Equal([[1], [1, 2], [2]], [await Either(one, one), await Either(one, two), await Either(two, two)]);
    }

    [Fact]
    public async Task A_SQLite_connection_keeps_a_bounded_number_of_statements()
    {
        await using var db = new CachingDb(o => o.UseSqlite("Data Source=:memory:"));
        await db.Schema.SyncAsync();
        await db.Counters.CreateAsync(new(1, 1));

        foreach (var number in Enumerable.Range(0, 3 * StatementRunner.Capacity).Append(0))
        {
            Assert.Equal(number, await Constant(db, number).FindOneAsync());
        }

        await using var session = (SqliteSession)await db.Core.Provider.OpenAsync(forWrite: false, default);
        Assert.InRange(session.Runner.Count, 1, StatementRunner.Capacity);
    }

    [Fact]
    public async Task A_SQLite_connection_keeps_only_a_few_long_statements()
    {
        await using var db = new CachingDb(o => o.UseSqlite("Data Source=:memory:"));

        foreach (var length in Enumerable.Range(StatementRunner.MostText / 10, 30).Append(StatementRunner.MostText))
        {
#pragma warning disable OG0113 // Each length has to give another statement.
            Assert.Equal([length], await db.QueryAsync<int>(Sql.Unsafe($"select length('{new string('x', length)}')")));
#pragma warning restore OG0113
        }

        await using var session = (SqliteSession)await db.Core.Provider.OpenAsync(forWrite: false, default);
        Assert.Equal(9, session.Runner.Count);
    }

#pragma warning disable OG0113 // Each number has to give another statement.
    private static Query<int, CounterColumns> Constant(CachingDb db, int number) => db.Counters.Select(_ => Sql.Raw<int>(Sql.Unsafe($"{number}")));
#pragma warning restore OG0113
}
