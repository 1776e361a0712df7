using Microsoft.Data.Sqlite;

namespace OrmGen.Tool.Adopting;

/// <summary>An empty SQLite database in memory, which tells whether SQLite takes a statement.</summary>
internal sealed class TrialDatabase : IAsyncDisposable
{
    private readonly SqliteConnection _connection = new("Data Source=:memory:");

    public static async Task<TrialDatabase> OpenAsync(CancellationToken cancellationToken)
    {
        var trial = new TrialDatabase();
        await trial._connection.OpenAsync(cancellationToken);
        return trial;
    }

    /// <summary>Runs the statements, and returns SQLite's complaint if it has one.</summary>
    public async Task<string?> TryAsync(string sql)
    {
        await using var command = _connection.CreateCommand();
#pragma warning disable CA2100 // The text is a schema's own SQL, and the database is a throwaway.
        command.CommandText = sql;
#pragma warning restore CA2100
        try
        {
            await command.ExecuteNonQueryAsync();
            return null;
        }
        catch (SqliteException error)
        {
            return error.Message;
        }
    }

    public ValueTask DisposeAsync() => _connection.DisposeAsync();
}
