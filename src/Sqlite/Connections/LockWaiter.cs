using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>One call's wait for a lock that another connection holds.</summary>
internal sealed class LockWaiter(SqliteSession session, TimeSpan timeout) : IDisposable
{
    private const int LongestPause = 8;

    private static readonly TimeSpan StreamPatience = TimeSpan.FromMilliseconds(50);

    private readonly long _started = TimeProvider.System.GetTimestamp();
    private TimeSpan _nextLookAtStreams;
    private int _pause = 1;
    private bool _hasMarked;

    public async Task PauseAsync(SqliteException busy, CancellationToken cancellationToken)
    {
        var (waited, file) = (TimeProvider.System.GetElapsedTime(_started), session.File);
        if (timeout >= TimeSpan.Zero && waited > timeout)
        {
            session.WasLockedOut = true;
            throw new TransactionConflictException(
                $"Another connection has kept the SQLite database \"{session.Path}\" locked for over {timeout.TotalSeconds} s. Try again, or raise Default Timeout.", busy);
        }

        if (waited >= _nextLookAtStreams && file.Streams.Any && ReadersBlockWriters(busy))
        {
            _nextLookAtStreams = waited + StreamPatience;

            // A stream that moves gets half of the time that the writer has.
            var isUrgent = timeout >= TimeSpan.Zero && waited > timeout / 2;
            await file.Streams.FinishAsync(isUrgent, cancellationToken).ConfigureAwait(false);
        }

        if (_pause == LongestPause && !session.IsReadOnlyFile)
        {
            _hasMarked = true;
            file.Mark?.Set();
        }

        await Task.Delay(_pause, cancellationToken).ConfigureAwait(false);
        _pause = Math.Min(_pause * 2, LongestPause);
    }

    public void Dispose()
    {
        if (_hasMarked)
        {
            session.File.Mark?.Remove();
        }
    }

    private bool ReadersBlockWriters(SqliteException busy) => busy.SqliteErrorCode == raw.SQLITE_LOCKED || session.Runner.Ask("PRAGMA journal_mode") != "wal";
}
