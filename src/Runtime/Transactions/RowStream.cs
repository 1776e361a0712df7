namespace OrmGen.Internal;

/// <summary>A cursor that has a transaction's connection to itself. Only its own included lists may run beside it.</summary>
internal sealed class RowStream(DatabaseTransaction transaction, Cursor cursor) : IExecutor, IAsyncDisposable
{
    public Cursor Cursor => cursor;

    public ValueTask<bool> FetchAsync(int rows, CancellationToken cancellationToken) =>
        transaction.RunAsync((cursor, rows), static (_, fetch, token) => fetch.cursor.FetchAsync(fetch.rows, token), this, cancellationToken);

    public ValueTask<long> ExecuteAsync(Command command, CancellationToken cancellationToken) => transaction.ExecuteAsync(command, this, cancellationToken);

    public ValueTask DisposeAsync() => transaction.EndStreamAsync(this);
}
