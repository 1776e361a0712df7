namespace OrmGen.Sqlite;

/// <summary>
/// An empty file beside the database, there only while somebody waits for its lock. SQLite's lock has no queue, so a process
/// that writes without a pause would keep it for ever. The mark is only a request: nothing depends on it being heeded.
/// </summary>
internal sealed class WaitingMark(string database)
{
    private const int MillisecondsBetweenLooks = 25;
    private const int LongestPause = 100;

    private readonly string _path = $"{database}-ormgen-wait";
    private long _nextLook;

    /// <summary>It looks so seldom that a writer does not notice the cost.</summary>
    public bool IsNoticed()
    {
        var now = Environment.TickCount64;
        if (now < _nextLook)
        {
            return false;
        }

        _nextLook = now + MillisecondsBetweenLooks;
        return File.Exists(_path);
    }

    /// <summary>Leaves the lock alone until the waiter has it.</summary>
    public async Task GiveWayAsync(CancellationToken cancellationToken)
    {
        for (var end = Environment.TickCount64 + LongestPause; File.Exists(_path) && Environment.TickCount64 < end;)
        {
            await Task.Delay(1, cancellationToken).ConfigureAwait(false);
        }

        // The waiter may have been killed. One that is alive sets the mark again.
        Remove();
        _nextLook = Environment.TickCount64 + MillisecondsBetweenLooks;
    }

    public void Set() => Attempt(() =>
    {
        if (!File.Exists(_path))
        {
            File.OpenHandle(_path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
        }
    });

    public void Remove() => Attempt(() => File.Delete(_path));

    private static void Attempt(Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Another waiter was first, or the folder is not ours to write.
        }
    }
}
