using Npgsql;

namespace OrmGen.Postgres;

/// <summary>
/// Stops a COPY through a second connection. Given the token, Npgsql would close the first instead, which loses any transaction
/// around the COPY and leaves the server working.
/// </summary>
internal static class CopyCanceller
{
    /// <summary>Names the current transaction, so that no other is stopped by mistake, even behind a pooler.</summary>
    public const string Transaction = "pg_backend_pid() || ' ' || extract(epoch FROM now())";

    private const string Cancel = "SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE pid || ' ' || extract(epoch FROM xact_start) = $1";

    /// <summary>Time for a COPY that is still sending rows to stop by itself.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(50);

    /// <summary><paramref name="copy"/> is given the token for the driver, which is cancelled only if the server cannot be stopped.</summary>
    public static async Task<long> RunAsync(
        PostgresSession session, string transaction, Func<CancellationToken, Task<long>> copy, CancellationToken cancellationToken)
    {
        using var hangUp = cancellationToken.CanBeCanceled ? new CancellationTokenSource() : null;
        var copying = copy(hangUp?.Token ?? default);
        await EndOf(copying.WaitAsync(cancellationToken));
        if (copying.IsCompleted)
        {
            // The driver's own timeout closes the connection too.
            if (copying.Exception?.InnerException is NpgsqlException { InnerException: TimeoutException })
            {
                using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(2));
                await EndOf(session.Provider.RunAsideAsync(Cancel, transaction, limit.Token));
            }

            return await copying.ConfigureAwait(false);
        }

        await EndOf(copying.WaitAsync(Patience, CancellationToken.None));
        if (!copying.IsCompleted)
        {
            // As for the driver, 0 waits for ever and -1 not at all.
            var timeout = session.Settings.Keywords.CancellationTimeout;
            hangUp!.CancelAfter(timeout == 0 ? Timeout.Infinite : Math.Max(timeout, 0));
            await EndOf(session.Provider.RunAsideAsync(Cancel, transaction, hangUp.Token));
            await EndOf(copying);
        }

        // Even if the COPY got through, its transaction has yet to commit.
        throw new OperationCanceledException("The bulk write was cancelled.", copying.Exception?.InnerException, cancellationToken);
    }

    private static System.Runtime.CompilerServices.ConfiguredTaskAwaitable EndOf(Task task) => task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
