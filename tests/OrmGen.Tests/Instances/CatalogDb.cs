using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;

namespace OrmGen.Tests.Instances;

[Database(typeof(Gadget), typeof(Subscriber), typeof(StockLevel), typeof(Lease))]
public sealed partial class CatalogDb;

[Model(Naming = Naming.SnakeCase)]
public partial class Gadget
{
    public int Id { get; set; }
    [Unique] public required string Code { get; set; }
    public string? Title { get; set; }
    public int Sold { get; set; }
    public long? Likes { get; set; }
    [Precision(10, 2)] public decimal Price { get; set; }
    public List<string> Tags { get; set; } = [];
    public byte[] Picture { get; set; } = [0];
    [Json] public GadgetSheet Sheet { get; set; } = new();
    public JsonNode? Extras { get; set; }
}

public sealed class GadgetSheet
{
    public GadgetBox Box { get; set; } = new();
}

public sealed class GadgetBox
{
    public int Width { get; set; }
}

[Model(Naming = Naming.SnakeCase)]
public partial class Subscriber
{
    public Guid Id { get; set; }
    [Unique] public required string Email { get; set; }
    [Unique] public required string Handle { get; set; }
}

[Model(Naming = Naming.SnakeCase)]
public partial class StockLevel
{
    [Key] public int Depot { get; set; }
    [Key] public required string Code { get; set; }
    public int Quantity { get; set; }
}

[Model(Naming = Naming.SnakeCase)]
[Unique(nameof(Building), nameof(Room), Where = "ended is null")]
public partial class Lease
{
    public int Id { get; set; }
    public int Building { get; set; }
    public int Room { get; set; }
    public required string Holder { get; set; }
    public DateOnly? Ended { get; set; }
}
