using System.Text.Json.Nodes;

namespace OrmGen.Tests.Bulk;

[Database(typeof(Probe), typeof(Beacon))]
public sealed partial class SurveyDb;

[Model(Naming = Naming.SnakeCase)]
public partial record Probe
{
    public int Id { get; set; }
    [Unique] public required string Name { get; set; }
    public long Depth { get; set; }
    public bool IsDry { get; set; }
    public double? Tilt { get; set; }
    [Precision(10, 2)] public decimal? Cost { get; set; }
    public DateTime? TakenAt { get; set; }
    public DayOfWeek? Day { get; set; }
    public Range<int>? Band { get; set; }
    public string[]? Notes { get; set; }
    public JsonNode? Extras { get; set; }

    public static List<Probe> Many(int count) => [.. Enumerable.Range(0, count).Select(Numbered)];

    public static Probe Numbered(int number) => new() { Name = $"probe {number}", Depth = number };
}

[Model(Naming = Naming.SnakeCase)]
public partial class Beacon
{
    public Guid Id { get; set; }
    [Unique] public required string Name { get; set; }
    public int? ProbeId { get; set; }
    [BelongsTo(OnDelete = ReferentialAction.Restrict)] public Probe? Probe { get; set; }
}
