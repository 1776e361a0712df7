namespace OrmGen.Tests.Formats;

[Database(typeof(Sample), typeof(Legacy), typeof(Device), typeof(Reading))]
public sealed partial class FormatsDb;

[Model]
public partial record Sample
{
    public int Id { get; set; }
    public bool? Flag { get; set; }
    [Index] public int? Count { get; set; }
    public double? Ratio { get; set; }
    [Index] public decimal? Amount { get; set; }
    [Index, Precision(10, 2)] public decimal? Price { get; set; }
    [Index] public string? Text { get; set; }
    [Index] public Guid? Code { get; set; }
    [Index] public DateTime? Instant { get; set; }
    [Index] public DateTimeOffset? Offset { get; set; }
    [Index] public DateOnly? Date { get; set; }
    [Index] public TimeOnly? Time { get; set; }
    [Index] public TimeSpan? Span { get; set; }
    public DayOfWeek? Day { get; set; }
    [ByName] public DayOfWeek? DayName { get; set; }
    public byte[]? Bytes { get; set; }
}

[Model]
public partial record Legacy
{
    public int Id { get; set; }
    [StoredAs(StorageFormat.GuidLowerCase)] public Guid Lower { get; set; }
    [StoredAs(StorageFormat.GuidBlob)] public Guid Blob { get; set; }
    [StoredAs(StorageFormat.DateTimeSequelize)] public DateTime Sequelize { get; set; }
    [StoredAs(StorageFormat.DateTimeIso)] public DateTime Iso { get; set; }
    [StoredAs(StorageFormat.DateTimeWithOffset)] public DateTime WithOffset { get; set; }
    [StoredAs(StorageFormat.DateTimeMixed)] public DateTime Mixed { get; set; }
    [StoredAs(StorageFormat.UnixSeconds)] public DateTime Seconds { get; set; }
    [StoredAs(StorageFormat.UnixMilliseconds)] public DateTime Milliseconds { get; set; }
    [StoredAs(StorageFormat.TimeSpanText)] public TimeSpan Span { get; set; }
}

[Model]
public partial record Device([property: StoredAs(StorageFormat.GuidLowerCase)] Guid Id, string Name);

[Model]
public partial record Reading(int Id, int Value);
