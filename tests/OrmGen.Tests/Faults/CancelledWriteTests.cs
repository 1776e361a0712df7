namespace OrmGen.Tests.Faults;

public sealed class CancelledWriteTests : DatabaseTest
{
    [Fact]
    public async Task A_SQLite_write_that_reports_cancellation_has_not_happened()
    {
        await using var db = new FuseDb(o => o.UseSqlite("Data Source=:memory:"));
        await db.Schema.SyncAsync();
        var succeeded = 0;

        // SQLite looks at the token once in thousands of instructions, so it takes many writes to hit each point of one.
        for (var i = 0; i < 20_000; i++)
        {
            using var source = new CancellationTokenSource();
            try
            {
                await db.Fuses.CreateAsync(new() { Source = source }, source.Token);
                succeeded++;
            }
            catch (OperationCanceledException)
            {
            }
        }

        Assert.NotEqual(0, succeeded);
        Assert.Equal(succeeded, await db.Fuses.CountAsync());
    }
}

[Database(typeof(Fuse))]
public sealed partial class FuseDb;

/// <summary>Cancels a token when its value is bound, which is just before the statement starts.</summary>
[Model]
public partial class Fuse
{
    public int Id { get; set; }

    public int Length
    {
        get
        {
            Source?.Cancel();
            return field;
        }
        set;
    }

    [System.ComponentModel.DataAnnotations.Schema.NotMapped] public CancellationTokenSource? Source { get; set; }
}
