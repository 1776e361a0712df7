using OrmGen.Infrastructure;

namespace OrmGen.Tool.Commands;

/// <summary>A database that the user has named. <paramref name="Description"/> holds no password.</summary>
internal sealed record Connection(string Description, Action<DatabaseOptions> Configure)
{
    /// <summary>An engine with nothing behind it: SQLite in memory, or PostgreSQL without a server, which serves to write SQL.</summary>
    public static Connection Blank(DatabaseEngine engine) =>
        new("an empty database", options => _ = engine == DatabaseEngine.Sqlite ? options.UseSqlite("Data Source=:memory:") : options.UsePostgres("Host=unused.invalid"));

    public Database Open(ModelMapping[]? models = null) => new ToolDatabase(Configure, models ?? []);

    /// <summary>Stands in for the application's class, whose constructor may take anything.</summary>
    private sealed class ToolDatabase(Action<DatabaseOptions> configure, ModelMapping[] models) : Database(configure)
    {
        protected override int TableCount => 0;

        protected override ModelMapping[] CreateModels() => models;
    }
}
