using Npgsql;

namespace OrmGen.Postgres;

/// <summary>
/// Closes a connection or data source if whatever holds this is collected undisposed. Npgsql keeps both alive itself, so a dropped
/// stream or transaction would hold its locks and its place in the pool for ever.
/// </summary>
internal sealed class CloseIfDropped(IAsyncDisposable resource) : IDisposable
{
    ~CloseIfDropped() => _ = Task.Run(CloseAsync);

    /// <summary>A command whose unread rows closing would otherwise wait for.</summary>
    public NpgsqlCommand? Running { get; set; }

    /// <summary>Says that the resource is being closed in the usual way.</summary>
    public void Dispose() => GC.SuppressFinalize(this);

    private async Task CloseAsync()
    {
        try
        {
            Running?.Cancel();
            await resource.DisposeAsync().ConfigureAwait(false);
        }
        catch (Exception)
        {
            // There is no caller to tell.
        }
    }
}
