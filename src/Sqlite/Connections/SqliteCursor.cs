namespace OrmGen.Sqlite;

/// <summary>A statement that is stepped a batch at a time. It has a prepared statement of its own, since others may run in between.</summary>
internal sealed class SqliteCursor(SqliteSession session, Command command) : Cursor
{
    private const long Ended = 0, HasMore = 1, MustRunWhole = 2;

    private PreparedStatement? _statement;
    private StatementRunner? _runner;
    private bool _isStarted;

    public override async ValueTask<bool> FetchAsync(int rows, CancellationToken cancellationToken)
    {
        var state = TryFetch(rows, cancellationToken) ?? await session.WaitAsync(() => TryFetch(rows, cancellationToken), cancellationToken).ConfigureAwait(false);
        if (state == MustRunWhole)
        {
            // A write commits only at its end, so none of its rows are handed out before then.
            await session.ExecuteAsync(command, cancellationToken).ConfigureAwait(false);
            command.HasWritten = true;
        }

        return state == HasMore;
    }

    public override ValueTask DisposeAsync()
    {
        _statement?.Dispose();
        return default;
    }

    private long? TryFetch(int rows, CancellationToken cancellationToken)
    {
        session.RequireUsable();
        if ((_runner ??= session.Runner) != session.Runner)
        {
            throw new ConnectionException("The shared connection was closed during the stream. Keep it open until the loop ends.", null);
        }

        if (_statement is null && _runner.MustRunAsScript(command.Statement))
        {
            return MustRunWhole;
        }

        _statement ??= _runner.Compile(command.Statement, command.ParameterCount);
        if (_statement is null || _statement.MayWrite)
        {
            return _statement is null ? null : MustRunWhole;
        }

        if (!_isStarted)
        {
            _statement.Reset();
            _runner.Bind(_statement, command);
        }

        var more = _runner.Fetch(_statement, command, rows, _isStarted, cancellationToken);
        if (more is null && _isStarted)
        {
            // Another step would start from the first row again.
            throw SqliteErrors.Translate(_runner.Busy!, command.Statement, null, cancellationToken);
        }

        _isStarted |= more is not null;
        return more is null ? null : more.Value ? HasMore : Ended;
    }
}
