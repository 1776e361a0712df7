using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace OrmGen.Tests.Support;

/// <summary>An empty place for one test's tables: a SQLite file, or a PostgreSQL schema or database.</summary>
public sealed class Store : IAsyncDisposable
{
    private readonly Func<Task> _drop;
    private readonly List<Database> _opened = [];

    private Store(Engine engine, string connectionString, Func<Task> drop) => (Engine, ConnectionString, _drop) = (engine, connectionString, drop);

    public Engine Engine { get; }

    public string ConnectionString { get; }

    /// <param name="engine">The engine.</param>
    /// <param name="wholeDatabase">On PostgreSQL, a database instead of the much cheaper schema: for tests that name schemas.</param>
    public static async Task<Store> CreateAsync(Engine engine, bool wholeDatabase = false)
    {
        if (engine == Engine.Sqlite)
        {
            var folder = Directory.CreateTempSubdirectory("ormgen-sqlite-");
            var file = new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder.FullName, "test.db") };
            return new(engine, file.ConnectionString, () => Task.Run(() => folder.Delete(recursive: true)));
        }

        var name = $"ormgen_test_{Guid.NewGuid():N}";
        var settings = new NpgsqlConnectionStringBuilder(PostgresServer.ConnectionString) { [wholeDatabase ? "Database" : "Search Path"] = name };
        await OnServerAsync(wholeDatabase ? $"create database {name}" : $"create schema {name}");
        return new(engine, settings.ConnectionString, () => OnServerAsync(wholeDatabase ? $"drop database {name} with (force)" : $"set lock_timeout = '20s'; drop schema {name} cascade"));
    }

    /// <summary>Points a database object here, as in <c>new ShopDb(store.Configure)</c>.</summary>
    public void Configure(DatabaseOptions options) =>
        _ = Engine == Engine.Sqlite ? options.UseSqlite(ConnectionString, onOpen: "pragma synchronous = off") : options.UsePostgres(ConnectionString);

    /// <summary>A database object that is disposed with the store. No tables are created.</summary>
    public TDatabase Open<TDatabase>()
        where TDatabase : Database
    {
        var db = (TDatabase)Activator.CreateInstance(typeof(TDatabase), (Action<DatabaseOptions>)Configure)!;
        _opened.Add(db);
        return db;
    }

    /// <summary>A database object that is disposed with the store, with its tables created.</summary>
    public async Task<TDatabase> SyncAsync<TDatabase>()
        where TDatabase : Database
    {
        var db = Open<TDatabase>();
        await db.Schema.SyncAsync();
        return db;
    }

    /// <summary>An open connection of the plain driver, which knows nothing of OrmGen.</summary>
    public async Task<DbConnection> ConnectAsync()
    {
        var unpooled = $"{ConnectionString};Pooling=false";
        DbConnection connection = Engine == Engine.Sqlite ? new SqliteConnection(unpooled) : new NpgsqlConnection(unpooled);
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>Runs SQL through the plain driver.</summary>
    public Task ExecuteAsync(string sql) => RowsAsync(sql);

    /// <summary>Reads the first column through the plain driver.</summary>
    public async Task<List<object?>> ColumnAsync(string sql) => [.. (await RowsAsync(sql)).Select(row => row[0])];

    /// <summary>Reads rows through the plain driver, with null for NULL.</summary>
    public async Task<List<object?[]>> RowsAsync(string sql)
    {
        await using var connection = await ConnectAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        await using var reader = await command.ExecuteReaderAsync();
        List<object?[]> rows = [];
        do
        {
            while (await reader.ReadAsync())
            {
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.IsDBNull(i) ? null : reader.GetValue(i))]);
            }
        }
        while (await reader.NextResultAsync());
        return rows;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var db in _opened)
        {
            await db.DisposeAsync();
        }

        await _drop();
    }

    private static async Task OnServerAsync(string sql)
    {
        await using var connection = new NpgsqlConnection(PostgresServer.ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }
}
