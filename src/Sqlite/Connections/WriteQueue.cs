namespace OrmGen.Sqlite;

/// <summary>Gives writers their turns in order of arrival, since SQLite allows only one.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed class WriteQueue
{
    private readonly SemaphoreSlim _turn = new(1, 1);
    private long _turnsServed;

    public async ValueTask EnterAsync(TimeSpan timeout, CancellationToken cancellationToken)
    {
        // A long queue that is moving is no reason to give up.
        for (var seen = _turnsServed; !await _turn.WaitAsync(timeout, cancellationToken).ConfigureAwait(false); seen = _turnsServed)
        {
            if (seen == _turnsServed)
            {
                throw new TransactionConflictException(
                    $"Another transaction has kept the SQLite database locked for over {timeout.TotalSeconds} s. End it sooner, make this call inside it, or raise Default Timeout.", null);
            }
        }
    }

    /// <summary>If waiting out another process counted as being served, each caller in the queue would wait that long in turn.</summary>
    public void Leave(bool wasServed)
    {
        _turnsServed += wasServed ? 1 : 0;
        _turn.Release();
    }
}
