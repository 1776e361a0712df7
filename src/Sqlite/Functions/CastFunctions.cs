using System.Globalization;
using System.Numerics;

namespace OrmGen.Sqlite;

/// <summary>Conversions between types and between stored formats, with PostgreSQL's rounding and errors.</summary>
internal static class CastFunctions
{
    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static void AddTo(FunctionHost host)
    {
        host.Add("cast", 3, call =>
        {
            var from = call.Storage(1);
            Write(call, call.Stored(0, from.Kind, cell => Read(cell, from)), from, call.Storage(2));
        });
        host.Add("key", 2, call =>
        {
            var storage = call.Storage(1);
            call.Stored(0, storage.Kind, cell => new SortKey().Value(cell, storage)).WriteTo(call);
        });
    }

    /// <summary>Writes a long, double, <see cref="BigDecimal"/>, string, Guid, DateTime or TimeSpan as another type.</summary>
    public static void Write(Call call, object value, Storage from, Storage to)
    {
        switch (to.Kind)
        {
            case ValueKind.Boolean: call.WriteBoolean((long)value != 0, to); break;
            case ValueKind.Int16 or ValueKind.Int32 or ValueKind.Int64: call.WriteInt64(NumberFunctions.Fit(ToInteger(value), to.Kind)); break;
            case ValueKind.Decimal: call.WriteText(ToDecimal(value, from).ToString()); break;
            case ValueKind.Single or ValueKind.Double: call.WriteDouble(ToReal(value, to.Kind)); break;
            case ValueKind.Text: call.WriteText(ToText(value, from)); break;
            case ValueKind.Guid: call.WriteGuid(value as Guid? ?? ToGuid((string)value), to); break;
            case ValueKind.Date: call.WriteDate(DateOnly.FromDateTime((DateTime)value)); break;
            case ValueKind.Time: call.WriteTime(TimeOnly.FromDateTime((DateTime)value)); break;
            case ValueKind.Interval: call.WriteInterval((TimeSpan)value, to); break;
            default: call.WriteDateTime(Microseconds.Of((DateTime)value, DateTimeKind.Utc), to); break;
        }
    }

    private static object Read(Cell cell, Storage storage) => storage.Kind switch
    {
        ValueKind.Boolean when storage.Format == StorageFormat.BooleanLetters => cell.ToBoolean(storage.Format) ? 1L : 0L,
        ValueKind.Decimal => BigDecimal.Of(cell),
        ValueKind.Single or ValueKind.Double => cell.ToReal(),
        ValueKind.Text => cell.ToText(),
        ValueKind.Guid => cell.ToGuid(storage.Format),
        ValueKind.Instant or ValueKind.WallClock => cell.ToDateTime(storage.Format),
        ValueKind.Date => cell.ToDate().ToDateTime(default),
        ValueKind.Interval => cell.ToInterval(storage.Format),
        _ => (object)cell.ToInteger(),
    };

    private static BigInteger ToInteger(object value) => value switch
    {
        BigDecimal number => number.Round(0).Digits,
        double number => new(Math.Round(number, MidpointRounding.ToEven)),
        string text => BigInteger.Parse(text, NumberStyles.Integer, Invariant),
        _ => (long)value,
    };

    private static BigDecimal ToDecimal(object value, Storage from) => value switch
    {
        BigDecimal number => number,
        double number when !double.IsFinite(number) => throw NumberFunctions.NotFinite(),

        // PostgreSQL keeps only the digits that are sure to be right: 6 of a float and 15 of a double.
        double number => BigDecimal.Parse(number.ToString(from.Kind == ValueKind.Single ? "E5" : "E14", Invariant)),
        string text => Named(text) is null ? BigDecimal.Parse(Trimmed(text)) : throw NumberFunctions.NotFinite(),
        _ => new((long)value, 0),
    };

    private static double ToReal(object value, ValueKind kind)
    {
        if (value is double or long)
        {
            var number = value as double? ?? (kind == ValueKind.Single ? (float)(long)value : (double)(long)value);
            return NumberFunctions.Fit(number, kind, double.IsInfinity(number), number == 0);
        }

        if (value is string text && Named(text) is { } named)
        {
            return NumberFunctions.Fit(named, kind, mayBeInfinite: true, mayBeZero: false);
        }

        var exact = value as BigDecimal? ?? BigDecimal.Parse(Trimmed((string)value));
        var parsed = kind == ValueKind.Single ? float.Parse(exact.ToString(), Invariant) : double.Parse(exact.ToString(), Invariant);
        return NumberFunctions.Fit(parsed, kind, mayBeInfinite: false, exact.Digits.IsZero);
    }

    private static string Trimmed(string number) => number.AsSpan().Trim(" \t\n\v\f\r").ToString();

    /// <summary>The numbers that PostgreSQL reads from words.</summary>
    private static double? Named(string text) => Trimmed(text).ToUpperInvariant() switch
    {
        "INFINITY" or "+INFINITY" or "INF" or "+INF" => double.PositiveInfinity,
        "-INFINITY" or "-INF" => double.NegativeInfinity,
        "NAN" => double.NaN,
        _ => null,
    };

    /// <summary>Takes what PostgreSQL does: 32 hex digits, perhaps in braces, with a hyphen allowed after any four.</summary>
    private static Guid ToGuid(string text)
    {
        var groups = (text is ['{', .. var inner, '}'] ? inner : text).Split('-');
        return Array.TrueForAll(groups, group => group.Length > 0 && group.Length % 4 == 0 && group.All(char.IsAsciiHexDigit)) && Guid.TryParseExact(string.Concat(groups), "N", out var guid)
            ? guid
            : throw new FormatException($"'{text}' is not a Guid.");
    }

    private static string ToText(object value, Storage from) => value switch
    {
        string text => text,
        BigDecimal number => (from.Scale > 0 ? number.Round(from.Scale) : number).ToString(from.Scale),
        double number => double.IsFinite(number) ? ToDecimal(number, from).ToString(0) : number > 0 ? "Infinity" : "-Infinity",
        long flag when from.Kind == ValueKind.Boolean => flag == 0 ? "false" : "true",
        DateTime date => DateOnly.FromDateTime(date).ToString("O", Invariant),
        _ => ((IFormattable)value).ToString(null, Invariant),
    };
}
