namespace OrmGen;

/// <summary>How a <see cref="Database"/> is set up. A provider package adds <c>UseSqlite</c> or <c>UsePostgres</c> to it.</summary>
public sealed class DatabaseOptions
{
    internal DatabaseOptions()
    {
    }

    internal Func<DatabaseOptions, Provider>? CreateProvider { get; set; }
}
