using Npgsql;
using NpgsqlTypes;

namespace OrmGen.Postgres;

/// <summary>Reads the current row of an Npgsql reader.</summary>
internal sealed class PostgresRowReader(NpgsqlDataReader reader) : RowReader
{
    /// <summary>One bit for each of the first columns that has been seen to be a plain integer, to save asking on every row.</summary>
    private ulong _integers;

    internal override string[] ColumnNames() => [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];

    internal override bool ReadBoolean() => reader.GetBoolean(Next());

    internal override short ReadInt16() => checked((short)ReadInt64());

    internal override int ReadInt32() => checked((int)ReadInt64());

    // Npgsql reads a number only as its own type, whereas SQLite has just two. Any that converts exactly is taken.
    internal override long ReadInt64()
    {
        var ordinal = Next();
        var bit = ordinal < 64 ? 1UL << ordinal : 0;
        var type = (_integers & bit) != 0 ? Oids.Integer : reader.GetDataTypeOID(ordinal);
        _integers |= type == Oids.Integer ? bit : 0;
        return type switch
        {
            Oids.Integer => reader.GetInt32(ordinal),
            Oids.SmallInt => reader.GetInt16(ordinal),
            Oids.Numeric or Oids.Double or Oids.Real => Decimal(ordinal) is var number && decimal.IsInteger(number)
                ? (long)number
                : throw new InvalidCastException("It is not a whole number."),
            _ => reader.GetInt64(ordinal),
        };
    }

    internal override float ReadSingle() => ReadDouble() is var number && float.IsInfinity((float)number) && double.IsFinite(number)
        ? throw new InvalidCastException("It is not within the range of a float.")
        : (float)number;

    internal override double ReadDouble()
    {
        var ordinal = Next();
        return reader.GetDataTypeOID(ordinal) switch
        {
            Oids.Real => reader.GetFloat(ordinal),

            // With the zeros of a wide scale, the digits would be rounded once before they are divided.
            Oids.Numeric or Oids.BigInt or Oids.Integer or Oids.SmallInt => (double)Decimals.Trim(Decimal(ordinal)),
            _ => reader.GetDouble(ordinal),
        };
    }

    internal override decimal ReadDecimal(Storage storage) => Decimal(Next());

    // The server drops the padding of a char(n) whenever it takes the value as text, so a padded one would not find its own row.
    internal override string ReadText()
    {
        var ordinal = Next();
        var text = reader.GetString(ordinal);
        return text.EndsWith(' ') && reader.GetDataTypeOID(ordinal) == Oids.PaddedText ? text.TrimEnd(' ') : text;
    }

    internal override string ReadAddress(AddressKind kind)
    {
        var ordinal = Next();
        return reader.GetDataTypeOID(ordinal) is Addresses.Inet or Addresses.Cidr ? Addresses.Decode(Binary(ordinal), kind) : reader.GetString(ordinal);
    }

    // Raw SQL gives the hstore itself. Like every type from an extension, it has no fixed number.
    internal override string ReadPairs()
    {
        var ordinal = Next();
        return reader.GetDataTypeOID(ordinal) >= Oids.FirstAdded ? Hstore.Decode(Binary(ordinal)) : reader.GetString(ordinal);
    }

    internal override char ReadCharacter() => char.Parse(reader.GetString(Next()));

    internal override Guid ReadGuid(Storage storage) => reader.GetGuid(Next());

    internal override byte[] ReadBytes() => Take<byte[]>();

    internal override DateTime ReadDateTime(Storage storage)
    {
        var ordinal = Next();
        var time = reader.GetDateTime(ordinal);
        return LegacyTimes.WasMoved(time) ? LegacyTimes.Decode(reader.GetInt64(ordinal)) : time;
    }

    internal override DateOnly ReadDate() => Take<DateOnly>();

    internal override TimeOnly ReadTime() => Take<TimeOnly>();

    internal override TimeSpan ReadInterval(Storage storage) => Span(Take<NpgsqlInterval>());

    internal override string ReadJson() => reader.GetString(Next());

    internal override Range<T> ReadRange<T>()
    {
        var ordinal = Next();
        var range = reader.GetFieldValue<NpgsqlRange<T>>(ordinal);
        if (range is NpgsqlRange<DateTime> times && (times.LowerBound.Kind != DateTimeKind.Utc || times.UpperBound.Kind != DateTimeKind.Utc))
        {
            range = (NpgsqlRange<T>)(object)LegacyTimes.Decode(reader.GetFieldValue<NpgsqlRange<long>>(ordinal));
        }

        // A date range can include 'infinity', which has no next day to stand as its upper bound.
        var isEndless = range.UpperBoundInfinite || (range is { UpperBoundIsInclusive: true, UpperBound: DateOnly last } && last == DateOnly.MaxValue);
        return range.IsEmpty
            ? default
            : new(range.LowerBoundInfinite ? null : range.LowerBound, isEndless ? null : range.UpperBound, range.LowerBoundIsInclusive, range.UpperBoundIsInclusive);
    }

    internal override RowReader ReadArray(Storage element, out int count)
    {
        var items = element.Kind switch
        {
            ValueKind.Boolean => Items<bool?>(),
            ValueKind.Int16 => Items<short?>(),
            ValueKind.Int32 => Items<int?>(),
            ValueKind.Int64 => Items<long?>(),
            ValueKind.Decimal => Items<decimal?>(),
            ValueKind.Single => Items<float?>(),
            ValueKind.Double => Items<double?>(),
            ValueKind.Guid => Items<Guid?>(),
            ValueKind.Bytes => Items<byte[]?>(),
            ValueKind.Instant or ValueKind.WallClock => Times(),
            ValueKind.Date => Items<DateOnly?>(),
            ValueKind.Time => Items<TimeOnly?>(),
            ValueKind.Interval => Array.ConvertAll(Take<NpgsqlInterval?[]>(), object? (item) => item is null ? null : Span(item.Value)),
            _ when element.Address != AddressKind.None => AddressItems(element.Address),
            _ => Items<string?>(),
        };
        count = items.Length;
        return new ItemReader(items);
    }

    internal override object? ReadSpelled(Storage storage)
    {
        var value = base.ReadSpelled(storage);
        Position--;
        var ordinal = Next();
        var isNumeric = value is decimal && reader.GetDataTypeOID(ordinal) == Oids.Numeric;
        return isNumeric && Numerics.WideText(reader, ordinal) is { } exact ? new SpelledValue(value!, exact) : value;
    }

    private protected override bool IsNull(int ordinal) => reader.IsDBNull(ordinal);

    /// <summary>A month counts as 30 days, as it does when the server compares intervals.</summary>
    private static TimeSpan Span(NpgsqlInterval interval) =>
        new(checked((((interval.Months * 30L) + interval.Days) * TimeSpan.TicksPerDay) + (interval.Time * TimeSpan.TicksPerMicrosecond)));

    private decimal Decimal(int ordinal) => reader.GetDataTypeOID(ordinal) switch
    {
        Oids.Numeric => Numerics.Read(reader, ordinal),
        Oids.BigInt => reader.GetInt64(ordinal),
        Oids.Integer => reader.GetInt32(ordinal),
        Oids.SmallInt => reader.GetInt16(ordinal),
        Oids.Double => (decimal)reader.GetDouble(ordinal),
        Oids.Real => (decimal)reader.GetFloat(ordinal),
        _ => reader.GetDecimal(ordinal),
    };

    private byte[] Binary(int ordinal)
    {
        var bytes = new byte[reader.GetBytes(ordinal, 0, null, 0, 0)];
        reader.GetBytes(ordinal, 0, bytes, 0, bytes.Length);
        return bytes;
    }

    private object?[] AddressItems(AddressKind kind)
    {
        var ordinal = Next();
        return reader.GetDataTypeOID(ordinal) is Addresses.InetArray or Addresses.CidrArray
            ? Addresses.DecodeArray(Binary(ordinal), kind)
            : [.. reader.GetFieldValue<string?[]>(ordinal)];
    }

    private T Take<T>() => reader.GetFieldValue<T>(Next());

    private object?[] Items<T>() => Array.ConvertAll(Take<T[]>(), item => (object?)item);

    private object?[] Times()
    {
        var ordinal = Next();
        var times = reader.GetFieldValue<DateTime?[]>(ordinal);
        return Array.Exists(times, time => LegacyTimes.WasMoved(time.GetValueOrDefault()))
            ? Array.ConvertAll(reader.GetFieldValue<long?[]>(ordinal), object? (stored) => stored is null ? null : LegacyTimes.Decode(stored.Value))
            : Array.ConvertAll(times, time => (object?)time);
    }

    private static class Oids
    {
        public const uint BigInt = 20, SmallInt = 21, Integer = 23, Real = 700, Double = 701, PaddedText = 1042, Numeric = 1700, FirstAdded = 16384;
    }
}

/// <summary>The items of an array that Npgsql has already read.</summary>
internal class ItemReader(object?[] items) : RowReader
{
    internal override bool ReadBoolean() => Take<bool>();

    internal override short ReadInt16() => Take<short>();

    internal override int ReadInt32() => Take<int>();

    internal override long ReadInt64() => Take<long>();

    internal override float ReadSingle() => Take<float>();

    internal override double ReadDouble() => Take<double>();

    internal override decimal ReadDecimal(Storage storage) => Take<decimal>();

    internal override string ReadText() => Take<string>();

    internal override Guid ReadGuid(Storage storage) => Take<Guid>();

    internal override byte[] ReadBytes() => Take<byte[]>();

    internal override DateTime ReadDateTime(Storage storage) => Take<DateTime>();

    internal override DateOnly ReadDate() => Take<DateOnly>();

    internal override TimeOnly ReadTime() => Take<TimeOnly>();

    internal override TimeSpan ReadInterval(Storage storage) => Take<TimeSpan>();

    internal override string ReadJson() => Take<string>();

    internal override RowReader ReadArray(Storage element, out int count) => throw NotAScalar();

    internal override Range<T> ReadRange<T>() => throw NotAScalar();

    private protected override bool IsNull(int ordinal) => items[ordinal] is null;

    private static InvalidCastException NotAScalar() => new("An array can hold only single values.");

    private T Take<T>() => (T)(items[Next()] ?? throw new InvalidCastException("One of its items is NULL."));
}
