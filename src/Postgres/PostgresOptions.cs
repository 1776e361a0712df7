using Npgsql;
using OrmGen.Postgres;

namespace OrmGen;

/// <summary>Chooses PostgreSQL as a database's engine.</summary>
public static class PostgresOptions
{
    /// <summary>Uses a PostgreSQL database, through a connection pool that is closed with the database object.</summary>
    /// <param name="options">The options being set up.</param>
    /// <param name="connectionString">An Npgsql connection string. With several hosts, OrmGen finds the primary and the standbys among them.</param>
    public static DatabaseOptions UsePostgres(this DatabaseOptions options, string connectionString)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(connectionString);

        options.CreateProvider = chosen => new PostgresProvider(
            CreateDataSource(connectionString, chosen), chosen, createUnpooled: () => CreateDataSource(connectionString, chosen, isUnpooled: true));
        return options;
    }

    /// <summary>Uses a PostgreSQL database through a data source that the application owns and disposes.</summary>
    /// <param name="options">The options being set up.</param>
    /// <param name="dataSource">The data source. One from the slim builder needs arrays and ranges enabled.</param>
    public static DatabaseOptions UsePostgres(this DatabaseOptions options, NpgsqlDataSource dataSource)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(dataSource);
        options.CreateProvider = chosen => new PostgresProvider(dataSource, chosen, createUnpooled: null);
        return options;
    }

    private static NpgsqlDataSource CreateDataSource(string connectionString, DatabaseOptions options, bool isUnpooled = false)
    {
        // The slim builder keeps Native AOT small, but without transport security it would ignore SSL Mode=Prefer.
        var builder = new NpgsqlSlimDataSourceBuilder(connectionString).EnableArrays().EnableRanges().EnableTransportSecurity().EnableIntegratedSecurity();
        var settings = builder.ConnectionStringBuilder;
        if (options.CommandTimeout is { } timeout)
        {
            // The runtime keeps the time. The driver's own limit remains behind it, for a commit and for a server that has gone silent.
            settings.CommandTimeout = timeout <= TimeSpan.Zero ? 0 : Math.Max(settings.CommandTimeout, (int)Math.Min(timeout.TotalSeconds + 5, int.MaxValue / 1000));
        }

        if (isUnpooled)
        {
            (settings.Pooling, settings.Multiplexing) = (false, false);
        }

        return builder.Build();
    }
}
