namespace OrmGen.Tests.Support;

/// <summary>The server in ORMGEN_TEST_POSTGRES, or else a throwaway one that lives as long as this process.</summary>
/// <remarks>This file depends on no test framework, so that other projects can link it.</remarks>
internal static class PostgresServer
{
    public const string Missing = "No PostgreSQL was found. Install it, or set ORMGEN_TEST_POSTGRES to a connection string.";

    private static readonly string? Given = Environment.GetEnvironmentVariable("ORMGEN_TEST_POSTGRES") is { Length: > 0 } text ? text : null;
    private static readonly Lazy<string> Started = new(() => PostgresInstance.Create().Start().ConnectionString);

    public static bool IsAvailable => Given is not null || PostgresTools.Binaries is not null;

    /// <summary>Starts the server on first use.</summary>
    public static string ConnectionString => Given ?? Started.Value;
}
