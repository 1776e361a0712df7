using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Reads rows as the server sends them. It serves only reads outside a transaction, since leaving early cancels the statement.</summary>
internal sealed class ReaderCursor(PostgresSession session, Command command, CloseIfDropped? ifDropped) : Cursor
{
    /// <summary>Reading past this many unwanted rows takes longer than asking the server to stop.</summary>
    private const int MostSkipped = 1000;

    /// <summary>So does waiting this long for them.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(20);

    private NpgsqlCommand? _driverCommand;
    private NpgsqlDataReader? _reader;
    private PostgresRowReader _row = null!;

    public override async ValueTask<bool> FetchAsync(int rows, CancellationToken cancellationToken)
    {
        try
        {
            if (_reader is null)
            {
                _reader = await StartAsync(cancellationToken).ConfigureAwait(false);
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
        catch (Exception error) when (session.Translate(error, command.Statement, session.CommitsItself(command.Statement)) is { } translated)
        {
            throw translated;
        }
    }

    public override async ValueTask DisposeAsync()
    {
        ifDropped?.Running = null;
        using var driverCommand = _driverCommand;
        if (_reader is not { IsClosed: false })
        {
            return;
        }

        using var stop = new CancellationTokenSource(LongestWait);
        try
        {
            await using (_reader.ConfigureAwait(false))
            {
                for (var skipped = 0; await _reader.ReadAsync(stop.Token).ConfigureAwait(false); skipped++)
                {
                    if (skipped == MostSkipped)
                    {
                        driverCommand!.Cancel();
                    }
                }
            }
        }
        catch (Exception error) when (error is OperationCanceledException or NpgsqlException)
        {
            // Nobody wants the rest of the rows, so how they ended does not matter.
        }
    }

    private async Task<NpgsqlDataReader> StartAsync(CancellationToken cancellationToken)
    {
        for (var isRetry = false; ; isRetry = true)
        {
            var repeatable = session.Repeatable;
            try
            {
                await session.LearnTypesAsync(command.Statement.Text, cancellationToken).ConfigureAwait(false);
                _driverCommand = session.Create(command, command.Statement.Text);
                ifDropped?.Running = _driverCommand;
                return await _driverCommand.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            }
            catch (PostgresException error) when (!isRetry)
            {
                if (!await session.TryRecoverAsync(error, repeatable, wasUndone: false, cancellationToken).ConfigureAwait(false))
                {
                    throw;
                }
            }
        }
    }
}
