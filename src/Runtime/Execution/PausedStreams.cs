namespace OrmGen.Internal;

/// <summary>A provider whose readers can keep its writers out.</summary>
internal interface IPausedStreamOwner
{
    PausedStreams? Streams { get; }
}

/// <summary>A stream that holds a connection while the application works on its rows.</summary>
internal interface IPausedStream
{
    /// <summary>If it is urgent, or no row was taken since the last call, reads the rest into memory and lets the connection go.</summary>
    Task FinishAsync(bool isUrgent, CancellationToken cancellationToken);
}

/// <summary>The streams on one database. A loop that writes would wait for its own stream, so a waiting writer finishes those that stand still or take too long.</summary>
internal sealed class PausedStreams
{
    /// <summary>Weak, so that a stream that is dropped undisposed is still collected.</summary>
    private readonly List<WeakReference<IPausedStream>> _streams = [];

    public bool Any => _streams.Count > 0;

    public void Add(IPausedStream stream)
    {
        lock (_streams)
        {
            _streams.Add(new(stream));
        }
    }

    public void Remove(IPausedStream stream)
    {
        lock (_streams)
        {
            _streams.RemoveAll(entry => !entry.TryGetTarget(out var other) || other == stream);
        }
    }

    public async Task FinishAsync(bool isUrgent, CancellationToken cancellationToken)
    {
        WeakReference<IPausedStream>[] entries;
        lock (_streams)
        {
            entries = [.. _streams];
        }

        foreach (var entry in entries)
        {
            await (entry.TryGetTarget(out var stream) ? stream.FinishAsync(isUrgent, cancellationToken) : Task.CompletedTask).ConfigureAwait(false);
        }
    }
}
