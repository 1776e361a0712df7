using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using OrmGen.Sqlite;

namespace OrmGen;

/// <summary>Chooses SQLite as a database's engine.</summary>
public static class SqliteOptions
{
    /// <summary>
    /// Uses a SQLite database. A new file is in WAL mode, foreign keys are on, and <c>:memory:</c> is one database for as
    /// long as the database object lives. Any set-up of SQLitePCLRaw must come before the first database object is created,
    /// and supply SQLite 3.45.2 or later.
    /// </summary>
    /// <param name="options">The options being set up.</param>
    /// <param name="connectionString">A Microsoft.Data.Sqlite connection string. <c>Default Timeout</c> limits the wait for another writer.</param>
    /// <param name="onOpen">SQL to run on each new connection, such as <c>pragma synchronous = normal</c>.</param>
    public static DatabaseOptions UseSqlite(this DatabaseOptions options, string connectionString, string? onOpen = null) => Use(options, connectionString, onOpen, null);

    /// <summary>Uses a SQLite database whose connections need collations, functions or extensions of the application's.</summary>
    /// <param name="options">The options being set up.</param>
    /// <param name="connectionString">A Microsoft.Data.Sqlite connection string.</param>
    /// <param name="onConnection">Gets each new connection, open and before <paramref name="onOpen"/>. It must not close or keep it.</param>
    /// <param name="onOpen">SQL to run on each new connection.</param>
    [OverloadResolutionPriority(-1)]
    public static DatabaseOptions UseSqlite(this DatabaseOptions options, string connectionString, Action<SqliteConnection> onConnection, string? onOpen = null)
    {
        ArgumentNullException.ThrowIfNull(onConnection);
        return Use(options, connectionString, onOpen, onConnection);
    }

    private static DatabaseOptions Use(DatabaseOptions options, string connectionString, string? onOpen, Action<SqliteConnection>? onConnection)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(connectionString);
        options.CreateProvider = _ => new SqliteProvider(connectionString, onOpen, onConnection);
        options.Rehearse = SqliteProvider.Rehearse;
        return options;
    }
}
