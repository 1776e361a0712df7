using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace OrmGen;

/// <summary>Adds a database to an application's services.</summary>
public static class DatabaseServices
{
    /// <summary>
    /// Adds one database for the application, which logs through its <c>ILoggerFactory</c> and takes the time from its
    /// <c>TimeProvider</c>, if it has one. Whoever asks for it gets a cheap view, whose hooks, validators and scope values
    /// see that caller's services.
    /// </summary>
    public static IServiceCollection AddDatabase<TDatabase>(this IServiceCollection services, Action<DatabaseOptions> configure)
        where TDatabase : Database, IDatabaseFactory<TDatabase>
    {
        ArgumentNullException.ThrowIfNull(configure);
        return services.AddDatabase<TDatabase>((_, options) => configure(options));
    }

    /// <inheritdoc cref="AddDatabase{TDatabase}(IServiceCollection, Action{DatabaseOptions})"/>
    public static IServiceCollection AddDatabase<TDatabase>(this IServiceCollection services, Action<IServiceProvider, DatabaseOptions> configure)
        where TDatabase : Database, IDatabaseFactory<TDatabase>
    {
        ArgumentNullException.ThrowIfNull(configure);
        services.AddSingleton(root => new Owner<TDatabase>(TDatabase.Create(options =>
        {
            options.LoggerFactory = root.GetService<ILoggerFactory>();
            options.TimeProvider = root.GetService<TimeProvider>() ?? TimeProvider.System;
            configure(root, options);
        })));

        // Transient, so that a singleton can ask for it as well as a request.
        return services.AddTransient(caller => caller.GetRequiredService<Owner<TDatabase>>().ViewFor(caller));
    }

    /// <summary>Closes the connections when the application's services are disposed.</summary>
    private sealed class Owner<TDatabase>(TDatabase database) : IDisposable, IAsyncDisposable
        where TDatabase : Database
    {
        public TDatabase ViewFor(IServiceProvider caller) => (TDatabase)database.ViewWith(database.ScopeValues.From(caller), caller);

        public void Dispose() => database.Dispose();

        public ValueTask DisposeAsync() => database.DisposeAsync();
    }
}
