using System.Data.Common;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Takes connections from Npgsql's pool.</summary>
internal sealed class PostgresProvider : Provider
{
    private readonly NpgsqlDataSource _dataSource;
    private readonly DriverSettings _settings;

    /// <summary>Null if the application owns the data source.</summary>
    private readonly Func<NpgsqlDataSource>? _createUnpooled;
    private readonly CloseIfDropped? _ownership;

    /// <summary>Among several hosts, where everything goes but the reads that may be behind, and where those go.</summary>
    private readonly (TargetSessionAttributes Main, TargetSessionAttributes Behind) _roles;
    private DriverSettings _lastBorrowed;

    public PostgresProvider(NpgsqlDataSource dataSource, DatabaseOptions options, Func<NpgsqlDataSource>? createUnpooled)
    {
        (_dataSource, _createUnpooled) = (dataSource, createUnpooled);
        _ownership = createUnpooled is null ? null : new(dataSource);
        _lastBorrowed = _settings = new(dataSource.ConnectionString);
        Timeout = _settings.Keywords.CommandTimeout is > 0 and var seconds ? TimeSpan.FromSeconds(seconds) : System.Threading.Timeout.InfiniteTimeSpan;

        var target = dataSource is NpgsqlMultiHostDataSource ? _settings.Target : null;
        _roles = target switch
        {
            TargetSessionAttributes.Standby or TargetSessionAttributes.ReadOnly => (target.Value, target.Value),
            TargetSessionAttributes.ReadWrite => (target.Value, TargetSessionAttributes.PreferStandby),
            null or TargetSessionAttributes.Primary => (TargetSessionAttributes.Primary, TargetSessionAttributes.PreferStandby),
            _ => (TargetSessionAttributes.PreferPrimary, TargetSessionAttributes.PreferStandby),
        };
        if (target == TargetSessionAttributes.PreferStandby)
        {
            options.ReadFrom = ReadFrom.Standby;
        }
    }

    public override SqlDialect Dialect => PostgresDialect.Instance;

    public NamedTypes Types { get; } = new();

    public override TimeSpan Timeout { get; }

    public override ServerInfo Server => _settings.Server;

    public Diversions Diversions { get; } = new();

    public override bool IgnoresTransactionScope => !_settings.Keywords.Enlist;

    public override string Ping => "SELECT 1";

    public override ValueTask<Session> OpenAsync(bool forWrite, CancellationToken cancellationToken) => OpenAsync(_roles.Main, cancellationToken);

    public override ValueTask<Session> OpenStandbyAsync(CancellationToken cancellationToken) => OpenAsync(_roles.Behind, cancellationToken);

    public override string? StatusCodeOf(Exception? error) => (error as PostgresException)?.SqlState;

    public override bool IsStalePlan(Exception? error) => PostgresErrors.IsStalePlan(error);

    public override Session Borrow(DbConnection connection, DbTransaction? transaction)
    {
        if (connection is not NpgsqlConnection npgsql)
        {
            throw new ArgumentException($"This database uses PostgreSQL, so it needs an NpgsqlConnection, not a {connection.GetType().Name}.", nameof(connection));
        }

        // Parsing is slow, and an application borrows from one or two sources.
        var settings = _lastBorrowed;
        if (settings.Text != npgsql.ConnectionString)
        {
            _lastBorrowed = settings = new(npgsql.ConnectionString);
        }

        return new PostgresSession(this, npgsql, settings, isBorrowed: true, (NpgsqlTransaction?)transaction);
    }

    /// <summary>Has the pool replace its connections, when what was found wrong with one is likely to be wrong with all.</summary>
    public void RenewConnections() => _dataSource.Clear();

    /// <summary>Runs a statement beside the callers' own: outside the pool if possible, since they may hold all of it.</summary>
    public async Task RunAsideAsync(string sql, string parameter, CancellationToken cancellationToken)
    {
        using var unpooled = _createUnpooled?.Invoke();
        var connection = await ConnectAsync(unpooled ?? _dataSource, _roles.Main, cancellationToken).ConfigureAwait(false);
        await using (connection.ConfigureAwait(false))
        {
            using var command = new NpgsqlCommand(sql, connection) { Parameters = { new NpgsqlParameter<string> { TypedValue = parameter } } };
            await command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    public override ValueTask DisposeAsync()
    {
        _ownership?.Dispose();
        return _ownership is null ? default : _dataSource.DisposeAsync();
    }

    public override void Dispose()
    {
        if (_ownership is not null)
        {
            _ownership.Dispose();
            _dataSource.Dispose();
        }
    }

    private static ValueTask<NpgsqlConnection> ConnectAsync(NpgsqlDataSource source, TargetSessionAttributes role, CancellationToken cancellationToken) =>
        source is NpgsqlMultiHostDataSource hosts ? hosts.OpenConnectionAsync(role, cancellationToken) : source.OpenConnectionAsync(cancellationToken);

    private async ValueTask<Session> OpenAsync(TargetSessionAttributes role, CancellationToken cancellationToken)
    {
        for (var isRetry = false; ; isRetry = true)
        {
            try
            {
                var connection = await ConnectAsync(_dataSource, role, cancellationToken).ConfigureAwait(false);
                return new PostgresSession(this, connection, _settings, isBorrowed: false, null);
            }
            catch (NpgsqlException error) when (_dataSource is NpgsqlMultiHostDataSource hosts && !isRetry && !PostgresErrors.IsPoolExhausted(error))
            {
                // Npgsql remembers each host's role for seconds, and would overlook a standby that has just been promoted.
                hosts.ClearDatabaseStates();
            }
            catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException or TimeoutException)
            {
                throw PostgresErrors.NotOpened(error);
            }
        }
    }
}
