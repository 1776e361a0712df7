using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace OrmGen.Tests.Json;

[Database(typeof(Clip), typeof(Setting), typeof(Ticket))]
public sealed partial class JsonDb;

[Model]
public partial class Clip
{
    public int Id { get; set; }
    [Index(Method = IndexMethod.Gin)] public JsonNode? Data { get; set; }
    public JsonElement? Element { get; set; }
    [Json] public ClipMeta? Reflected { get; set; }
    [Json(typeof(ClipContext))] public ClipMeta? Meta { get; set; }
    [Json] public Size? Thumbnail { get; set; }
}

/// <summary>Nothing here can be null.</summary>
[Model]
public partial class Setting
{
    public int Id { get; set; }
    public JsonObject Node { get; set; } = [];
    public JsonElement Element { get; set; } = JsonElement.Parse("1");
    [Json] public Audio Audio { get; set; } = new();
    [Json] public Size Size { get; set; }
}

[Model]
public partial class Ticket
{
    public int Id { get; set; }
    [ByName] public Urgency? Urgency { get; set; }
#pragma warning disable OG0037 // The log is meant to be written and never loaded.
    [Json] public TicketMeta Meta { get; set; } = new();
#pragma warning restore OG0037
}

public class TicketCounts
{
    public int Opened { get; set; }
}

[JsonNumberHandling(JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString)]
public sealed class TicketMeta : TicketCounts
{
    /// <summary>It is serialized, but never deserialized.</summary>
    public List<string> Log { get; } = [];
    public List<long> Ids { get; set; } = [];
    public Urgency Urgency { get; set; }
}

[JsonConverter(typeof(JsonStringEnumConverter<Urgency>))]
public enum Urgency
{
    Low,
    [JsonStringEnumMemberName("now")] High,
}

public sealed class ClipMeta
{
    [JsonPropertyName("the \"title\".$")] public string? Title { get; set; }
    public Audio? Audio { get; set; }
    public Size Size { get; set; }
    public List<string>? Tags { get; set; }
    public DayOfWeek[]? Days { get; set; }
    public List<Audio>? Tracks { get; set; }
    public Dictionary<string, decimal>? Prices { get; set; }
    public ClipMeta? Original { get; set; }
}

public sealed record Audio
{
    public int Length { get; init; }
    public bool? IsStereo { get; init; }
    public Guid? Owner { get; init; }
    public DateTime? Recorded { get; init; }
    public DateOnly? Released { get; init; }
    public Codec? Codec { get; init; }
    public TimeSpan Gap { get; init; }
    public Range<int>? Chorus { get; init; }
    [JsonNumberHandling(JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString)] public long? Serial { get; init; }
}

public readonly record struct Size(int Width, int Height);

[JsonConverter(typeof(JsonStringEnumConverter<Codec>))]
public enum Codec
{
    Wav,
    Flac,
}

/// <summary>Its options differ from the web defaults, and must not reach what is stored.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseUpper, WriteIndented = true, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(ClipMeta))]
public sealed partial class ClipContext : JsonSerializerContext;
