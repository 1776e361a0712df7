namespace OrmGen.Postgres;

/// <summary>Runs raw SQL that writes to its end at the first fetch, so that no row is handed out before the write is stored.</summary>
internal sealed class WholeCursor(PostgresSession session, Command command) : Cursor
{
    public override async ValueTask<bool> FetchAsync(int rows, CancellationToken cancellationToken)
    {
        await session.ExecuteAsync(command, cancellationToken).ConfigureAwait(false);
        command.HasWritten = true;
        return false;
    }

    public override ValueTask DisposeAsync() => default;
}
