using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Reads rows as the server sends them. Nothing else can run on the connection meanwhile.</summary>
internal sealed class ReaderCursor(PostgresSession session, Command command) : Cursor
{
    /// <summary>Reading past this many unwanted rows takes longer than asking the server to stop.</summary>
    private const int MostSkipped = 1000;

    private NpgsqlCommand? _driverCommand;
    private NpgsqlDataReader? _reader;
    private PostgresRowReader _row = null!;

    public override async ValueTask<bool> FetchAsync(int rows, CancellationToken cancellationToken)
    {
        try
        {
            if (_reader is null)
            {
                _driverCommand = session.Create(command, command.Statement.Text);
                _reader = await _driverCommand.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
                command.Start(_row = new(_reader));
            }

            for (var count = 0; count < rows; count++)
            {
                if (!await _reader.ReadAsync(cancellationToken).ConfigureAwait(false))
                {
                    await _reader.CloseAsync().ConfigureAwait(false);
                    return false;
                }

                command.Deliver(_row);
            }

            return true;
        }
        catch (Exception error) when (session.Translate(error, command.Statement) is { } translated)
        {
            throw translated;
        }
    }

    public override async ValueTask DisposeAsync()
    {
        using var driverCommand = _driverCommand;
        if (_reader is not { IsClosed: false })
        {
            return;
        }

        // Cancelling would abort a transaction, or undo raw SQL that writes.
        var mayCancel = !session.IsInTransaction && !command.Statement.IsRaw;
        try
        {
            await using (_reader.ConfigureAwait(false))
            {
                for (var skipped = 0; mayCancel && await _reader.ReadAsync().ConfigureAwait(false); skipped++)
                {
                    if (skipped == MostSkipped)
                    {
                        driverCommand!.Cancel();
                    }
                }
            }
        }
        catch (Exception error) when (mayCancel && error is OperationCanceledException or NpgsqlException)
        {
            // Nobody wants the rest of the rows, so how they ended does not matter.
        }
        catch (Exception error) when (session.Translate(error, command.Statement) is { } translated)
        {
            throw translated;
        }
    }
}

/// <summary>Leaves the rows on the server, so that other statements of the transaction can run between fetches.</summary>
internal sealed class ServerCursor(PostgresSession session, Command command) : Cursor
{
    private bool _isOpen;

    public override async ValueTask<bool> FetchAsync(int rows, CancellationToken cancellationToken)
    {
        try
        {
            if (!_isOpen)
            {
                using var declare = session.Create(command, $"DECLARE ormgen NO SCROLL CURSOR FOR {command.Statement.Text}");
                await declare.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
                _isOpen = true;
            }

            // A prepared FETCH would keep the columns of the first cursor, so each has text of its own.
            using var fetch = new NpgsqlCommand(FormattableString.Invariant($"FETCH {rows} FROM ormgen -- {Guid.NewGuid():N}"), session.Connection);
            var reader = await fetch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            await using (reader.ConfigureAwait(false))
            {
                var (row, count) = (new PostgresRowReader(reader), 0);
                for (; await reader.ReadAsync(cancellationToken).ConfigureAwait(false); count++)
                {
                    command.Deliver(row);
                }

                return count == rows;
            }
        }
        catch (Exception error) when (session.Translate(error, command.Statement) is { } translated)
        {
            throw translated;
        }
    }

    public override async ValueTask DisposeAsync()
    {
        if (_isOpen)
        {
            await session.ExecuteAsync(new(new("CLOSE ormgen")), CancellationToken.None).ConfigureAwait(false);
        }
    }
}
