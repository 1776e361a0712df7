namespace OrmGen.Tests.Ranges;

[Database(typeof(Booking))]
public sealed partial class RangesDb;

[Model]
public partial class Booking
{
    public int Id { get; set; }
    public int? Seat { get; set; }
    [Index(Method = IndexMethod.Gist)] public Range<int> Seats { get; set; }
    public Range<long>? Serials { get; set; }
    public Range<decimal>? Prices { get; set; }
    public Range<DateOnly>? Nights { get; set; }
    public Range<DateTime>? Stay { get; set; }
    public Range<DateTimeOffset>? Call { get; set; }
}
