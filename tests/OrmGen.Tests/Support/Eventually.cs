namespace OrmGen.Tests.Support;

internal static class Eventually
{
    /// <summary>Only against hangs: no test depends on being quicker.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(60);

    public static async Task TrueAsync(Func<Task<bool>> condition)
    {
        using var deadline = new CancellationTokenSource(Deadline);
        while (!await condition())
        {
            Assert.False(deadline.IsCancellationRequested, "The condition never came true.");
            await Task.Delay(20);
        }
    }
}
