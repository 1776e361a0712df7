using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace OrmGen.Internal;

/// <summary>Logs, traces and times statements, and stops those that run too long. With none of that asked for, no session goes through it.</summary>
internal sealed class Observer(DatabaseOptions options, Provider provider)
{
    private const string Name = "OrmGen";

    /// <summary>A timer cannot be set for much longer, and a timeout that long means none.</summary>
    private const int MostDays = 49;

    private static readonly Command Connect = new(new("CONNECT"));
    private static readonly ActivitySource Traces = new(Name);
    private static readonly Histogram<double> Durations = new Meter(Name).CreateHistogram<double>(
        "db.client.operation.duration", "s", "Duration of database client operations.", null, new() { HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 10] });

    private readonly ILogger? _logger = options.LoggerFactory?.CreateLogger(Name);
    private readonly bool _logsValues = options.LogParameterValues;
    private readonly TimeSpan? _timeout = options.CommandTimeout is { Ticks: > 0, Days: < MostDays } timeout ? timeout : null;

    public static bool HasListeners => Traces.HasListeners() || Durations.Enabled;

    public bool IsActive => _timeout is not null || HasListeners || IsLogging;

    private bool IsLogging
    {
        get
        {
            try
            {
                return _logger?.IsEnabled(LogLevel.Debug) == true;
            }
            catch (Exception)
            {
                // A broken logger must not fail the call.
                return false;
            }
        }
    }

    /// <summary>Takes a connection and wraps it. Only a failure is reported, since most connections just come from the pool.</summary>
    public async ValueTask<Session> OpenAsync(Func<ValueTask<Session>> open)
    {
        var started = Stopwatch.GetTimestamp();
        try
        {
            return new ObservedSession(await open().ConfigureAwait(false), this);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            ReportFailure(provider.Server, Connect, started, error);
            throw;
        }
    }

    public async ValueTask<T> RunAsync<T>(Session session, Command command, Func<CancellationToken, ValueTask<T>> run, CancellationToken cancellationToken)
    {
        var tags = HasListeners ? Tags(session.Server, command.Statement) : default;
        var activity = Start(tags, command, startTime: default);
        var started = Stopwatch.GetTimestamp();
        Exception? failure = null;
        try
        {
            return await LimitAsync(command.Statement, run, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            failure = error;
            throw;
        }
        finally
        {
            Finish(command, activity, tags, Stopwatch.GetElapsedTime(started), failure);
        }
    }

    /// <summary>Runs more of a statement that has been reported already, and reports it again only if it fails.</summary>
    public async ValueTask<T> ContinueAsync<T>(Session session, Command command, Func<CancellationToken, ValueTask<T>> run, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        try
        {
            return await LimitAsync(command.Statement, run, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            ReportFailure(session.Server, command, started, error);
            throw;
        }
    }

    public void Warn(string text)
    {
        if (_logger is { } logger)
        {
            Quietly(() => StatementLog.LogWarning(logger, text));
        }
    }

    /// <summary>A logger or listener that throws must not make a write that was stored look failed, nor keep a rollback from running.</summary>
    private static void Quietly(Action report)
    {
        try
        {
            report();
        }
        catch (Exception)
        {
            // There is nowhere left to report it.
        }
    }

    private static string OperationOf(Statement statement) => string.Concat(statement.Text.TrimStart().TakeWhile(char.IsAsciiLetter)).ToUpperInvariant();

    private static TagList Tags(ServerInfo server, Statement statement)
    {
        var (operation, table) = (OperationOf(statement), statement.Model?.Table);
        KeyValuePair<string, object?>[] all =
        [
            new("db.query.summary", table is null ? operation : $"{operation} {table}"), new("db.system.name", server.System), new("db.namespace", server.Namespace),
            new("db.operation.name", operation), new("db.collection.name", table), new("server.address", server.Address), new("server.port", server.Port),
        ];
        return new(Array.FindAll(all, tag => tag.Value is not null));
    }

    private static Activity? Start(TagList tags, Command command, DateTimeOffset startTime)
    {
        Activity? activity = null;
        if (tags.Count > 0)
        {
            Quietly(() => activity = Traces.StartActivity((string)tags[0].Value!, ActivityKind.Client, parentContext: default, tags, null, startTime));
        }

        return activity
            ?.SetTag("db.query.text", command == Connect ? null : command.Statement.Text)
            .SetTag("db.operation.batch.size", command is InsertCommand { Count: > 1 } bulk ? bulk.Count : null);
    }

    private async ValueTask<T> LimitAsync<T>(Statement statement, Func<CancellationToken, ValueTask<T>> run, CancellationToken cancellationToken)
    {
        using var limit = _timeout is null || statement.HasNoTimeout ? null : CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit?.CancelAfter(_timeout!.Value);
        try
        {
            return await run(limit?.Token ?? cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException error) when (limit is { IsCancellationRequested: true })
        {
            // A caller may tell its own cancellation by the exception's token.
            throw cancellationToken.IsCancellationRequested
                ? new OperationCanceledException(error.Message, error.InnerException, cancellationToken)
                : CommandTimeoutException.On(statement.Model, error);
        }
    }

    private void ReportFailure(ServerInfo server, Command command, long started, Exception failure)
    {
        var elapsed = Stopwatch.GetElapsedTime(started);
        var tags = HasListeners ? Tags(server, command.Statement) : default;
        Finish(command, Start(tags, command, DateTimeOffset.UtcNow - elapsed), tags, elapsed, failure);
    }

    private void Finish(Command command, Activity? activity, TagList tags, TimeSpan elapsed, Exception? failure)
    {
        if (failure is not null)
        {
            var code = provider.StatusCodeOf(failure.InnerException);
            tags.Add("error.type", code ?? failure.GetType().FullName);
            activity?.SetStatus(ActivityStatusCode.Error, failure.GetType().Name).SetTag("error.type", tags[^1].Value).SetTag("db.response.status_code", code);
            if (code is not null)
            {
                tags.Add("db.response.status_code", code);
            }
        }

        Quietly(() => Durations.Record(elapsed.TotalSeconds, tags));
        Quietly(() => StatementLog.Write(_logger, command, elapsed, failure, _logsValues));
        Quietly(() => activity?.Dispose());
    }
}
