using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace OrmGen.Tests.Hosting;

public class TelemetryTests : DatabaseTest
{
    [EngineTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Statements_are_logged_with_their_values_only_when_asked(Engine engine, bool showsValues)
    {
        var store = await CreateStoreAsync(engine);
        await store.SyncAsync<DeskDb>();
        var log = new Log();
        await using var db = new DeskDb(options =>
        {
            store.Configure(options);
            (options.LoggerFactory, options.LogParameterValues) = (log, showsValues);
        });

        await db.Tickets.CreateAsync(new() { Code = "private" });
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Tickets.CreateAsync(new() { Code = "private" }));

        Assert.Collection(log.Lines, line => Assert.StartsWith("Ran in", line), line => Assert.StartsWith("Failed with UniqueConstraintException", line));
        Assert.All(log.Lines, line => Assert.Equal((true, showsValues), (line.Contains("INSERT INTO \"Tickets\""), line.Contains("private"))));
    }

    [EngineTheory]
    public async Task Statements_are_traced_and_timed_by_the_conventions_of_OpenTelemetry(Engine engine)
    {
        var db = await CreateAsync<DeskDb>(engine);
        using var request = new Activity("request").Start();
        ConcurrentQueue<Activity> spans = [];
        ConcurrentQueue<Dictionary<string, object?>> timings = [];
        using var traces = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "OrmGen",
            Sample = (ref creation) => creation.Parent.TraceId == request.TraceId ? ActivitySamplingResult.AllData : ActivitySamplingResult.None,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(traces);
        using var metrics = new MeterListener();
        metrics.InstrumentPublished = (instrument, listener) => (instrument is { Meter.Name: "OrmGen", Name: "db.client.operation.duration", Unit: "s" } ? listener : null)?.EnableMeasurementEvents(instrument);
        metrics.SetMeasurementEventCallback<double>((_, _, tags, _) => (Activity.Current?.TraceId == request.TraceId ? timings : []).Enqueue(new(tags.ToArray())));
        metrics.Start();

        await db.TransactionAsync(_ => db.Tickets.BulkCreateAsync([new() { Code = "private" }, new() { Code = "b" }]));
        await db.Tickets.StreamAsync().ToListAsync();
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Tickets.CreateAsync(new() { Code = "private" }));

        string[] names = ["SAVEPOINT", "INSERT Tickets", "RELEASE", "COMMIT", "SELECT Tickets", "INSERT Tickets"];
        Assert.Equal(names, spans.Select(span => span.DisplayName));
        Assert.Equal(names, timings.Select(tags => tags["db.query.summary"]));
        var (failed, code) = (spans.Last(), engine == Engine.Sqlite ? "2067" : "23505");
        Assert.Equal((ActivityKind.Client, ActivityStatusCode.Error, request.SpanId), (failed.Kind, failed.Status, failed.ParentSpanId));
        Assert.Equal(
            [engine == Engine.Sqlite ? "sqlite" : "postgresql", "INSERT", "Tickets", code, code],
            ((string[])["db.system.name", "db.operation.name", "db.collection.name", "db.response.status_code", "error.type"]).Select(failed.GetTagItem));
        Assert.Equal(code, timings.Last()["error.type"]);
        Assert.Equal(2, spans.ElementAt(1).GetTagItem("db.operation.batch.size"));
        Assert.StartsWith("INSERT INTO", (string?)failed.GetTagItem("db.query.text"));
        Assert.DoesNotContain(spans.SelectMany(span => span.TagObjects), tag => $"{tag.Value}".Contains("private"));
    }

    private sealed class Log : ILoggerFactory, ILogger
    {
        public List<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        void ILogger.Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) => Lines.Add(formatter(state, exception) + exception);

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() => Lines.Clear();
    }
}
