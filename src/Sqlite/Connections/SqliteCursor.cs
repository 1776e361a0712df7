namespace OrmGen.Sqlite;

/// <summary>A statement that is stepped a batch at a time. It has a prepared statement of its own, since others may run in between.</summary>
internal sealed class SqliteCursor(SqliteSession session, Command command) : Cursor
{
    private PreparedStatement? _statement;
    private bool _isStarted;

    public override async ValueTask<bool> FetchAsync(int rows, CancellationToken cancellationToken)
    {
        var more = TryFetch(rows, cancellationToken) ?? await session.WaitAsync(() => TryFetch(rows, cancellationToken), cancellationToken).ConfigureAwait(false);
        if (_statement!.MayWrite)
        {
            // A write commits only at its end, so none of its rows are handed out before then.
            await session.ExecuteAsync(command, cancellationToken).ConfigureAwait(false);
        }

        return more != 0;
    }

    public override ValueTask DisposeAsync()
    {
        _statement?.Dispose();
        return default;
    }

    private long? TryFetch(int rows, CancellationToken cancellationToken)
    {
        var runner = session.Runner;
        session.RequireTransactionIntact();
        _statement ??= runner.Compile(command.Statement, command.Statement.Text, command.ParameterCount, out _);
        if (_statement is null || _statement.MayWrite)
        {
            return _statement is null ? null : 0;
        }

        if (!_isStarted)
        {
            _statement.Reset();
            runner.Bind(_statement, command);
        }

        var more = runner.Fetch(_statement, command, rows, _isStarted, cancellationToken);
        _isStarted |= more is not null;
        return more is null ? null : more.Value ? 1 : 0;
    }
}
