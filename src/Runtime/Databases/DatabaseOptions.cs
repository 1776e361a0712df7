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

    internal Func<DatabaseOptions, Provider>? CreateProvider { get; set; }
}
