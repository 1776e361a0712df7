namespace OrmGen.Internal;

/// <summary>Passes a session's statements through the <see cref="Observer"/>.</summary>
internal sealed class ObservedSession(Session inner, Observer observer) : Session
{
    private static readonly Command Commit = new(new("COMMIT"));
    private static readonly Command Rollback = new(new("ROLLBACK"));

    public override ServerInfo Server => inner.Server;

    public override bool IsLost => inner.IsLost;

    public override Task ReloadTypesAsync(CancellationToken cancellationToken) => inner.ReloadTypesAsync(cancellationToken);

    public override void RequireOneConnection(string purpose) => inner.RequireOneConnection(purpose);

    public override ValueTask<long> ExecuteAsync(Command command, CancellationToken cancellationToken) =>
        observer.RunAsync(inner, command, token => inner.ExecuteAsync(command, token), cancellationToken);

    public override ValueTask<long> InsertManyAsync(InsertCommand command, CancellationToken cancellationToken) =>
        observer.RunAsync(inner, command, token => inner.InsertManyAsync(command, token), cancellationToken);

    public override async ValueTask<Cursor> OpenCursorAsync(Command command, CancellationToken cancellationToken) =>
        new ObservedCursor(await inner.OpenCursorAsync(command, cancellationToken).ConfigureAwait(false), command, inner, observer);

    public override ValueTask BeginAsync(TransactionSettings settings, CancellationToken cancellationToken) => inner.BeginAsync(settings, cancellationToken);

    public override ValueTask DeferConstraintsAsync(CancellationToken cancellationToken) => inner.DeferConstraintsAsync(cancellationToken);

    public override ValueTask CommitAsync() => EndAsync(Commit, inner.CommitAsync);

    public override ValueTask RollbackAsync() => EndAsync(Rollback, inner.RollbackAsync);

    public override ValueTask DisposeAsync() => inner.DisposeAsync();

    private async ValueTask EndAsync(Command ending, Func<ValueTask> end) => await observer.RunAsync(
        inner,
        ending,
        async _ =>
        {
            await end().ConfigureAwait(false);
            return true;
        },
        CancellationToken.None).ConfigureAwait(false);

    /// <summary>A stream is measured until its first rows, since the rest of its time is mostly the application's. Each fetch has the timeout.</summary>
    private sealed class ObservedCursor(Cursor inner, Command command, Session session, Observer observer) : Cursor
    {
        private bool _hasStarted;

        public override ValueTask<bool> FetchAsync(int rows, CancellationToken cancellationToken) => Interlocked.Exchange(ref _hasStarted, true)
            ? observer.ContinueAsync(session, command, token => inner.FetchAsync(rows, token), cancellationToken)
            : observer.RunAsync(session, command, token => inner.FetchAsync(rows, token), cancellationToken);

        public override ValueTask DisposeAsync() => inner.DisposeAsync();
    }
}
