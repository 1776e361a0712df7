using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace OrmGen;

/// <summary>The base of a class marked <c>[Database]</c>. It is thread-safe and owns the connections, so an application needs one.</summary>
public abstract partial class Database : IAsyncDisposable, IDisposable, IExecutor
{
    private const int MostStalePlans = 20;

    private object?[]? _tables;
    private bool _isView;

    /// <summary>Sets the database up. It connects when it is first used.</summary>
    protected Database(Action<DatabaseOptions> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        var options = new DatabaseOptions();
        DatabaseOptions.Preset?.Invoke(options);
        configure(options);
        Core = new(options);
        Dialect = Core.Provider.Dialect;
        Services = options.Services;
        ScopeValues = new([], [.. options.ScopeValueSources], Services);
    }

    /// <summary>Creates, changes, migrates and describes the tables.</summary>
    public DatabaseSchema Schema => new(this);

    internal DatabaseCore Core { get; }

    internal SqlDialect Dialect { get; }

    internal ScopeValues ScopeValues { get; private set; }

    internal IServiceProvider? Services { get; private set; }

    internal ModelMapping[] Models => Core.Models ??= CreateModels();

    /// <summary>For generated code, not for applications.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected abstract int TableCount { get; }

    private bool HasConnectHooks => Core.Hooks.Has(null, ConnectHooks.Events);

    /// <summary>Checks that the database, or its primary server, can be reached and read.</summary>
    /// <exception cref="DatabaseException">It cannot.</exception>
    public async Task PingAsync(CancellationToken cancellationToken = default) =>
        await ExecuteAsync(new Command(new(Core.Provider.Ping) { IsQuery = true, Server = ReadFrom.Primary }), cancellationToken).ConfigureAwait(false);

    /// <summary>Closes the connections. Disposing a view, such as one from <c>With</c>, does nothing.</summary>
    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return StartDisposing() ? Core.Provider.DisposeAsync() : default;
    }

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose()
    {
        GC.SuppressFinalize(this);
        if (StartDisposing())
        {
            Core.Provider.Dispose();
        }
    }

    ValueTask<long> IExecutor.ExecuteAsync(Command command, CancellationToken cancellationToken) => ExecuteAsync(command, cancellationToken);

    /// <summary>Runs a statement in the current transaction, or on a connection of its own.</summary>
    internal ValueTask<long> ExecuteAsync(Command command, CancellationToken cancellationToken) =>
        command.Statement.BoundaryAt >= 0 ? new(ExecuteGuardedAsync(command, cancellationToken))
        : CurrentTransaction is { } transaction ? transaction.ExecuteAsync(command, cancellationToken)
        : command.Statement.IsQuery && !HasConnectHooks && Core.TryQueryNow(command, cancellationToken) ? default
        : ExecuteAloneAsync(command, cancellationToken);

    /// <summary>Takes a connection, between the connection hooks.</summary>
    internal ValueTask<Session> OpenAsync(Access access, CancellationToken cancellationToken) =>
        HasConnectHooks ? ConnectHooks.OpenAsync(this, access, cancellationToken) : Core.OpenAsync(access, cancellationToken);

    /// <summary>Whether a read outside the application's transactions should just be run again. A load can have a stale plan for each of its statements.</summary>
    internal bool CanReadAgain(DatabaseException error, int attempt)
    {
        if (error is ConnectionException connection)
        {
            // A borrowed connection cannot be replaced.
            return CurrentTransaction is null && connection.Failure == ConnectionFailure.Lost && attempt < 2;
        }

        return CurrentTransaction is not { IsOpenInEngine: true } && Core.Provider.IsStalePlan(error.InnerException) && attempt < MostStalePlans;
    }

    internal Database ViewWith(ScopeValues values, IServiceProvider? services)
    {
        var view = CreateView();
        (view.ScopeValues, view.Services) = (values, services);
        return view;
    }

    /// <summary>For generated code, not for applications.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected abstract ModelMapping[] CreateModels();

    /// <summary>For generated code, not for applications.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Table<TModel, TColumns> GetTable<TModel, TColumns>(int slot, ModelMapping<TModel, TColumns> model)
        where TModel : class
        where TColumns : ModelColumns<TModel, TColumns> =>
        (Table<TModel, TColumns>)((_tables ??= new object?[TableCount])[slot] ??= new Table<TModel, TColumns>(this, model));

    /// <summary>Another object of the application's class on the same connections, whose tables belong to it.</summary>
    private Database CreateView()
    {
        var view = (Database)MemberwiseClone();
        (view._tables, view._isView) = (null, true);
        return view;
    }

    private bool StartDisposing() => !_isView && !Core.IsDisposed && (Core.IsDisposed = true);

    // Whether a row has left its boundary shows only once it is written.
    private Task<long> ExecuteGuardedAsync(Command command, CancellationToken cancellationToken) =>
        AtomicallyAsync(view => view.CurrentTransaction!.ExecuteAsync(command, cancellationToken).AsTask(), cancellationToken);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<long> ExecuteAloneAsync(Command command, CancellationToken cancellationToken)
    {
        for (var attempt = 0; ; attempt++)
        {
            var session = await OpenAsync(Core.AccessFor(command.Statement), cancellationToken).ConfigureAwait(false);
            try
            {
                return await session.ExecuteAsync(command, cancellationToken).ConfigureAwait(false);
            }
            catch (DatabaseException error) when (command.Statement.IsQuery && CanReadAgain(error, attempt))
            {
                // A pooled connection may have died while it was idle, as all do in a failover. Reading again does no harm.
            }
            finally
            {
                await session.DisposeAsync().ConfigureAwait(false);
            }
        }
    }
}
