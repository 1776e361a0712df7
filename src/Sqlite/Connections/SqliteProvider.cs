using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace OrmGen.Sqlite;

/// <summary>Pools connections with their prepared statements, and queues writers, of which SQLite allows one.</summary>
internal sealed class SqliteProvider : Provider, IPausedStreamOwner
{
    private readonly SqliteSettings _settings;
    private readonly Connector _connector;
    private readonly IdleSessions _idle = new();

    /// <summary>A file is known only once SQLite has opened it.</summary>
    private Target? _target;

    public SqliteProvider(string connectionString, string? onOpen, Action<SqliteConnection>? onConnection = null)
    {
        _settings = new(connectionString, onOpen) { OnConnection = onConnection };
        _connector = new(this, _settings);
        _target = _settings.HasFile ? null : new(SqliteFile.InMemory(), new());
    }

    public override ServerInfo Server => new("sqlite", null);

    public override SqlDialect Dialect => SqliteDialect.Instance;

    public override TimeSpan Timeout => _settings.Timeout;

    /// <summary>A database in memory lives in one connection, so every caller queues for it as writers do.</summary>
    public override bool HasManyConnections => _settings.HasFile;

    public override bool CanQueryNow => _settings.HasFile;

    /// <summary>Opening a file reads nothing, so even one that is no database would answer <c>SELECT 1</c>.</summary>
    public override string Ping => "SELECT 1 FROM sqlite_master LIMIT 1";

    public StandingPragmas Standing { get; } = new();

    public PausedStreams? Streams => _target?.File.Streams;

    public override string? StatusCodeOf(Exception? error) => (error as SqliteException)?.SqliteExtendedErrorCode.ToString(System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Runs one statement on a database in memory.</summary>
    public static void Rehearse()
    {
        // The native library comes first, since the rest has to wait for the connection string parser, which the caller is loading.
        new SqliteConnection().Dispose();

        using var scratch = new SqliteProvider("Data Source=:memory:", null);
        var session = scratch.TakeAsync(CancellationToken.None).AsTask().GetAwaiter().GetResult();
        session.TryExecute(new(new("SELECT 1")), CancellationToken.None);
        scratch.Return(session);
    }

    public override bool TryQueryNow(Command command, CancellationToken cancellationToken)
    {
        if (TakeIdle() is not { } session)
        {
            return false;
        }

        try
        {
            return session.TryExecute(command, cancellationToken) is not null;
        }
        finally
        {
            Return(session);
        }
    }

    public override ValueTask<Session> OpenAsync(bool forWrite, CancellationToken cancellationToken) =>
        forWrite || !HasManyConnections ? OpenInTurnAsync(cancellationToken)
        : TakeIdle() is { } session ? new(session)
        : OpenNewAsync(cancellationToken);

    public override Session Borrow(DbConnection connection, DbTransaction? transaction)
    {
        if (connection is not SqliteConnection sqlite)
        {
            throw new ArgumentException($"This database uses SQLite, so it needs a SqliteConnection, not a {connection.GetType().Name}.", nameof(connection));
        }

        SqliteBuild.RequireFit();
        return new SqliteSession(this, sqlite, isBorrowed: true) { Shared = (SqliteTransaction?)transaction };
    }

    public async ValueTask<WriteQueue> TakeWriteTurnAsync(CancellationToken cancellationToken)
    {
        var (file, queue) = _target!;
        await queue.EnterAsync(Timeout, cancellationToken).ConfigureAwait(false);
        try
        {
            if (file.Mark?.IsNoticed() == true)
            {
                await file.Mark.GiveWayAsync(cancellationToken).ConfigureAwait(false);
            }

            return queue;
        }
        catch
        {
            queue.Leave(wasServed: false);
            throw;
        }
    }

    public void Return(SqliteSession session)
    {
        var (turn, wasLockedOut) = (session.WriteTurn, session.WasLockedOut);
        (session.WriteTurn, session.WasLockedOut) = (null, false);
        try
        {
            if (!HasManyConnections || (_settings.KeepsConnections && session.TryReset()))
            {
                _idle.Keep(session);
            }
            else
            {
                session.Close();
            }
        }
        finally
        {
            turn?.Leave(wasServed: !wasLockedOut);
        }
    }

    public override ValueTask DisposeAsync()
    {
        Dispose();
        return default;
    }

    public override void Dispose() => _idle.Close();

    private SqliteSession? TakeIdle()
    {
        while (_idle.Take() is { } session)
        {
            if (session.OpenedWith == Standing.ForConnections)
            {
                return session;
            }

            session.Close();
        }

        return null;
    }

    private async ValueTask<Session> OpenInTurnAsync(CancellationToken cancellationToken)
    {
        if (_target is null)
        {
            Return(await TakeAsync(cancellationToken).ConfigureAwait(false));
        }

        var turn = await TakeWriteTurnAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            var session = await TakeAsync(cancellationToken).ConfigureAwait(false);
            session.WriteTurn = turn;
            return session;
        }
        catch
        {
            turn.Leave(wasServed: false);
            throw;
        }
    }

    private async ValueTask<Session> OpenNewAsync(CancellationToken cancellationToken) => await ConnectAsync(cancellationToken).ConfigureAwait(false);

    private ValueTask<SqliteSession> TakeAsync(CancellationToken cancellationToken) => TakeIdle() is { } session ? new(session) : ConnectAsync(cancellationToken);

    private async ValueTask<SqliteSession> ConnectAsync(CancellationToken cancellationToken)
    {
        var session = await _connector.ConnectAsync(cancellationToken).ConfigureAwait(false);
        if (_target is null)
        {
            // A transaction that cannot write takes no lock, so it must not wait for the file's writers.
            Interlocked.CompareExchange(ref _target, new(session.File, session.IsReadOnlyFile ? new() : session.File.Writers), null);
        }

        return session;
    }

    private sealed record Target(SqliteFile File, WriteQueue Queue);
}
