using System.Transactions;
using Npgsql;
using OrmGen.FaultWriter;
using OrmGen.Tests.Faults;
using OrmGen.Tests.Migrations;

namespace OrmGen.Tests.PostgresServers;

public sealed class DriverSettingTests : OrchardTest
{
    [PostgresFact]
    public async Task Multiplexed_callers_keep_their_own_transactions_and_results()
    {
        var db = Open("Multiplexing=true;Maximum Pool Size=4");

        await Task.WhenAll(Enumerable.Range(0, 20).Select(i => Task.Run(async () =>
        {
            var name = $"tree {i}";
            await db.PlantAsync(name);
            await using (await db.BeginTransactionAsync())
            {
                await db.PlantAsync("undone");
            }

            Assert.Equal(name, (await db.Trees.Where(t => t.Name == name).StreamAsync().SingleAsync()).Name);
            Assert.Single(await db.Trees.Where(t => t.Name == name).Include(t => t.Apples).FindAllAsync());
        })));
        await db.PlantManyAsync(200);

        Assert.Equal(220, (await NamesAsync()).Count);
    }

    [PostgresFact]
    public async Task What_needs_a_connection_to_itself_refuses_Multiplexing_by_name()
    {
        var db = Open("Multiplexing=true");
        using var hook = db.AddHook(On.AfterConnect, context => (Task)context.Database.ExecuteAsync($"set timezone = 'Asia/Tokyo'"));
        await using var notes = new NotesDb(o => o.UsePostgres($"{Store.ConnectionString};Multiplexing=true"));

        Assert.Contains("Multiplexing", (await Assert.ThrowsAsync<NotSupportedException>(() => db.PlantAsync("a"))).Message);
        Assert.Contains("Multiplexing", (await Assert.ThrowsAnyAsync<Exception>(() => notes.Schema.MigrateAsync())).Message);

        Assert.Empty(await NamesAsync());
        Assert.Equal([MigrationState.Applied, MigrationState.Applied, MigrationState.Pending], (await notes.Schema.ListMigrationsAsync()).Select(m => m.State));
    }

    [PostgresTheory]
    [InlineData("any", true)]
    [InlineData("primary", true)]
    [InlineData("read-write", true)]
    [InlineData("prefer-primary", true)]
    [InlineData("prefer-standby", true)]
    [InlineData("standby", false)]
    [InlineData("read-only", false)]
    public async Task Target_Session_Attributes_decide_whether_a_primary_is_used(string target, bool isUsed)
    {
        var host = new NpgsqlConnectionStringBuilder(Store.ConnectionString).Host;
        var db = Open($"Host={host},{host};Target Session Attributes={target}");
        Func<Task>[] calls =
        [
            () => db.PlantAsync("a"),
            () => db.TransactionAsync(_ => db.PlantAsync("b")),
            () => db.Trees.CountAsync(),
            () => db.Trees.ReadFrom(ReadFrom.Standby).CountAsync(),
        ];

        foreach (var call in calls)
        {
            Assert.Equal(isUsed ? null : typeof(ConnectionException), (await Record.ExceptionAsync(call))?.GetType());
        }

        Assert.Equal(isUsed ? 2 : 0, (await NamesAsync()).Count);
    }

    [PostgresFact]
    public async Task With_Enlist_off_a_TransactionScope_is_left_alone()
    {
        using (new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            await Open("Enlist=false").PlantAsync("kept");
            await Assert.ThrowsAsync<TransactionStateException>(() => Open().PlantAsync("refused"));
        }

        Assert.Equal(["kept"], await NamesAsync());
    }

    [PostgresFact]
    public async Task The_view_of_an_AfterConnect_hook_ends_with_the_hook()
    {
        var db = Open();
        Database? kept = null;
        using var hook = db.AddHook(On.AfterConnect, context => { kept = context.Database; });
        await db.PlantAsync("a");

        await Assert.ThrowsAsync<TransactionStateException>(() => kept!.ExecuteAsync($"delete from trees"));

        Assert.Equal(["a"], await NamesAsync());
    }

    [PostgresFact]
    public async Task The_legacy_timestamp_switch_moves_no_time()
    {
        const string At = "2031-07-04T22:15:00.0000000";
        await Store.SyncAsync<TimetableDb>();

        using var process = new WriterProcess("legacy-times", Store);

        foreach (var line in new[] { $"{At}Z {At}Z {At}Z {At}Z", $"{At}+00:00 {At}", "200", $"{At}Z", "0001-01-01T00:00:00.0000000Z" })
        {
            Assert.Equal(line, await process.ReadLineAsync());
        }

        Assert.Equal([199L], await Store.ColumnAsync($"select count(*) from sailings where leaves = '{At}Z' and stamped = leaves and posted = '{At}'"));
    }
}
