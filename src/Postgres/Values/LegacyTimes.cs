using NpgsqlTypes;

namespace OrmGen.Postgres;

/// <summary>
/// With <c>Npgsql.EnableLegacyTimestampBehavior</c> the driver moves each instant to local time. Moving it back is not exact at the ends
/// of the calendar, so the value is read again as the server's count of microseconds.
/// </summary>
internal static class LegacyTimes
{
    private static readonly DateTime Epoch = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static bool WasMoved(DateTime time) => time.Kind == DateTimeKind.Local;

    public static DateTime Decode(long microseconds) => microseconds switch
    {
        long.MinValue => DateTime.SpecifyKind(DateTime.MinValue, DateTimeKind.Utc),
        long.MaxValue => DateTime.SpecifyKind(DateTime.MaxValue, DateTimeKind.Utc),
        _ => Epoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond),
    };

    /// <summary>Also serves a range with an infinite bound, which the driver gives no kind under any setting.</summary>
    public static NpgsqlRange<DateTime> Decode(NpgsqlRange<long> range) => range.IsEmpty ? NpgsqlRange<DateTime>.Empty : new(
        Decode(range.LowerBound), range.LowerBoundIsInclusive, range.LowerBoundInfinite,
        Decode(range.UpperBound), range.UpperBoundIsInclusive, range.UpperBoundInfinite);
}
