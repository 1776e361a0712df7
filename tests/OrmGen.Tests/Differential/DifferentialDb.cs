using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using System.Text.Json.Nodes;

namespace OrmGen.Tests.Differential;

[Database(typeof(Sample), typeof(Remark), typeof(Label), typeof(SampleLabel))]
public sealed partial class DifferentialDb;

public enum Level
{
    Low = -1,
    Middle = 0,
    High = 7,
}

/// <summary>The names sort in another order than the values.</summary>
[ByName]
public enum Season
{
    Spring,
    Summer,
    Autumn,
    Winter,
}

/// <summary>A column of every type, and of every stored format that loses nothing.</summary>
[Model]
public partial class Sample
{
    public int Id { get; set; }
    public int? ParentId { get; set; }
    public bool? Flag { get; set; }
    [Converter(typeof(Converters.Tick))] public bool? Ticked { get; set; }
    [Converter(typeof(Converters.Opposite))] public bool? Flipped { get; set; }
    public byte? Tiny { get; set; }
    public short? Small { get; set; }
    public int? Number { get; set; }
    public uint? Natural { get; set; }
    public long? Large { get; set; }
    public ulong? Huge { get; set; }
    public float? Rough { get; set; }
    public double? Real { get; set; }
    public decimal? Exact { get; set; }
    [Precision(12, 2), Index] public decimal? Money { get; set; }
    public string? Text { get; set; }
    [MaxLength(50), Index] public string? Name { get; set; }
    public char? Letter { get; set; }
    public byte[]? Bytes { get; set; }
    public Guid? Token { get; set; }
    [StoredAs(StorageFormat.GuidBlob)] public Guid? BlobToken { get; set; }
    [StoredAs(StorageFormat.GuidLowerCase)] public Guid? LowerToken { get; set; }
    public DateTime? Instant { get; set; }
    [StoredAs(StorageFormat.DateTimeMixed)] public DateTime? MixedInstant { get; set; }
    [Column(TypeName = "timestamp")] public DateTime? WallClock { get; set; }
    public DateTimeOffset? Moment { get; set; }
    public DateOnly? Date { get; set; }
    public TimeOnly? Time { get; set; }
    public TimeSpan? Span { get; set; }
    [StoredAs(StorageFormat.TimeSpanText)] public TimeSpan? TextSpan { get; set; }
    public Level? Level { get; set; }
    public Season? Season { get; set; }
    public System.Net.IPAddress? Address { get; set; }

    public int?[]? Numbers { get; set; }
    public string?[]? Texts { get; set; }
    public bool?[]? Flags { get; set; }
    public float?[]? Roughs { get; set; }
    public double?[]? Reals { get; set; }
    public Season?[]? Seasons { get; set; }
    public DateOnly?[]? Dates { get; set; }
    public List<decimal?>? Exacts { get; set; }
    public List<Guid?>? Tokens { get; set; }
    public List<DateTimeOffset?>? Moments { get; set; }
    public List<TimeSpan?>? Spans { get; set; }

    public Range<int>? NumberRange { get; set; }
    public Range<long>? LargeRange { get; set; }
    public Range<decimal>? ExactRange { get; set; }
    public Range<DateOnly>? DateRange { get; set; }
    public Range<DateTime>? InstantRange { get; set; }
    public Range<DateTimeOffset>? MomentRange { get; set; }

    public JsonNode? Document { get; set; }
    [Json] public Profile? Profile { get; set; }

    [BelongsTo] public Sample? Parent { get; set; }
    [HasMany(nameof(ParentId))] public List<Sample>? Children { get; set; }
    [HasOne] public Remark? Remark { get; set; }
    [BelongsToMany(typeof(SampleLabel))] public List<Label>? Labels { get; set; }
}

[Model]
public partial class Remark
{
    public int Id { get; set; }
    public int SampleId { get; set; }
    public int? Number { get; set; }
    public string? Text { get; set; }
}

[Model]
public partial class Label
{
    public int Id { get; set; }
    public int? Number { get; set; }
    public decimal? Exact { get; set; }
    public string? Text { get; set; }
    [BelongsToMany(typeof(SampleLabel))] public List<Sample>? Samples { get; set; }
}

[Model]
public partial class SampleLabel
{
    [Key] public int SampleId { get; set; }
    [Key] public int LabelId { get; set; }
}

public sealed class Profile
{
    public bool? Flag { get; set; }
    public short? Small { get; set; }
    public int? Number { get; set; }
    public long? Large { get; set; }
    public float? Rough { get; set; }
    public double? Real { get; set; }
    public decimal? Exact { get; set; }
    public string? Text { get; set; }
    public Guid? Token { get; set; }
    public DateTime? Instant { get; set; }
    public DateTimeOffset? Moment { get; set; }
    public DateOnly? Date { get; set; }
    public Level? Level { get; set; }
    public List<long?>? Items { get; set; }
    public Profile? Next { get; set; }
}
