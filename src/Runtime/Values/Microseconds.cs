namespace OrmGen.Internal;

/// <summary>Cuts times to what PostgreSQL keeps, before either driver can round them its own way.</summary>
internal static class Microseconds
{
    public static long Of(long ticks) => ticks - (ticks % TimeSpan.TicksPerMicrosecond);

    public static DateTime Of(DateTime value, DateTimeKind kind) =>
        new(Of(kind == DateTimeKind.Utc && value.Kind == DateTimeKind.Local ? value.ToUniversalTime().Ticks : value.Ticks), kind);

    public static bool IsLast<T>(T value) => value switch
    {
        DateTime time => Of(time.Ticks) == Of(DateTime.MaxValue.Ticks),
        DateTimeOffset time => Of(time.UtcTicks) == Of(DateTime.MaxValue.Ticks),
        _ => false,
    };

    public static DateTime Of(DateTimeOffset value) => new(Of(value.UtcTicks), DateTimeKind.Utc);
}
