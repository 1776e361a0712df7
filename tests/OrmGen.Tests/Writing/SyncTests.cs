using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.Writing;

[Database(typeof(Item), typeof(Ticket))]
public sealed partial class GrownDb;

[Model]
public partial record Ticket
{
    public int Id { get; set; }
    [Default("it's")] public string? Text { get; set; }
    [Default("-1.5")] public decimal Price { get; set; }
    [Default(DayOfWeek.Friday), ByName] public DayOfWeek Day { get; set; }
    [Default(Sql = "6 * 7"), DatabaseGenerated(DatabaseGeneratedOption.Computed)] public int Answer { get; set; }
    [Default(DatabaseDefault.NewGuid), DatabaseGenerated(DatabaseGeneratedOption.Identity)] public Guid Code { get; set; }
    [Default(DatabaseDefault.Now), DatabaseGenerated(DatabaseGeneratedOption.Identity)] public DateTime Issued { get; set; }
}

public sealed class SyncTests : DatabaseTest
{
    [EngineTheory]
    public async Task Sync_adds_what_is_missing_and_keeps_the_rows(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await (await store.SyncAsync<WritingDb>()).Items.CreateAsync(new() { Name = "a" });
        await store.ExecuteAsync("""drop index "Items_Name_key" """);

        var db = await store.SyncAsync<GrownDb>();
        await db.Schema.SyncAsync();

        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Items.CreateAsync(new() { Name = "a" }));
        Assert.Equal(0, await db.Tickets.CountAsync());
    }

    [EngineTheory]
    public async Task Several_applications_can_sync_at_once(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var databases = Enumerable.Range(0, 8).Select(_ => store.Open<GrownDb>()).ToList();

        await Task.WhenAll(databases.Select(db => Task.Run(async () =>
        {
            await db.Schema.SyncAsync();
            await db.Tickets.CreateAsync(new());
        })));

        Assert.Equal(8, await databases[0].Tickets.CountAsync());
    }

    [EngineTheory]
    public async Task Defaults_reach_rows_that_others_insert(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var db = await store.SyncAsync<GrownDb>();

        await store.ExecuteAsync("""insert into "Tickets" default values""");

        Assert.Equal([("it's", -1.5m, DayOfWeek.Friday, 42)], await db.Tickets.Where(t => t.Price == -1.5m).Select(t => (t.Text, t.Price, t.Day, t.Answer)).FindAllAsync());
    }

    [EngineTheory]
    public async Task Generated_values_are_filled_in_and_can_be_searched_for(Engine engine)
    {
        var db = await CreateAsync<GrownDb>(engine);

        var ticket = await db.Tickets.CreateAsync(new());

        Assert.Equal((42, 4), (ticket.Answer, ticket.Code.Version));
        Assert.InRange(ticket.Issued, DateTime.UtcNow.AddHours(-1), DateTime.UtcNow.AddHours(1));
        Assert.Equal([ticket], await db.Tickets.Where(t => t.Code == ticket.Code && t.Issued == ticket.Issued).FindAllAsync());
    }
}
