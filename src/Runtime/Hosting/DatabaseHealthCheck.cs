using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace OrmGen;

/// <summary>Reports whether a database answers. Add it with <c>AddHealthChecks().AddCheck&lt;DatabaseHealthCheck&lt;BlogDb&gt;&gt;("db")</c>.</summary>
/// <typeparam name="TDatabase">The database's class.</typeparam>
/// <param name="database">The database.</param>
public sealed class DatabaseHealthCheck<TDatabase>(TDatabase database) : IHealthCheck
    where TDatabase : Database
{
    /// <inheritdoc/>
    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            await database.PingAsync(cancellationToken).ConfigureAwait(false);
            return HealthCheckResult.Healthy();
        }
        catch (DatabaseException error)
        {
            // The description can end up on a public page, so the details stay in the exception.
            return new(context?.Registration?.FailureStatus ?? HealthStatus.Unhealthy, "The database does not answer.", error);
        }
    }
}
