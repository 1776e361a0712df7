using Microsoft.Extensions.Logging;

namespace OrmGen;

/// <summary>How a <see cref="Database"/> is set up. A provider package adds <c>UseSqlite</c> or <c>UsePostgres</c> to it.</summary>
public sealed class DatabaseOptions
{
    internal DatabaseOptions()
    {
    }

    /// <summary>The clock for <c>[CreatedAt]</c>, <c>[UpdatedAt]</c> and <c>[DeletedAt]</c>.</summary>
    public TimeProvider TimeProvider { get; set; } = TimeProvider.System;

    /// <summary>The services that hooks and validators are offered.</summary>
    public IServiceProvider? Services { get; set; }

    /// <summary>Where statements are logged, at level Debug in the category <c>OrmGen</c>.</summary>
    public ILoggerFactory? LoggerFactory { get; set; }

    /// <summary>Whether the log shows the values of parameters, which may be private. It does not by default.</summary>
    public bool LogParameterValues { get; set; }

    /// <summary>
    /// How long one statement may run before it throws <see cref="CommandTimeoutException"/>. When not set, PostgreSQL follows
    /// its connection string and SQLite has no limit.
    /// </summary>
    public TimeSpan? CommandTimeout { get; set; }

    /// <summary>The server for queries that do not choose one. Writes, transactions and raw SQL always go to the primary.</summary>
    public ReadFrom ReadFrom { get; set; }

    /// <summary>The limits of <c>WhereJson</c> and <c>OrderByText</c>.</summary>
    public FilterLimits FilterLimits { get; set; } = FilterLimits.Default;

    /// <summary>Runs before each database's own configuration, so that a whole test suite can run under other options.</summary>
    internal static Action<DatabaseOptions>? Preset { get; set; }

    internal Func<DatabaseOptions, Provider>? CreateProvider { get; set; }

    /// <summary>Runs the provider's code once without touching the database, for the <see cref="Preloader"/>.</summary>
    internal Action? Rehearse { get; set; }

    internal List<Func<IServiceProvider, object?>> ScopeValueSources { get; } = [];

    /// <summary>Takes a value for boundary scopes, such as the request's tenant, from the caller's services each time a query needs one.</summary>
    /// <param name="find">Returns the value, or null if this caller has none.</param>
    public DatabaseOptions AddScopeValue(Func<IServiceProvider, object?> find)
    {
        ArgumentNullException.ThrowIfNull(find);
        ScopeValueSources.Add(find);
        return this;
    }
}
