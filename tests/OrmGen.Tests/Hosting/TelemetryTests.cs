using System.Collections.Concurrent;
using System.Diagnostics;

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
        List<string> lines = [];
        await using var db = new DeskDb(options =>
        {
            store.Configure(options);
            (options.LoggerFactory, options.LogParameterValues) = (new RecordingLog(lines.Add), showsValues);
        });

        await db.Tickets.CreateAsync(new() { Code = "private" });
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Tickets.CreateAsync(new() { Code = "private" }));

        Assert.Collection(lines, line => Assert.StartsWith("Ran in", line), line => Assert.StartsWith("Failed with UniqueConstraintException", line));
        Assert.All(lines, line => Assert.Equal((true, showsValues), (line.Contains("INSERT INTO \"Tickets\""), line.Contains("private"))));
    }

    [EngineTheory]
    public async Task Statements_are_traced_and_timed_by_the_conventions_of_OpenTelemetry(Engine engine)
    {
        var db = await CreateAsync<DeskDb>(engine);
        using var request = new Activity("request").Start();
        ConcurrentQueue<Activity> spans = [];
        ConcurrentQueue<Dictionary<string, object?>> timings = [];
        using var listeners = new Listeners(request, spans.Enqueue, timings.Enqueue);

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

    [EngineTheory]
    public async Task A_failure_to_connect_is_logged_traced_and_timed(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        List<string> lines = [];
        await using var db = new DeskDb(options =>
        {
            _ = engine == Engine.Sqlite
                ? options.UseSqlite($"{store.ConnectionString};Mode=ReadWrite")
                : options.UsePostgres($"{store.ConnectionString};Database=never_created");
            options.LoggerFactory = new RecordingLog(lines.Add);
        });
        using var request = new Activity("request").Start();
        ConcurrentQueue<Activity> spans = [];
        ConcurrentQueue<Dictionary<string, object?>> timings = [];
        using var listeners = new Listeners(request, spans.Enqueue, timings.Enqueue);

        await Assert.ThrowsAsync<ConnectionException>(() => db.Tickets.CreateAsync(new() { Code = "a" }));
        await Assert.ThrowsAsync<ConnectionException>(() => db.TransactionAsync(_ => Task.CompletedTask));

        Assert.Equal([("CONNECT", ActivityStatusCode.Error), ("CONNECT", ActivityStatusCode.Error)], spans.Select(span => (span.DisplayName, span.Status)));
        Assert.Equal(spans.Select(span => span.GetTagItem("error.type")), timings.Select(tags => tags["error.type"]));
        Assert.Equal(2, lines.Count(line => line.StartsWith("Failed with ConnectionException", StringComparison.Ordinal)));
    }

    [EngineTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_logger_or_listener_that_throws_changes_no_outcome(Engine engine, bool failsWhenAsked)
    {
        var store = await CreateStoreAsync(engine);
        var plain = await store.SyncAsync<DeskDb>();
        await using var db = new DeskDb(options =>
        {
            store.Configure(options);
            options.LoggerFactory = new RecordingLog(_ => throw new IOException(), () => failsWhenAsked ? throw new IOException() : true);
        });
        await db.Tickets.CreateAsync(new() { Code = "a" });
        using var request = new Activity("request").Start();
        using var listeners = new Listeners(request, _ => throw new IOException(), _ => throw new IOException());

        await db.TransactionAsync(_ => db.Tickets.CreateAsync(new() { Code = "b" }));
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Tickets.BulkCreateAsync([new() { Code = "c" }, new() { Code = "a" }]));

        Assert.Equal(["a", "b"], await plain.Tickets.OrderBy(t => t.Code).Select(t => t.Code).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_logged_value_stays_on_one_line(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        List<string> lines = [];
        await using var db = new DeskDb(options =>
        {
            store.Configure(options);
            (options.LoggerFactory, options.LogParameterValues) = (new RecordingLog(lines.Add), true);
        });
        var text = "a\r\nb\u2028c\u001b\\n";

        Assert.Equal([text], await db.QueryAsync<string>($"select {text}"));

        Assert.Contains(@"'a\r\nb\u2028c\u001b\\n'", Assert.Single(lines));
    }
}
