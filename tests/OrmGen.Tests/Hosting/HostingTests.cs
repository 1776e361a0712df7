using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace OrmGen.Tests.Hosting;

public class HostingTests : DatabaseTest
{
    private const string Endless = "with recursive n(i) as (select 1 union all select 1 from n) select count(*) from n";

    [EngineTheory]
    public async Task Each_request_has_its_own_scope_values_and_services_on_one_database(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var services = new ServiceCollection().AddScoped<StrongBox<Customer>>(_ => new()).AddDatabase<DeskDb>(options =>
            store.Configure(options.AddScopeValue(request => request.GetRequiredService<StrongBox<Customer>>().Value)));
        var provider = services.BuildServiceProvider(validateScopes: true);
        var shared = provider.GetRequiredService<DeskDb>();
        await shared.Schema.SyncAsync();
        shared.Invoices.AddHook(On.BeforeValidate, (invoice, context) => invoice.CustomerId = context.Services!.GetRequiredService<StrongBox<Customer>>().Value!.Id);

        foreach (var (customer, expected) in ((int, long)[])[(1, 1), (2, 1), (1, 2)])
        {
            await using var request = provider.CreateAsyncScope();
            var db = request.ServiceProvider.GetRequiredService<DeskDb>();
            await Assert.ThrowsAsync<ScopeException>(() => db.Invoices.CountAsync());
            request.ServiceProvider.GetRequiredService<StrongBox<Customer>>().Value = new(customer);
            await db.Invoices.CreateAsync(new());
            Assert.Equal(expected, await db.Invoices.CountAsync());
        }

        await provider.DisposeAsync();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => shared.PingAsync());
    }

    [EngineTheory]
    public async Task The_health_check_says_whether_the_database_answers(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var notADatabase = Path.GetTempFileName();
        await File.WriteAllTextAsync(notADatabase, new string('x', 4096));

        var broken = await HealthAsync(options => _ = engine == Engine.Sqlite ? options.UseSqlite($"Data Source={notADatabase}") : options.UsePostgres($"{store.ConnectionString};Database=no_such_database"));
        File.Delete(notADatabase);

        Assert.Equal(HealthStatus.Healthy, await HealthAsync(store.Configure));
        Assert.Equal(HealthStatus.Unhealthy, broken);
    }

    [EngineTheory]
    public async Task A_statement_that_outlasts_the_command_timeout_is_stopped(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await using var db = new DeskDb(options =>
        {
            store.Configure(options);
            options.CommandTimeout = TimeSpan.FromSeconds(1);
        });
        using var cancelled = new CancellationTokenSource();
        await cancelled.CancelAsync();

        await Assert.ThrowsAsync<CommandTimeoutException>(() => db.QueryAsync<long>(Sql.Unsafe(Endless)));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => db.QueryAsync<long>(Sql.Unsafe(Endless), cancelled.Token));
        await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(_ => Assert.ThrowsAsync<CommandTimeoutException>(() => db.QueryAsync<long>(Sql.Unsafe(Endless)))));
    }

    private static async Task<HealthStatus> HealthAsync(Action<DatabaseOptions> configure)
    {
        var services = new ServiceCollection().AddLogging().AddDatabase<DeskDb>(configure);
        services.AddHealthChecks().AddCheck<DatabaseHealthCheck<DeskDb>>("db");
        await using var provider = services.BuildServiceProvider();
        return (await provider.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Status;
    }
}
