using System.Buffers;
using System.Globalization;
using System.Text;

namespace OrmGen.Sqlite;

/// <summary>Turns values into SQLite's five types. These formats are in users' files, so they never change.</summary>
internal abstract class CellWriter : ValueWriter
{
    private const int OnStack = 512;

    public static bool IsBlob(Storage storage) => storage.Kind == ValueKind.Bytes || storage.Format is StorageFormat.GuidBlob or StorageFormat.GuidBlobBigEndian;

    public abstract void Write(Cell cell);

    public sealed override void WriteNull(Storage storage) => Write(default);

    public override void WriteBoolean(bool value) => Write(new(value ? 1L : 0L));

    public sealed override void WriteBoolean(bool value, Storage storage)
    {
        if (storage.Format == StorageFormat.BooleanLetters)
        {
            WriteUtf8(value ? "t"u8 : "f"u8);
        }
        else
        {
            WriteBoolean(value);
        }
    }

    /// <summary>The spelling may have come from a client, and so is taken only if it is one of the value.</summary>
    public sealed override void WriteSpelled(SpelledValue value, Storage storage)
    {
        var (own, spelled) = (new KeptCell(), new KeptCell());
        CapturingWriter.Replay(value.Value, storage, own);
        CapturingWriter.Replay(value.Spelling, storage, spelled);
        Write(Spellings.Vary(storage) && Spellings.AreAlike(own.Cell, spelled.Cell, storage) ? spelled.Cell : own.Cell);
    }

    public sealed override void WriteInt16(short value) => Write(new((long)value));

    public sealed override void WriteInt32(int value) => Write(new((long)value));

    public sealed override void WriteInt64(long value) => Write(new(value));

    public sealed override void WriteSingle(float value) => Write(new((double)value));

    public sealed override void WriteDouble(double value) => Write(new(value));

    public sealed override void WriteBytes(byte[] value) => Write(new(CellType.Blob, value));

    public sealed override void WriteJson(string value) => WriteText(value);

    public sealed override void WriteRange<T>(Range<T> value) => WriteText(value.ToString());

    public sealed override void WriteText(string value)
    {
        var most = Encoding.UTF8.GetMaxByteCount(value.Length);
        var rented = most > OnStack ? ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetByteCount(value)) : null;
        var buffer = rented ?? stackalloc byte[most];
        WriteUtf8(buffer[..Encoding.UTF8.GetBytes(value, buffer)]);
        if (rented is not null)
        {
            ArrayPool<byte>.Shared.Return(rented);
        }
    }

    /// <summary>No trailing zeros but one digit after the point, so equal numbers are equal text.</summary>
    public sealed override void WriteDecimal(decimal value)
    {
        Span<byte> text = stackalloc byte[40];
        var trimmed = Decimals.Trim(value);
        trimmed.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        ".0"u8.CopyTo(text[length..]);
        WriteUtf8(text[..(trimmed.Scale == 0 ? length + 2 : length)]);
    }

    public sealed override void WriteGuid(Guid value, Storage storage)
    {
        Span<byte> bytes = stackalloc byte[36];
        if (IsBlob(storage))
        {
            value.TryWriteBytes(bytes, bigEndian: storage.Format == StorageFormat.GuidBlobBigEndian, out _);
            Write(new(CellType.Blob, bytes[..16]));
            return;
        }

        value.TryFormat(bytes, out var length, storage.Format == StorageFormat.GuidDigits ? "N" : "D");
        if (storage.Format == StorageFormat.Default)
        {
            Ascii.ToUpperInPlace(bytes, out _);
        }

        WriteUtf8(bytes[..length]);
    }

    public sealed override void WriteDateTime(DateTime value, Storage storage)
    {
        const int ToSeconds = 19, ToMilliseconds = 23, ToMicroseconds = 26, ToTicks = 27;
        var format = storage.Format;
        if (format is StorageFormat.UnixSeconds or StorageFormat.UnixMilliseconds)
        {
            var instant = new DateTimeOffset(value.Ticks, TimeSpan.Zero);
            WriteInt64(format == StorageFormat.UnixSeconds ? instant.ToUnixTimeSeconds() : instant.ToUnixTimeMilliseconds());
            return;
        }

        Span<byte> text = stackalloc byte[40];
        new DateTime(value.Ticks).TryFormat(text, out _, "O", CultureInfo.InvariantCulture);
        text[10] = format is StorageFormat.DateTimeIso or StorageFormat.DateTimeIsoSeconds ? (byte)'T' : (byte)' ';
        var length = format switch
        {
            StorageFormat.DateTimeSequelize or StorageFormat.DateTimeIso => ToMilliseconds,
            StorageFormat.DateTimeSixDigits => ToMicroseconds,
            _ when format == StorageFormat.DateTimeIsoSeconds || value.Ticks % TimeSpan.TicksPerSecond == 0 => ToSeconds,
            StorageFormat.DateTimeSixDigitsOrNone => ToMicroseconds,
            _ => text[..ToTicks].TrimEnd((byte)'0').Length,
        };
        var zone = format switch
        {
            StorageFormat.DateTimeSequelize => " +00:00"u8,
            StorageFormat.DateTimeIso or StorageFormat.DateTimeIsoSeconds => "Z"u8,
            StorageFormat.DateTimeWithOffset => "+00:00"u8,
            StorageFormat.DateTimeMixed when storage.HasOffset => "+00:00"u8,
            _ => default,
        };
        zone.CopyTo(text[length..]);
        WriteUtf8(text[..(length + zone.Length)]);
    }

    public sealed override void WriteDate(DateOnly value) => WriteFormatted(value, "O");

    public sealed override void WriteTime(TimeOnly value) => WriteFormatted(value, value.Ticks % TimeSpan.TicksPerSecond == 0 ? "R" : "O");

    public sealed override void WriteInterval(TimeSpan value, Storage storage)
    {
        if (storage.Format == StorageFormat.TimeSpanText)
        {
            WriteFormatted(value, "c");
        }
        else
        {
            WriteInt64(storage.Format == StorageFormat.TimeSpanMicroseconds ? value.Ticks / TimeSpan.TicksPerMicrosecond : value.Ticks);
        }
    }

    public sealed override ValueWriter BeginArray(Storage element, int count) => ArrayWriter.Start();

    public sealed override void EndArray(ValueWriter items) => ((ArrayWriter)items).Finish(this);

    private void WriteUtf8(scoped ReadOnlySpan<byte> text) => Write(new(CellType.Text, text));

    private void WriteFormatted<T>(T value, string format)
        where T : IUtf8SpanFormattable
    {
        Span<byte> text = stackalloc byte[32];
        value.TryFormat(text, out var length, format, CultureInfo.InvariantCulture);
        WriteUtf8(text[..length]);
    }
}

internal sealed class ParameterBinder : CellWriter
{
    private PreparedStatement _statement = null!;
    private int _index;

    public void Start(PreparedStatement statement) => (_statement, _index) = (statement, 0);

    public override void Write(Cell cell) => _statement.Bind(++_index, cell);
}
