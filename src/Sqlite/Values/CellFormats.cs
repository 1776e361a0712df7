using System.Buffers.Text;
using System.Globalization;

namespace OrmGen.Sqlite;

/// <summary>Reads the types that SQLite lacks from the formats that they are stored in. <see cref="CellWriter"/> writes them.</summary>
internal static class CellFormats
{
    private const string OldZoneSwitch = "Microsoft.Data.Sqlite.Pre10TimeZoneHandling";

    private static readonly bool DriverAssumesLocalTime = AppContext.TryGetSwitch(OldZoneSwitch, out var isOn) && isOn;

    public static bool ToBoolean(this Cell cell, StorageFormat format)
    {
        if (format == StorageFormat.BooleanLetters)
        {
            return cell is { Type: CellType.Text, Bytes: [(byte)'t' or (byte)'f'] } ? cell.Bytes[0] == 't' : throw cell.IsNot("'t' or 'f'");
        }

        return cell is { Type: CellType.Integer, Integer: 0 or 1 }
            ? cell.Integer == 1
            : throw cell.IsNot("0 or 1", cell.Bytes is [(byte)'t' or (byte)'f'] ? "Declare [StoredAs(StorageFormat.BooleanLetters)] on the property." : "");
    }

    /// <summary>Money that is kept or computed as floating point has digits past the declared scale, which PostgreSQL would have rounded.</summary>
    public static decimal ToDecimal(this Cell cell, Storage storage)
    {
        var number = cell.Type switch
        {
            CellType.Text when TryParsePlain(cell.Bytes, out var value) || decimal.TryParse(cell.Bytes, NumberStyles.Float, CultureInfo.InvariantCulture, out value) => value,
            CellType.Integer => cell.Integer,
            CellType.Real when decimal.TryParse(cell.ToText(), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) => value,
            _ => throw cell.IsNot("a number that a decimal can hold"),
        };
        var isRounded = number.Scale > storage.Scale && storage is { Precision: > 0, Holder: TypeCode.Empty };
        return isRounded ? decimal.Round(number, storage.Scale, MidpointRounding.AwayFromZero) : number;
    }

    /// <summary>Refuses another format than the declared one, since a row that can be listed must also be found by its key.</summary>
    public static Guid ToGuid(this Cell cell, StorageFormat format)
    {
        var isBlob = format is StorageFormat.GuidBlob or StorageFormat.GuidBlobBigEndian;
        if (cell is { Type: CellType.Blob, Bytes.Length: 16 })
        {
            return isBlob ? new(cell.Bytes, bigEndian: format == StorageFormat.GuidBlobBigEndian) : throw WrongFormat(cell, StorageFormat.GuidBlob);
        }

        var isDigits = cell.Bytes.Length == 32;
        if (cell is not { Type: CellType.Text, Bytes.Length: 32 or 36 } || !Utf8Parser.TryParse(cell.Bytes, out Guid guid, out _, isDigits ? 'N' : 'D'))
        {
            throw cell.IsNot("a Guid");
        }

        var (hasLower, hasUpper) = (cell.Bytes.ContainsAnyInRange((byte)'a', (byte)'f'), cell.Bytes.ContainsAnyInRange((byte)'A', (byte)'F'));
        if (isBlob || isDigits != (format == StorageFormat.GuidDigits) || (format == StorageFormat.Default ? hasLower : hasUpper))
        {
            throw isDigits && hasUpper ? cell.IsNot("a Guid in any format that filters could find")
                : WrongFormat(cell, isDigits ? StorageFormat.GuidDigits : hasLower ? StorageFormat.GuidLowerCase : StorageFormat.Default);
        }

        return guid;
    }

    public static DateTime ToDateTime(this Cell cell, StorageFormat format)
    {
        if (format is not (StorageFormat.UnixSeconds or StorageFormat.UnixMilliseconds))
        {
            return cell.Type == CellType.Text && IsoTime.TryParse(cell.Bytes, out var utc)
                ? format == StorageFormat.DateTimeWithOffset && DriverAssumesLocalTime ? RequireOffset(cell, utc) : utc
                : throw cell.IsNot("an ISO 8601 date and time", cell.Type == CellType.Integer ? "For a count since 1970, declare [StoredAs(StorageFormat.UnixSeconds)] or UnixMilliseconds." : "");
        }

        var ticks = DateTime.UnixEpoch.Ticks + ((Int128)cell.ToInteger() * (format == StorageFormat.UnixSeconds ? TimeSpan.TicksPerSecond : TimeSpan.TicksPerMillisecond));
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? new((long)ticks, DateTimeKind.Utc) : throw cell.IsNot("within the years 1 to 9999");
    }

    public static DateOnly ToDate(this Cell cell) => cell is { Type: CellType.Text, Bytes.Length: 10 } && IsoTime.TryParse(cell.Bytes, out var midnight)
        ? DateOnly.FromDateTime(midnight)
        : throw cell.IsNot("a date such as 2024-02-29");

    public static TimeOnly ToTime(this Cell cell)
    {
        var text = cell.Bytes;
        return cell.Type == CellType.Text && IsoTime.TryTakeTime(ref text, out var ticks) && text.IsEmpty ? new(ticks) : throw cell.IsNot("a time such as 13:45:00");
    }

    public static TimeSpan ToInterval(this Cell cell, StorageFormat format)
    {
        if (cell.Type != CellType.Text)
        {
            return new(checked(cell.ToInteger() * (format == StorageFormat.TimeSpanMicroseconds ? TimeSpan.TicksPerMicrosecond : 1)));
        }

        return !TimeSpan.TryParseExact(cell.ToText(), "c", CultureInfo.InvariantCulture, out var span) ? throw cell.IsNot("a TimeSpan")
            : format == StorageFormat.TimeSpanText ? span
            : throw WrongFormat(cell, StorageFormat.TimeSpanText);
    }

    /// <summary>With the switch on, the driver reads a DateTimeOffset that has no offset as local time. Filters cannot follow that.</summary>
    private static DateTime RequireOffset(Cell cell, DateTime utc) => cell.Bytes[10..].ContainsAny("+-Z"u8) || TimeZoneInfo.Local.GetUtcOffset(utc) == TimeSpan.Zero
        ? utc
        : throw cell.IsNot("a time with an offset", $"The switch {OldZoneSwitch} makes it local time for the driver, whereas OrmGen takes it for UTC.");

    private static InvalidCastException WrongFormat(Cell cell, StorageFormat actual) =>
        cell.IsNot("in the column's declared format, so filters would miss it", $"Declare [StoredAs(StorageFormat.{actual})] on the property.");

    /// <summary>Reads the usual short number, such as 12.5, several times faster than the framework's general parser.</summary>
    private static bool TryParsePlain(ReadOnlySpan<byte> text, out decimal value)
    {
        const int MostDigits = 18;
        value = 0;
        var isNegative = text is [(byte)'-', ..];
        text = isNegative ? text[1..] : text;
        var (digits, point) = (0L, -1);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit((char)text[i]) && i <= MostDigits - 1)
            {
                digits = (digits * 10) + (text[i] - '0');
            }
            else if (text[i] == '.' && point < 0 && i > 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        value = new((int)digits, (int)(digits >> 32), 0, isNegative && digits != 0, (byte)(point < 0 ? 0 : text.Length - point - 1));
        return !text.IsEmpty;
    }
}
