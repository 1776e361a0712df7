using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using System.Net;
using System.Text.Json.Nodes;

namespace OrmGen.Tests.Formats;

public sealed class AddressTests : DatabaseTest
{
    private static readonly IPAddress[] InOrder = Array.ConvertAll(["9.0.0.1", "10.0.0.2", "10.0.0.10", "::1", "::ffff:1.2.3.4", "2001:db8::9", "2001:db8::10"], IPAddress.Parse);
    private static readonly IPNetwork[] Networks = Array.ConvertAll(["9.0.0.0/8", "10.0.0.0/8", "10.0.0.0/16", "10.0.0.1/32", "::/0", "2001:db8::/32", "2001:db8::/112"], IPNetwork.Parse);

    [EngineTheory]
    public async Task Addresses_are_found_sorted_and_paged_as_numbers(Engine engine)
    {
        var db = await OpenAsync(engine);
        await db.Routers.BulkCreateAsync([.. InOrder.Zip(Networks, (address, network) => new Router { Address = address, Network = network, Peers = [address, null], Routes = [network] }).Reverse()]);

        Assert.Equal(InOrder, await db.Routers.OrderBy(r => r.Address).Select(r => r.Address).FindAllAsync());
        Assert.Equal(Networks.Cast<IPNetwork?>(), await db.Routers.OrderBy(r => r.Network).Select(r => r.Network).Distinct().FindAllAsync());
        Assert.Equal(InOrder, (await db.Routers.OrderBy(r => r.Peers).FindAllAsync()).Select(r => r.Peers[0]));
        Assert.Equal(Networks[2], (await db.Routers.FindByIdAsync(InOrder[2]))!.Routes!.Single());
        Assert.Equal(3, await db.Routers.Where(r => r.Address.Between(InOrder[1], InOrder[3])).CountAsync());
        Assert.Equal(1, await db.Routers.Where(r => r.Address.In(InOrder[3..]) && r.Network == Networks[4] && r.Peers.Contains(InOrder[4]) && r.Peers.Contains(r.Address)).CountAsync());
        Assert.Equal("9.0.0.1", await db.Routers.Where(r => r.Address < InOrder[1]).Select(r => r.Address.Cast<string>()).FindOneAsync());
        var first = await db.Routers.OrderBy(r => r.Network).ThenBy(r => r.Peers).PageAsync(2);
        Assert.Equal(InOrder[2..], (await db.Routers.OrderBy(r => r.Network).ThenBy(r => r.Peers).PageAsync(9, first.Next)).Items.Select(r => r.Address));
        Assert.Empty(await db.Schema.CompareAsync());
    }

    [EngineTheory]
    public async Task Addresses_serve_as_keys_and_in_raw_SQL_and_client_filters(Engine engine)
    {
        var db = await OpenAsync(engine);
        await db.Routers.CreateAsync(new() { Address = InOrder[5], Ports = [new() { Former = InOrder[0] }] });
        await db.Routers.UpsertAsync(new() { Address = InOrder[5], Network = Networks[1] });
        await db.Ports.BulkCreateAsync([.. Enumerable.Range(0, 24).Select(_ => new Port { RouterAddress = InOrder[5] })]);
        await db.Ports.Where(p => p.Id == 2).Set(p => p.Former, p => p.RouterAddress).UpdateAsync();

        Assert.Equal(25, (await db.Routers.Include(r => r.Ports).FindOneAsync())!.Ports!.Count);
        Assert.Equal([InOrder[0], InOrder[5]], await db.Ports.Where(p => p.Former != null).OrderBy(p => p.Former).Select(p => p.Former).FindAllAsync());
        Assert.Equal(["9.0.0.1"], await db.QueryAsync<string>($"""select "Former" from "Ports" where "Id" = 1"""));
        Assert.Equal(Networks[1], (await db.QueryAsync<Router>($"""select * from "Routers" where "Address" in {InOrder} and "Network" = {Networks[1]}""")).Single().Network);
        Assert.Equal([InOrder[5]], await db.QueryAsync<IPAddress>($"""select "Address" from "Routers" where "Address" = {InOrder[5]}"""));
        Assert.Equal(1, await db.Routers.WhereJson("""{"address":"2001:DB8:0::9","network":{"$gt":"9.0.0.0/8"}}""", r => [r.Address, r.Network]).CountAsync());
        Assert.Throws<FilterException>(() => db.Routers.WhereJson("""{"address":"10.1"}""", r => [r.Address]));
        Assert.Throws<FilterException>(() => db.Routers.WhereJson("""{"network":"10.0.0.1/8"}""", r => [r.Network]));
    }

    [EngineTheory]
    public async Task A_mask_or_a_scope_is_never_dropped(Engine engine)
    {
        var db = await OpenAsync(engine);
        await db.ExecuteAsync($"""insert into "Routers" ("Address") values ('10.0.0.1/8')""");

        Assert.Contains("as a string", (await Assert.ThrowsAsync<StoredValueException>(() => db.Routers.FindAllAsync())).Message);
        await Assert.ThrowsAsync<InvalidValueException>(() => db.Routers.CreateAsync(new() { Address = IPAddress.Parse("fe80::1%2") }));
    }

    [EngineTheory]
    public async Task An_hstore_is_a_dictionary(Engine engine)
    {
        var db = await OpenAsync(engine);
        Dictionary<string, string?> labels = new() { ["zone"] = "a \"b\" \\ c,=>", ["none"] = null, ["NULL"] = "NULL", [""] = "" };
        await db.Routers.BulkCreateAsync([new() { Address = InOrder[0], Labels = labels }, new() { Address = InOrder[1], Labels = [] }, new() { Address = InOrder[2] }]);

        Assert.Equal([labels, [], null], await db.Routers.OrderBy(r => r.Address).Select(r => r.Labels).FindAllAsync());
        Assert.Equal(labels, (await db.QueryAsync<Router>($"""select * from "Routers" where "Address" = {InOrder[0]}""")).Single().Labels);
        var router = await db.Routers
            .Where(r => r.Labels == labels && r.Labels["NULL"] == "NULL" && r.Labels.HasKey("none") && r.Labels.Contains(new JsonObject { [""] = "" })).FindOneAsync();
        var edit = db.Routers.Track(router!);
        router!.Labels!["zone"] = "b";
        await edit.SaveAsync();
        await db.Routers.UpsertAsync(new() { Address = InOrder[1], Labels = new() { ["zone"] = "c" } });
        await db.Routers.Where(r => r.Labels == null).Set(r => r.Labels, labels).UpdateAsync();
        Assert.Equal(["b", "c", labels["zone"]], await db.Routers.OrderBy(r => r.Address).Select(r => r.Labels["zone"]).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_migration_keeps_addresses_and_fills_an_hstore(Engine engine)
    {
        var db = (await CreateStoreAsync(engine, wholeDatabase: true)).Open<GatewayDb>();

        await db.Schema.MigrateAsync();

        var gateway = (await db.Gateways.Where(g => g.Address == InOrder[0] && g.Former == "9.0.0.1").FindOneAsync())!;
        Assert.Equal("b\"", gateway.Labels["a"]);
        Assert.Empty(await db.Schema.CompareAsync());
        await Assert.ThrowsAsync<InvalidValueException>(() => db.Gateways.CreateAsync(new() { Address = InOrder[0], Labels = new() { ["a"] = null! } }));
    }

    private async Task<RouterDb> OpenAsync(Engine engine)
    {
        var db = (await CreateStoreAsync(engine, wholeDatabase: true)).Open<RouterDb>();
        if (engine == Engine.Postgres)
        {
            await db.ExecuteAsync($"create extension hstore");
        }

        await db.Schema.SyncAsync();
        return db;
    }
}

[Database(typeof(Router), typeof(Port))]
public sealed partial class RouterDb;

[Model]
public partial class Router
{
    [Key] public required IPAddress Address { get; set; }
    [Default("10.0.0.0/8")] public IPNetwork? Network { get; set; }
    [Default(new[] { "::1" })] public IPAddress?[] Peers { get; set; } = [];
    public List<IPNetwork>? Routes { get; set; }
    [Column(TypeName = "hstore")] public Dictionary<string, string?>? Labels { get; set; }
    [HasMany(nameof(Port.RouterAddress))] public List<Port>? Ports { get; set; }
}

[Model]
public partial class Port
{
    public int Id { get; set; }
    public IPAddress? RouterAddress { get; set; }
    [Column(TypeName = "varchar(45)")] public IPAddress? Former { get; set; }
}

[Database(typeof(Gateway))]
public sealed partial class GatewayDb;

[Model]
public partial class Gateway
{
    public int Id { get; set; }
    public required IPAddress Address { get; set; }
    public string? Former { get; set; }
    [Column(TypeName = "hstore")] public Dictionary<string, string> Labels { get; set; } = [];
}

[Migration(typeof(GatewayDb), "1")]
internal sealed class CreateGateways : Migration
{
    protected override void Up(SchemaBuilder schema)
    {
        var inet = ColumnType.Text.TypeName("inet");
        schema.Sql("create extension hstore", DatabaseEngine.Postgres);
        schema.CreateTable("Gateways", table => table.Column("Id", ColumnType.Int32.Identity()).Column("Address", ColumnType.Text).Column("Former", inet.Nullable()));
        schema.Sql("""insert into "Gateways" ("Address", "Former") values ('9.0.0.1', '9.0.0.1')""");
        schema.ChangeColumn("Gateways", "Address", ColumnType.Text, inet, allowDataLoss: true);
        schema.ChangeColumn("Gateways", "Former", inet.Nullable(), ColumnType.Text.Nullable(), allowDataLoss: true);
        schema.AddColumn("Gateways", "Labels", ColumnType.Json.TypeName("hstore"), fill: """{"a":"b\""}""");
    }
}
