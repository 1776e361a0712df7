namespace OrmGen.Tests.Querying;

public sealed class CancellationTests : BlogTest
{
    private static Expr<bool> Endless => Sql.Raw<bool>($"(with recursive n(i) as (select 1 union all select 1 from n) select count(*) from n) > 0");

    [EngineTheory]
    public async Task Cancellation_stops_a_statement_that_would_never_end(Engine engine)
    {
        var words = await WordsAsync(engine, "a");
        Func<CancellationToken, Task>[] statements =
        [
            token => words.Where(_ => Endless).FindAllAsync(token),
            token => words.Where(_ => Endless).StreamAsync(token).ToListAsync(token).AsTask(),
            token => words.Where(_ => Endless).DeleteAsync(token),
        ];

        foreach (var run in statements)
        {
            using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run(cancellation.Token));
        }

        Assert.Equal(1, await words.All().DeleteAsync());
    }

    [EngineTheory]
    public async Task A_write_with_a_cancelled_token_does_not_happen(Engine engine)
    {
        var words = await WordsAsync(engine);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => words.CreateAsync(new(0, "a"), new CancellationToken(canceled: true)));

        Assert.False(await words.ExistsAsync());
    }
}
