using System.Globalization;
using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>Reads a user's values into their stored forms. Whatever could be read in two ways is refused.</summary>
/// <param name="longestList">The most items of a list.</param>
/// <param name="column">The column, which knows the names of an enum's members.</param>
/// <param name="keepsTicks">Whether times keep the digits past a microsecond, which a file written by another program may hold.</param>
internal sealed class InputValues(int longestList, ColumnMapping? column, bool keepsTicks = false)
{
    /// <summary>Keeps a number in a document near the range of a double, and so well within what either engine can hold.</summary>
    private const int LargestExponent = 400;

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static bool LooksLikeRange(Input input) =>
        input.Kind == JsonValueKind.Array || (input.Kind == JsonValueKind.String && input.Text("").Trim() is ['[' or '(', ..] or "empty");

    /// <summary>The flag that a user means for a converted bool; null if it is none, or is the very number or text that is stored.</summary>
    public static bool? FlagBehind(Converter converter, Input input)
    {
        var given = input.Kind == JsonValueKind.String && converter.Storage.Kind == ValueKind.Text ? input.Text("")
            : input.Kind == JsonValueKind.Number && converter.Storage.IsNumber ? input.Json.GetRawText()
            : null;
        bool IsStoredFor(bool flag) => given == Convert.ToString(converter.StoredFormOf(flag), Invariant);
        return !bool.TryParse(given, out _) && (IsStoredFor(true) || IsStoredFor(false)) ? null : input.Flag();
    }

    public object Read(Input input, Storage storage) => storage.Kind switch
    {
        // A stored name comes before a member's, and may have spaces at its ends.
        _ when storage.Names is { } names && input.Kind == JsonValueKind.String && names.Names.Contains(input.Text("")) => input.Text(""),
        _ when Named(input, storage) is { } named => named,
        ValueKind.Boolean => input.Flag() ?? throw input.Expected("true or false"),
        ValueKind.Array => input.Items(longestList).Select(item => item.IsNull && storage.Element!.IsNullable ? null : Read(item, storage.Element!)).ToArray(),
        ValueKind.Json => input.IsNull ? throw input.Expected("a JSON document") : Document(input),
        ValueKind.Range => Range(input, storage.Element!),
        _ when input.Kind == JsonValueKind.Number && storage.IsNumber => Scalar(input, input.Json.GetRawText(), storage),
        ValueKind.Text when storage is { Names: null, HoldsAddresses: false } => input.Text("text"),
        _ => Scalar(input, input.Text(Describe(storage)).Trim(), storage),
    };

    /// <summary>The stored form of an enum's member, or of a bool that has a converter, which a user knows only by its name.</summary>
    private object? Named(Input input, Storage storage)
    {
        if (column is null || storage.Element is not null)
        {
            return null;
        }

        if (storage.Converter is not { IsOfBool: true } converter)
        {
            return input.Kind == JsonValueKind.String ? column.StoredFormOfName(input.Text("").Trim()) : null;
        }

        return FlagBehind(converter, input) is { } flag ? converter.StoredFormOf(flag) : null;
    }

    private object Scalar(Input input, string text, Storage storage) => Parse(text, storage) ?? throw input.Expected(Describe(storage));

    private object? Parse(string text, Storage storage) => storage.Kind switch
    {
        ValueKind.Int16 => short.TryParse(text, NumberStyles.Float, Invariant, out var number) ? number : null,
        ValueKind.Int32 => int.TryParse(text, NumberStyles.Float, Invariant, out var number) ? number : null,
        ValueKind.Int64 => long.TryParse(text, NumberStyles.Float, Invariant, out var number) ? number : null,
        ValueKind.Decimal => decimal.TryParse(text, NumberStyles.Float, Invariant, out var number) && Digits(number.ToString(Invariant)) == Digits(text) ? number : null,
        ValueKind.Single => float.TryParse(text, NumberStyles.Float, Invariant, out var number) && (float.IsFinite(number) || text.EndsWith('y')) ? number + 0f : null,
        ValueKind.Double => double.TryParse(text, NumberStyles.Float, Invariant, out var number) && (double.IsFinite(number) || text.EndsWith('y')) ? number + 0d : null,
        ValueKind.Text when storage.HoldsAddresses => AddressTexts.Canonical(text, storage.Address),
        ValueKind.Text => Array.Find(storage.Names!.Names, name => name == text) ?? Array.Find(storage.Names.Names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase)),
        ValueKind.Guid => Guid.TryParseExact(text, "D", out var guid) ? guid : null,
        ValueKind.Bytes => System.Buffers.Text.Base64.IsValid(text) ? Convert.FromBase64String(text) : null,
        ValueKind.Date => text.Length == 10 && IsoTime.TryParse(text.AsSpan(), out var date) ? DateOnly.FromDateTime(date) : null,
        ValueKind.Time => text.AsSpan() is var rest && IsoTime.TryTakeTime(ref rest, out var ticks) && rest.IsEmpty ? new TimeOnly(Cut(ticks)) : null,
        ValueKind.Interval => text.Count(letter => letter == ':') == 2 && TimeSpan.TryParseExact(text, "c", Invariant, out var span) ? new TimeSpan(Cut(span.Ticks)) : null,
        _ => (object?)Time(text, isInstant: storage.Kind == ValueKind.Instant),
    };

    // An instant without a zone, or a wall-clock time with one, would have to be guessed at.
    private DateTime? Time(string text, bool isInstant) =>
        text.Length > 10 && text.AsSpan(10).ContainsAny("Z+-") == isInstant && IsoTime.TryParse(text.AsSpan(), out var time)
            ? new DateTime(Cut(time.Ticks), isInstant ? DateTimeKind.Utc : DateTimeKind.Unspecified)
            : null;

    private long Cut(long ticks) => keepsTicks ? ticks : Microseconds.Of(ticks);

    /// <summary>The significant digits, which differ once parsing has rounded a number.</summary>
    private static string Digits(string number) => string.Concat(number.Split('e', 'E')[0].Where(char.IsAsciiDigit)).Trim('0');

    private static string Describe(Storage storage) => storage.Kind switch
    {
        _ when storage.NumberedEnum is { } type => $"one of {string.Join(", ", Enum.GetNames(type))}, or a whole number",
        ValueKind.Int16 => "a whole number from -32768 to 32767",
        ValueKind.Int32 => "a whole number of 32 bits",
        ValueKind.Int64 => "a whole number of 64 bits, or one as a string",
        ValueKind.Decimal => "a number of at most 28 digits, or one as a string such as \"9.50\"",
        ValueKind.Single or ValueKind.Double => "a number",
        ValueKind.Text when storage.HoldsAddresses => storage.Address == AddressKind.Host ? "an IP address such as \"192.0.2.7\"" : "a network such as \"192.0.2.0/24\"",
        ValueKind.Text => $"one of {string.Join(", ", storage.Names!.Names)}",
        ValueKind.Guid => "a UUID with hyphens",
        ValueKind.Bytes => "Base64 text",
        ValueKind.Date => "a date such as \"2024-02-29\"",
        ValueKind.Time => "a time such as \"13:45:00\"",
        ValueKind.Interval => "a duration such as \"1.02:03:04\"",
        ValueKind.Instant => "an ISO 8601 time with Z or an offset, such as \"2024-02-29T12:00:00Z\"",
        _ => "an ISO 8601 time without an offset, such as \"2024-02-29T12:00:00\"",
    };

    private object Range(Input input, Storage bound) => bound.Kind switch
    {
        ValueKind.Int32 => Range<int>(input, bound),
        ValueKind.Int64 => Range<long>(input, bound),
        ValueKind.Decimal => Range<decimal>(input, bound),
        ValueKind.Date => Range<DateOnly>(input, bound),
        _ => Range<DateTime>(input, bound),
    };

    private Range<T> Range<T>(Input input, Storage bound)
        where T : struct, IComparable<T>
    {
        var expected = $"a range such as [1,5], \"[1,5)\" or \"empty\", whose bounds are in order and are each {Describe(bound)}";
        if (input.Kind == JsonValueKind.Array)
        {
            return RangeOfList<T>(input, bound) ?? throw input.Expected(expected);
        }

        var text = input.Text(expected).Trim();
        var isUnambiguous = text is not ['[' or '(', .. var bounds, _] || bounds.Split(',', StringSplitOptions.TrimEntries).All(part => part.Length == 0 || Parse(part, bound) is not null);
        return isUnambiguous && OrmGen.Range<T>.TryParse(text, out var range) ? range : throw input.Expected(expected);
    }

    /// <summary>Sequelize's form: two bounds, of which only the lower is included unless they say otherwise; or none for the empty range.</summary>
    private Range<T>? RangeOfList<T>(Input input, Storage bound)
        where T : struct, IComparable<T>
    {
        if (input.Json.GetArrayLength() is not 2 and var count)
        {
            return count == 0 ? OrmGen.Range<T>.Empty : null;
        }

        var items = input.Items(2);
        var (lower, upper) = (Bound<T>(items[0], bound, isIncluded: true), Bound<T>(items[1], bound, isIncluded: false));
        try
        {
            return new Range<T>(lower.Value, upper.Value, lower.IsIncluded, upper.IsIncluded);
        }
        catch (Exception error) when (error is ArgumentException or OverflowException)
        {
            return null;
        }
    }

    private (T? Value, bool IsIncluded) Bound<T>(Input input, Storage bound, bool isIncluded)
        where T : struct
    {
        if (input.Kind == JsonValueKind.Object)
        {
            (input, isIncluded) = input.Members().OrderBy(member => member.Key, StringComparer.Ordinal).ToList() switch
            {
                [("value", var value)] => (value, isIncluded),
                [("inclusive", var flag), ("value", var value)] => (value, flag.Flag() ?? throw flag.Expected("true or false")),
                _ => throw input.Expected("a bound, or an object with its value and inclusive"),
            };
        }

        return (input.IsNull ? null : (T)Read(input, bound), isIncluded);
    }

    private static string Document(Input input)
    {
        Check(input);
        return input.Json.GetRawText();
    }

    /// <summary>Refuses what only one engine could take: NUL, broken text and enormous exponents.</summary>
    private static void Check(Input input)
    {
        switch (input.Kind)
        {
            case JsonValueKind.Object:
                input.Members().ForEach(member => Check(member.Value));
                break;
            case JsonValueKind.Array:
                input.Items(int.MaxValue).ForEach(Check);
                break;
            case JsonValueKind.String:
                input.Text("");
                break;
            case JsonValueKind.Number when input.Json.GetRawText().Split('e', 'E') is var parts
                && (parts[0].Length > LargestExponent || (parts.Length > 1 && !(int.TryParse(parts[1], Invariant, out var exponent) && exponent is >= -LargestExponent and <= LargestExponent))):
                throw input.Expected("a number within the range of a double");
        }
    }
}
