namespace OrmGen.Tests.Support;

/// <summary>A test that concerns PostgreSQL alone.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() => Skip = SkipReason;

    /// <summary>Under CI nothing is skipped, so a missing server fails the tests that need it.</summary>
    internal static string? SkipReason => PostgresServer.IsAvailable || IsCi ? null : PostgresServer.Missing;

    internal static bool IsCi => string.Equals(Environment.GetEnvironmentVariable("CI"), "true", StringComparison.OrdinalIgnoreCase);
}
