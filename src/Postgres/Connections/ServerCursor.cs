using Npgsql;

namespace OrmGen.Postgres;

/// <summary>
/// Has the server produce rows only as they are asked for. Other statements of the transaction can run between fetches, and leaving
/// early stops the work without harming the transaction.
/// </summary>
/// <param name="session">The connection.</param>
/// <param name="command">The query.</param>
/// <param name="isGuarded">Whether it gets a transaction or savepoint of its own, which is kept unless the stream fails or is cancelled.</param>
/// <param name="streamToken">The token of the whole stream.</param>
internal sealed class ServerCursor(PostgresSession session, Command command, bool isGuarded, CancellationToken streamToken) : Cursor
{
    /// <summary>Fetches grow to this size, so that a long stream is not mostly round trips.</summary>
    private const int MostRows = 512;

    // Several views of a borrowed connection can each have a stream open.
    private readonly string _name = session.IsBorrowed ? $"ormgen_{Guid.NewGuid():N}" : "ormgen";
    private StatementGuard? _guard;
    private bool _isOpen;
    private int _lastSize;

    public override async ValueTask<bool> FetchAsync(int rows, CancellationToken cancellationToken)
    {
        try
        {
            if (!_isOpen)
            {
                await OpenAsync(cancellationToken).ConfigureAwait(false);
            }

            var more = await ReadAsync(Math.Max(rows, Math.Min(_lastSize * 2, MostRows)), cancellationToken).ConfigureAwait(false);
            if (!more && _guard is not null)
            {
                await CloseAsync().ConfigureAwait(false);
                command.HasWritten = ReadBack.MayWrite(command.Statement);
            }

            return more;
        }
        catch (Exception error)
        {
            if (await FailAsync(error).ConfigureAwait(false) is { } translated)
            {
                throw translated;
            }

            throw;
        }
    }

    public override async ValueTask DisposeAsync()
    {
        try
        {
            if (_guard is not null && streamToken.IsCancellationRequested)
            {
                await UndoAsync(null).ConfigureAwait(false);
            }
            else
            {
                await CloseAsync().ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is not OrmGenException)
        {
            throw await FailAsync(error).ConfigureAwait(false) ?? error;
        }
    }

    private async Task OpenAsync(CancellationToken cancellationToken)
    {
        var repeatable = session.Repeatable;
        try
        {
            await DeclareAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (PostgresException error)
        {
            var wasUndone = await UndoAsync(error).ConfigureAwait(false);
            if (!await session.TryRecoverAsync(error, repeatable, wasUndone, cancellationToken).ConfigureAwait(false))
            {
                throw;
            }

            await DeclareAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task DeclareAsync(CancellationToken cancellationToken)
    {
        if (isGuarded)
        {
            _guard = await StatementGuard.StartAsync(session, cancellationToken).ConfigureAwait(false);
            await _guard.OpenAsync().ConfigureAwait(false);
        }

        await session.LearnTypesAsync(command.Statement.Text, cancellationToken).ConfigureAwait(false);
        using var declare = session.Create(command, $"DECLARE {_name} NO SCROLL CURSOR FOR {command.Statement.Text}");
        await declare.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
        _isOpen = true;
    }

    private async Task<bool> ReadAsync(int rows, CancellationToken cancellationToken)
    {
        // A prepared FETCH would keep the columns of the first cursor, so each has text of its own.
        var text = FormattableString.Invariant($"FETCH {rows} FROM {_name} -- {Guid.NewGuid():N}");
        using var fetch = session.Create(new(new(text)), text);
        var reader = await fetch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            var (row, count) = (new PostgresRowReader(reader), 0);
            if (_lastSize == 0)
            {
                command.Start(row);
            }

            _lastSize = rows;
            while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
            {
                command.Deliver(row);
                count++;
            }

            return count == rows;
        }
    }

    private async Task CloseAsync()
    {
        if (!_isOpen)
        {
            return;
        }

        _isOpen = false;
        await session.SendAsync(new Statement($"CLOSE {_name}")).ConfigureAwait(false);
        if (_guard is not null)
        {
            await _guard.KeepAsync().ConfigureAwait(false);
            _guard = null;
        }
    }

    private async Task<bool> UndoAsync(Exception? failure)
    {
        if (_guard is not { } guard)
        {
            return false;
        }

        (_guard, _isOpen) = (null, false);
        return await guard.UndoAsync(failure).ConfigureAwait(false);
    }

    private async Task<Exception?> FailAsync(Exception error)
    {
        // A cursor lives in a transaction, so only the guard's commit can have stored anything.
        var translated = session.Translate(error, command.Statement, mayHaveCommitted: _guard?.IsCommitting == true);
        await UndoAsync(error).ConfigureAwait(false);

        // An aborted transaction would refuse the CLOSE, and that error would hide this one.
        if (PostgresSession.CameFromServer(error))
        {
            _isOpen = false;
        }

        return translated;
    }
}
