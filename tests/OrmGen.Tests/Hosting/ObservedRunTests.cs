namespace OrmGen.Tests.Hosting;

/// <summary>Keeps the second run of the suite from passing with nothing observed. CI fails that run if this is skipped.</summary>
public sealed class ObservedRunTests : DatabaseTest
{
    [ObservedFact]
    public async Task A_database_that_asks_for_nothing_is_limited_logged_traced_and_timed()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        TimeSpan? timeout = null;
        await using var db = new DeskDb(options =>
        {
            store.Configure(options);
            timeout = options.CommandTimeout;
        });
        var before = ObservedRun.Counts;

        Assert.Equal([1], await db.QueryAsync<int>($"select 1"));

        var after = ObservedRun.Counts;
        Assert.NotNull(timeout);
        Assert.True(after.Logged > before.Logged && after.Traced > before.Traced && after.Timed > before.Timed, $"{before} became {after}");
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class ObservedFactAttribute : FactAttribute
    {
        public ObservedFactAttribute() => Skip = ObservedRun.IsOn ? null : "Set ORMGEN_TEST_OBSERVED=1.";
    }
}
