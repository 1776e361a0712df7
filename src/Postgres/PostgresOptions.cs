using Npgsql;
using OrmGen.Postgres;

namespace OrmGen;

/// <summary>Chooses PostgreSQL as a database's engine.</summary>
public static class PostgresOptions
{
    /// <summary>Uses a PostgreSQL database, through a connection pool that is closed with the database object.</summary>
    /// <param name="options">The options being set up.</param>
    /// <param name="connectionString">An Npgsql connection string.</param>
    public static DatabaseOptions UsePostgres(this DatabaseOptions options, string connectionString)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(connectionString);

        // The slim builder keeps Native AOT small, but without transport security it would ignore SSL Mode=Prefer.
        options.CreateProvider = _ => new PostgresProvider(
            new NpgsqlSlimDataSourceBuilder(connectionString).EnableArrays().EnableRanges().EnableTransportSecurity().EnableIntegratedSecurity().Build(), ownsDataSource: true);
        return options;
    }

    /// <summary>Uses a PostgreSQL database through a data source that the application owns and disposes.</summary>
    /// <param name="options">The options being set up.</param>
    /// <param name="dataSource">The data source. One from the slim builder needs arrays and ranges enabled.</param>
    public static DatabaseOptions UsePostgres(this DatabaseOptions options, NpgsqlDataSource dataSource)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(dataSource);
        options.CreateProvider = _ => new PostgresProvider(dataSource, ownsDataSource: false);
        return options;
    }
}
