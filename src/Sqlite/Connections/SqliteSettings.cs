using Microsoft.Data.Sqlite;

namespace OrmGen.Sqlite;

/// <summary>The keywords of a connection string that OrmGen honours itself, and the rest for the driver.</summary>
internal sealed class SqliteSettings
{
    /// <summary>The most seconds that a timer can wait.</summary>
    private const int LongestTimeout = int.MaxValue / 1000;

    public SqliteSettings(string connectionString, string? onOpen)
    {
        var keywords = new SqliteConnectionStringBuilder(connectionString);
        (OnOpen, Password) = (onOpen, keywords.Password);
        HasFile = NamesFile(keywords);
        KeepsConnections = keywords.Pooling || !HasFile;
        Timeout = keywords.DefaultTimeout is 0 or > LongestTimeout
            ? System.Threading.Timeout.InfiniteTimeSpan
            : TimeSpan.FromSeconds(Math.Max(keywords.DefaultTimeout, 0));

        // The driver's pool would drop our statements and functions each time.
        keywords.Pooling = false;
        keywords.ForeignKeys ??= true;

        // The driver guesses from a library's name whether it encrypts, and leaves the file in the clear if it guesses wrong.
        keywords.Remove("Password");
        ForDriver = keywords.ConnectionString;
    }

    public string ForDriver { get; }

    public string? OnOpen { get; }

    public Action<SqliteConnection>? OnConnection { get; init; }

    public string Password { get; }

    /// <summary>False for a database in memory or in a temporary file, which lives only as long as its one connection.</summary>
    public bool HasFile { get; }

    public bool KeepsConnections { get; }

    public TimeSpan Timeout { get; }

    private static bool NamesFile(SqliteConnectionStringBuilder keywords)
    {
        var (path, vfs, isInMemory) = (keywords.DataSource, keywords.Vfs, keywords.Mode == SqliteOpenMode.Memory);
        if (path.StartsWith("file:", StringComparison.Ordinal))
        {
            var parts = path["file:".Length..].Split('#')[0].Split('?', 2);
            path = Uri.UnescapeDataString(parts[0]);
            foreach (var option in parts.Skip(1).SelectMany(query => query.Split('&')).Select(Uri.UnescapeDataString))
            {
                isInMemory |= option == "mode=memory";
                vfs = option.StartsWith("vfs=", StringComparison.Ordinal) ? option["vfs=".Length..] : vfs;
            }
        }

        return !isInMemory && path is not ("" or ":memory:") && vfs != "memdb";
    }
}
