using System.ComponentModel.DataAnnotations;

namespace OrmGen.Tests.Associations;

[Database(typeof(Hub), typeof(Spoke), typeof(Route), typeof(Cell), typeof(Marker), typeof(Border))]
public sealed partial class KeysDb;

public enum Shade
{
    Light,
    Dark,
}

[Converter(typeof(HubIdConverter))]
public readonly record struct HubId(long Value);

public sealed class HubIdConverter : IValueConverter<HubId, long>
{
    public long ToStored(HubId value) => value.Value;

    public HubId FromStored(long stored) => new(stored);
}

/// <summary>Is referred to by a unique column of each type.</summary>
[Model]
public partial class Hub
{
    public HubId Id { get; set; }
    [Unique] public required string Code { get; set; }
    [Unique] public Guid Token { get; set; }
    [Unique, StoredAs(StorageFormat.GuidBlob)] public Guid Packed { get; set; }
    [Unique] public decimal Amount { get; set; }
    [Unique] public DateTime Opened { get; set; }
    [Unique] public required byte[] Hash { get; set; }
    [Unique, ByName] public Shade Shade { get; set; }
    [Unique] public int? Number { get; set; }
    [HasMany(nameof(Spoke.HubId))] public List<Spoke>? ById { get; set; }
    [HasMany(nameof(Spoke.HubCode))] public IReadOnlyList<Spoke>? ByCode { get; set; }
    [HasMany(SourceKey = [nameof(Token)])] public ICollection<Spoke>? ByToken { get; set; }
    [HasMany(SourceKey = [nameof(Packed)])] public List<Spoke>? ByPacked { get; set; }
    [HasMany(SourceKey = [nameof(Amount)])] public List<Spoke>? ByAmount { get; set; }
    [HasMany(SourceKey = [nameof(Opened)])] public List<Spoke>? ByOpened { get; set; }
    [HasMany(SourceKey = [nameof(Hash)])] public List<Spoke>? ByHash { get; set; }
    [HasMany(SourceKey = [nameof(Shade)])] public List<Spoke>? ByShade { get; set; }
    [HasMany(SourceKey = [nameof(Number)])] public List<Spoke>? ByNumber { get; set; }
    [BelongsToMany(typeof(Route), SourceKey = [nameof(Code)], TargetKey = [nameof(Spoke.Name)])] public List<Spoke>? Routed { get; set; }
}

[Model]
public partial class Spoke
{
    public Guid Id { get; set; }
    [Unique] public required string Name { get; set; }
    public HubId? HubId { get; set; }
    public string? HubCode { get; set; }
    public Guid? HubToken { get; set; }
    [StoredAs(StorageFormat.GuidBlob)] public Guid? HubPacked { get; set; }
    public decimal? HubAmount { get; set; }
    public DateTime? HubOpened { get; set; }
    public byte[]? HubHash { get; set; }
    [ByName] public Shade? HubShade { get; set; }
    public int? HubNumber { get; set; }
    [BelongsTo] public Hub? Hub { get; set; }
    [BelongsTo(nameof(HubCode), TargetKey = [nameof(Hub.Code)])] public Hub? Coded { get; set; }
}

[Model]
public partial class Route
{
    [Key] public string HubCode { get; set; } = "";
    [Key] public string SpokeName { get; set; } = "";
}

[Model]
public partial record Cell(string Name, [property: Key] string Row, [property: Key] int Column)
{
    [HasMany] public List<Marker>? Markers { get; init; }

    [BelongsToMany(typeof(Border), ForeignKey = [nameof(Border.FromRow), nameof(Border.FromColumn)], OtherKey = [nameof(Border.ToRow), nameof(Border.ToColumn)])]
    public List<Cell>? Neighbours { get; init; }
}

[Model]
public partial class Marker
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public string? CellRow { get; set; }
    public int? CellColumn { get; set; }
    [BelongsTo] public Cell? Cell { get; set; }
}

[Model]
public partial class Border
{
    [Key] public string FromRow { get; set; } = "";
    [Key] public int FromColumn { get; set; }
    [Key] public string ToRow { get; set; } = "";
    [Key] public int ToColumn { get; set; }
}
