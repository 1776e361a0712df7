using System.ComponentModel.DataAnnotations;
using System.Security.Cryptography;
using System.Text;

namespace OrmGen.Tests.RandomWrites;

[Database(typeof(Crate), typeof(Part), typeof(Tool), typeof(CrateTool))]
public sealed partial class DepotDb;

public sealed record Depot(int Id);

public readonly record struct Sku(string Text);

/// <summary>Every model has a boundary, converters, a rounded decimal and a list.</summary>
public abstract class Goods
{
    public abstract int DepotId { get; set; }
    [MaxLength(6)] public string Name { get; set; } = "";
    public string Label { get; set; } = "";
    public byte Stock { get; set; }
    [Precision(6, 2)] public decimal Price { get; set; }
    [Converter(typeof(TickConverter))] public bool InUse { get; set; }
    [Converter(typeof(NonceConverter))] public string Secret { get; set; } = "";
    public List<int> Bins { get; set; } = [];

    [Scope(Default = true)]
    protected static Condition Here(Expr<int> depotId, Depot depot) => depotId == depot.Id;
}

public abstract class KeptGoods : Goods
{
    [Version] public int Version { get; set; }
    [DeletedAt] public DateTime? DeletedAt { get; set; }
}

/// <summary>A generated key, a version and soft delete, with no hooks.</summary>
[Model]
public partial class Crate : KeptGoods
{
    public int Id { get; set; }
    public override int DepotId { get; set; }
    [HasMany(Constraint = false)] public List<Part>? Parts { get; set; }
    [BelongsToMany(typeof(CrateTool), Constraint = false)] public List<Tool>? Tools { get; set; }
}

/// <summary>A composite key with a converter, a version, soft delete and hooks.</summary>
[Model]
public partial class Part : KeptGoods
{
    [Key] public override int DepotId { get; set; }
    [Key, Converter(typeof(SkuConverter))] public Sku Code { get; set; }
    public int? CrateId { get; set; }

    [Hook(On.BeforeSave), Hook(On.BeforeUpsert)] private void Relabel() => Label = Name.ToUpperInvariant();
    [Hook(On.BeforeDelete)] private void Retire() => Label = "gone";
    [Hook(On.BeforeRestore)] private void Return() => Label = "back";
}

/// <summary>A Guid key and hooks, deleted for good.</summary>
[Model]
public partial class Tool : Goods
{
    public Guid Id { get; set; }
    public override int DepotId { get; set; }

    [Hook(On.BeforeSave), Hook(On.BeforeUpsert)] private void Relabel() => Label = Name.ToUpperInvariant();
}

[Model]
public partial class CrateTool
{
    public int Id { get; set; }
    public int CrateId { get; set; }
    public Guid ToolId { get; set; }
    [DeletedAt] public DateTime? DeletedAt { get; set; }
}

public sealed class TickConverter : IValueConverter<bool, string>
{
    public string ToStored(bool value) => value ? "x" : "-";

    public bool FromStored(string stored) => stored == "x";
}

public sealed class SkuConverter : IValueConverter<Sku, string>
{
    public string ToStored(Sku value) => $"sku:{value.Text}";

    public Sku FromStored(string stored) => new(stored[4..]);
}

/// <summary>Gives other bytes at each call, as encryption does.</summary>
public sealed class NonceConverter : IValueConverter<string, byte[]>
{
    public byte[] ToStored(string value) => [.. Encoding.UTF8.GetBytes(value), .. RandomNumberGenerator.GetBytes(8)];

    public string FromStored(byte[] stored) => Encoding.UTF8.GetString(stored[..^8]);
}
