using System.Runtime.ExceptionServices;

namespace OrmGen.Internal;

/// <summary>Fetches the batches of a stream with their included lists. <paramref name="own"/> holds its connection, unless the caller's transaction does.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed class StreamBatches<T>(RowStream stream, RowsCommand<T> command, GraphLoader? lists, DatabaseTransaction? own, CancellationToken token) : IPausedStream
{
    private const int Batch = 64;

    /// <summary>Larger, because each batch of parents costs a statement for every included list.</summary>
    private const int BatchWithLists = 500;

    /// <summary>Held by whoever fetches: the loop, or a writer that it keeps waiting.</summary>
    private readonly SemaphoreSlim _fetching = new(1, 1);
    private PausedStreams? _listedIn;
    private ExceptionDispatchInfo? _failure;
    private bool _hasMore = true;
    private long _takenAtLastLook = -1;

    /// <summary>The current batch.</summary>
    public List<T> Rows { get; } = [];

    /// <summary>How many rows the loop has been given.</summary>
    public long Taken { get; set; }

    /// <summary>False at the end. <paramref name="paused"/> is where writers can find the stream until then.</summary>
    public async ValueTask<bool> MoveNextAsync(bool readsAll, PausedStreams? paused)
    {
        await _fetching.WaitAsync(CancellationToken.None).ConfigureAwait(false);
        try
        {
            while (command.Rows.Count == 0 && _hasMore)
            {
                await FetchAsync(readsAll).ConfigureAwait(false);
            }

            if (_hasMore && _listedIn is null)
            {
                (_listedIn = paused)?.Add(this);
            }

            Rows.Clear();
            Rows.AddRange(command.Rows);
            command.Rows.Clear();
            (Rows.Count == 0 ? _failure : null)?.Throw();
            return Rows.Count > 0;
        }
        finally
        {
            _fetching.Release();
        }
    }

    public async Task FinishAsync(bool isUrgent, CancellationToken cancellationToken)
    {
        var isMoving = Interlocked.Exchange(ref _takenAtLastLook, Taken) != Taken;
        if ((isMoving && !isUrgent) || !await _fetching.WaitAsync(0, cancellationToken).ConfigureAwait(false))
        {
            return;
        }

        var whole = 0;
        try
        {
            while (_hasMore && !cancellationToken.IsCancellationRequested)
            {
                whole = command.Rows.Count;
                await FetchAsync(readsAll: false).ConfigureAwait(false);
            }
        }
        catch (Exception error)
        {
            // The failure is the loop's, which gets it after the same rows as it would have.
            command.Rows.RemoveRange(whole, command.Rows.Count - whole);
            (_failure, _hasMore) = (ExceptionDispatchInfo.Capture(error), false);
            if (own is null)
            {
                await stream.DisposeAsync().ConfigureAwait(false);
            }
            else
            {
                await own.ReleaseAsync().ConfigureAwait(false);
            }
        }
        finally
        {
            _fetching.Release();
        }
    }

    /// <summary>After this no writer fetches, so the connection can be given back.</summary>
    public async ValueTask StopAsync()
    {
        _hasMore = false;
        _listedIn?.Remove(this);
        await _fetching.WaitAsync(CancellationToken.None).ConfigureAwait(false);
    }

    private async ValueTask FetchAsync(bool readsAll)
    {
        var isLast = !await stream.FetchAsync(readsAll ? int.MaxValue : lists is null ? Batch : BatchWithLists, token).ConfigureAwait(false);
        if (lists is not null)
        {
            await lists.LoadCollectionsAsync(stream, isAll: false, token).ConfigureAwait(false);
        }

        if (isLast)
        {
            _hasMore = false;
            if (own is not null)
            {
                await own.ReleaseAsync().ConfigureAwait(false);
            }
        }
    }
}
