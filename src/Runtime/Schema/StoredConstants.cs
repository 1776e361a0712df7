using System.Globalization;
using System.Text.Json.Nodes;

namespace OrmGen.Internal;

/// <summary>Moves a constant between its stored form and the invariant text that migrations and snapshots hold.</summary>
internal static class StoredConstants
{
    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary>The default for a <see cref="DatabaseDefault"/>, a value, or the text of a value.</summary>
    public static ColumnDefault ToDefault(object value, Storage storage, string parameter)
    {
        try
        {
            return (value, storage.Kind) switch
            {
                (DatabaseDefault.NewGuid, ValueKind.Guid) or (DatabaseDefault.Now, ValueKind.Instant or ValueKind.WallClock or ValueKind.Date or ValueKind.Time) =>
                    new(null, (DatabaseDefault)value, null),
                _ => new(null, null, ToStored(value, storage)),
            };
        }
        catch (Exception error) when (error is FormatException or OverflowException or ValueRefusedException or System.Text.Json.JsonException)
        {
            throw new ArgumentException($"{value} does not fit a column of type {ColumnTypeNames.Of(storage)}. Give a value of that type, or its invariant text.", parameter, error);
        }
    }

    public static string ToText(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        byte[] bytes => Convert.ToHexString(bytes),
        decimal number => Decimals.Trim(number).ToString(Invariant),
        DateTimeOffset instant => ToText(instant.UtcDateTime),
        DateTime { Kind: DateTimeKind.Local } local => ToText(local.ToUniversalTime()),
        DateTime time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF", Invariant),
        DateOnly date => date.ToString("O", Invariant),
        TimeOnly time => time.ToString("HH:mm:ss.FFFFFF", Invariant),
        _ => Convert.ToString(value, Invariant)!,
    };

    private static object? ToStored(object? value, Storage storage)
    {
        if (value is null || storage.Kind == ValueKind.Array)
        {
            return value is null ? null : value is Array items ? items.Cast<object?>().Select(item => ToStored(item, storage.Element!)).ToArray() : throw new FormatException();
        }

        var text = value is Enum || (value is Array && storage.Kind != ValueKind.Bytes) ? throw new FormatException() : ToText(value);
        return storage.Kind switch
        {
            ValueKind.Boolean => bool.Parse(text),
            ValueKind.Int16 => short.Parse(text, Invariant),
            ValueKind.Int32 => int.Parse(text, Invariant),
            ValueKind.Int64 => long.Parse(text, Invariant),
            ValueKind.Decimal => Decimals.Fit(decimal.Parse(text, NumberStyles.Float, Invariant), storage),
            ValueKind.Single or ValueKind.Double when double.IsNaN(double.Parse(text, Invariant)) => throw new FormatException(),
            ValueKind.Single => float.Parse(text, NumberStyles.Float, Invariant),
            ValueKind.Double => double.Parse(text, NumberStyles.Float, Invariant),
            ValueKind.Guid => Guid.Parse(text),
            ValueKind.Bytes => Convert.FromHexString(text),
            ValueKind.Instant or ValueKind.WallClock => Microseconds.Of(
                DateTime.Parse(text, Invariant, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal), storage.Kind == ValueKind.Instant ? DateTimeKind.Utc : DateTimeKind.Unspecified),
            ValueKind.Date => DateOnly.ParseExact(text, "O", Invariant),
            ValueKind.Time => TimeOnly.Parse(text, Invariant),
            ValueKind.Interval => TimeSpan.ParseExact(text, "c", Invariant),
            ValueKind.Json => CheckedJson(text),
            ValueKind.Range => CanonicalRange(text, storage.Element!.Kind),
            _ => storage.MaxLength > 0 && TextType.CodePoints(text) > storage.MaxLength ? throw new FormatException() : TextType.Storable(text),
        };
    }

    private static string CheckedJson(string text)
    {
        JsonNode.Parse(text);
        return text;
    }

    private static string CanonicalRange(string text, ValueKind bound) => bound switch
    {
        ValueKind.Int32 => Range<int>.Parse(text).ToString(),
        ValueKind.Int64 => Range<long>.Parse(text).ToString(),
        ValueKind.Decimal => Range<decimal>.Parse(text).ToString(),
        ValueKind.Date => Range<DateOnly>.Parse(text).ToString(),
        _ => Range<DateTime>.Parse(text).ToString(),
    };
}
