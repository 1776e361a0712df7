using Npgsql;

namespace OrmGen.Tests.Differential;

/// <summary>The base of a test that sets one engine's answers against the other's.</summary>
public abstract class BothEngines : DatabaseTest
{
    /// <summary>PostgreSQL gets the collation that SQLite has, and a time zone that would show wherever an answer depended on it.</summary>
    protected async Task<(DifferentialDb Sqlite, DifferentialDb Postgres)> CreateBothAsync()
    {
        var store = await CreateStoreAsync(Engine.Postgres, wholeDatabase: true);
        var name = new NpgsqlConnectionStringBuilder(store.ConnectionString).Database;
        await using var server = NpgsqlDataSource.Create(PostgresServer.ConnectionString);
        foreach (var sql in new[]
        {
            $"drop database {name}",
            $"create database {name} template template0 lc_collate 'C'",
            $"alter database {name} set timezone = 'Asia/Kathmandu'",
            $"alter database {name} set jit = off",
        })
        {
            await using var command = server.CreateCommand(sql);
            await command.ExecuteNonQueryAsync();
        }

        return (await CreateAsync<DifferentialDb>(Engine.Sqlite), await store.SyncAsync<DifferentialDb>());
    }
}
