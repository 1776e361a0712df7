using System.Numerics;

namespace OrmGen.Internal;

/// <summary>
/// Reads ISO 8601 as databases write it, from characters or straight from UTF-8: a date, then optionally a time after
/// a T or a space, then optionally Z or an offset. Text without an offset is UTC.
/// </summary>
internal static class IsoTime
{
    public static DateTime Parse(ReadOnlySpan<char> text) =>
        TryParse(text, out var utc) ? utc : throw new FormatException($"'{text}' is not an ISO 8601 date and time, such as 2024-02-29T12:00:00Z.");

    public static bool TryParse<TChar>(ReadOnlySpan<TChar> text, out DateTime utc)
        where TChar : unmanaged, IBinaryInteger<TChar>
    {
        utc = default;
        int year = (Digits(text, 0) * 100) + Digits(text, 2), month = Digits(text, 5), day = Digits(text, 8);
        if (year < 1 || At(text, 4) != '-' || At(text, 7) != '-' || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
        {
            return false;
        }

        var ticks = new DateOnly(year, month, day).DayNumber * TimeSpan.TicksPerDay;
        if (text.Length > 10)
        {
            var rest = text[11..];
            if (At(text, 10) is not ('T' or ' ') || !TryTakeTime(ref rest, out var time) || !TryParseOffset(rest, out var offset))
            {
                return false;
            }

            ticks += time - offset;
        }

        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
        {
            return false;
        }

        utc = new DateTime(ticks, DateTimeKind.Utc);
        return true;
    }

    /// <summary>Takes <c>HH:mm</c>, with optional seconds and fraction, from the start of the text.</summary>
    public static bool TryTakeTime<TChar>(ref ReadOnlySpan<TChar> text, out long ticks)
        where TChar : unmanaged, IBinaryInteger<TChar>
    {
        var hasSeconds = At(text, 5) == ':';
        int hour = Digits(text, 0), minute = Digits(text, 3), second = hasSeconds ? Digits(text, 6) : 0;
        ticks = ((hour * 3600L) + (minute * 60) + second) * TimeSpan.TicksPerSecond;
        if ((uint)hour > 23 || At(text, 2) != ':' || (uint)minute > 59 || (uint)second > 59)
        {
            return false;
        }

        var end = hasSeconds ? 8 : 5;
        if (hasSeconds && At(text, end) == '.' && char.IsAsciiDigit(At(text, end + 1)))
        {
            var unit = TimeSpan.TicksPerSecond;
            for (end++; char.IsAsciiDigit(At(text, end)); end++)
            {
                unit /= 10;
                ticks += (At(text, end) - '0') * unit;
            }
        }

        text = text[end..];
        return true;
    }

    private static bool TryParseOffset<TChar>(ReadOnlySpan<TChar> text, out long ticks)
        where TChar : unmanaged, IBinaryInteger<TChar>
    {
        ticks = 0;
        if (text.IsEmpty || (text.Length == 1 && At(text, 0) == 'Z'))
        {
            return true;
        }

        text = At(text, 0) == ' ' ? text[1..] : text;
        var hours = Digits(text, 1);
        var minutes = text.Length switch
        {
            3 => 0,
            5 => Digits(text, 3),
            6 when At(text, 3) == ':' => Digits(text, 4),
            _ => -1,
        };
        ticks = ((hours * 60) + minutes) * TimeSpan.TicksPerMinute * (At(text, 0) == '-' ? -1 : 1);
        return At(text, 0) is '+' or '-' && (uint)hours <= 15 && (uint)minutes <= 59;
    }

    private static char At<TChar>(ReadOnlySpan<TChar> text, int index)
        where TChar : unmanaged, IBinaryInteger<TChar> => (uint)index < (uint)text.Length ? (char)ushort.CreateTruncating(text[index]) : '\0';

    /// <summary>Two digits, or a negative number large enough to spoil a year.</summary>
    private static int Digits<TChar>(ReadOnlySpan<TChar> text, int index)
        where TChar : unmanaged, IBinaryInteger<TChar>
    {
        uint tens = (uint)(At(text, index) - '0'), ones = (uint)(At(text, index + 1) - '0');
        return tens <= 9 && ones <= 9 ? (int)((tens * 10) + ones) : -10_000;
    }
}
