using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>
/// Stops a running statement when its token is cancelled. SQLitePCLRaw roots this object until the connection closes, so
/// between statements it must not refer to the connection, which could then never be collected.
/// </summary>
internal sealed class StopSignal
{
    /// <summary>Often enough to stop soon where each instruction is slow, and too rarely to cost anything.</summary>
    private const int InstructionsPerCheck = 4000;

    private PreparedStatement? _running;
    private bool _isInstalled;

    public CancellationToken Token { get; private set; }

    // A progress handler, unlike sqlite3_interrupt, cannot miss a token that is cancelled just before the statement starts.
    public void Watch(sqlite3 handle, PreparedStatement statement, CancellationToken cancellationToken)
    {
        (_running, Token) = (statement, cancellationToken);
        if (cancellationToken.CanBeCanceled && !_isInstalled)
        {
            raw.sqlite3_progress_handler(handle, InstructionsPerCheck, static signal => ((StopSignal)signal).ShouldStop() ? 1 : 0, this);
            _isInstalled = true;
        }
    }

    public void Unwatch() => (_running, Token) = (null, default);

    public void Uninstall(sqlite3 handle)
    {
        if (_isInstalled)
        {
            raw.sqlite3_progress_handler(handle, 0, null, null);
            _isInstalled = false;
        }
    }

    // SQLite also asks after a statement has finished and committed, and would then report that write as interrupted.
    private bool ShouldStop() => Token.IsCancellationRequested && _running!.IsUnfinished;
}
