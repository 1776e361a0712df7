using System.Globalization;

namespace OrmGen.Internal;

/// <summary>What differs between the six types that a range can hold.</summary>
internal static class RangeBounds<T>
    where T : struct
{
    public static bool IsDiscrete => typeof(T) == typeof(int) || typeof(T) == typeof(long) || typeof(T) == typeof(DateOnly);

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static T Normalize(T value) => value switch
    {
        int or long or DateOnly => value,
        decimal number => As(Decimals.Trim(number)),
        DateTime time => As(Microseconds.Of(time, DateTimeKind.Utc)),
        DateTimeOffset time => As(new DateTimeOffset(Microseconds.Of(time))),
        _ => throw Unsupported(),
    };

    public static T Next(T value) => value switch
    {
        int number and < int.MaxValue => As(number + 1),
        long number and < long.MaxValue => As(number + 1),
        DateOnly date when date < DateOnly.MaxValue => As(date.AddDays(1)),
        _ => throw new ArgumentException($"A range cannot reach past {Format(value)}. Use null for a range with no upper bound."),
    };

    public static string Format(T value) => value switch
    {
        DateOnly date => date.ToString("O", Invariant),
        DateTime time => Instant(Microseconds.Of(time, DateTimeKind.Utc)),
        DateTimeOffset time => Instant(time.UtcDateTime),
        _ => ((IFormattable)value).ToString(null, Invariant),
    };

    public static T Parse(ReadOnlySpan<char> text)
    {
        if (typeof(T) == typeof(int)) return As(int.Parse(text, Invariant));
        if (typeof(T) == typeof(long)) return As(long.Parse(text, Invariant));
        if (typeof(T) == typeof(decimal)) return As(decimal.Parse(text, NumberStyles.Float, Invariant));
        if (typeof(T) == typeof(DateOnly)) return As(DateOnly.ParseExact(text, "O", Invariant));
        if (typeof(T) == typeof(DateTime)) return As(IsoTime.Parse(text));
        if (typeof(T) == typeof(DateTimeOffset)) return As(new DateTimeOffset(IsoTime.Parse(text)));
        throw Unsupported();
    }

    private static string Instant(DateTime utc) => utc.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", Invariant);

    private static T As<TActual>(TActual value)
        where TActual : struct => (T)(object)value;

    private static NotSupportedException Unsupported() =>
        new($"There is no range of {typeof(T).Name}. Use int, long, decimal, DateOnly, DateTime or DateTimeOffset.");
}
