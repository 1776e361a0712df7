using Npgsql;
using NpgsqlTypes;

namespace OrmGen.Postgres;

/// <summary>Reads the current row of an Npgsql reader.</summary>
internal sealed class PostgresRowReader(NpgsqlDataReader reader) : RowReader
{
    internal override string[] ColumnNames() => [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];

    internal override bool ReadBoolean() => reader.GetBoolean(Next());

    internal override short ReadInt16() => reader.GetInt16(Next());

    internal override int ReadInt32() => reader.GetInt32(Next());

    internal override long ReadInt64() => reader.GetInt64(Next());

    internal override float ReadSingle() => reader.GetFloat(Next());

    internal override double ReadDouble() => reader.GetDouble(Next());

    internal override decimal ReadDecimal(Storage storage) => Numerics.Read(reader, Next(), storage);

    internal override string ReadText() => reader.GetString(Next());

    internal override Guid ReadGuid(Storage storage) => reader.GetGuid(Next());

    internal override byte[] ReadBytes() => Take<byte[]>();

    internal override DateTime ReadDateTime(Storage storage) => reader.GetDateTime(Next());

    internal override DateOnly ReadDate() => Take<DateOnly>();

    internal override TimeOnly ReadTime() => Take<TimeOnly>();

    internal override TimeSpan ReadInterval(Storage storage) => Take<TimeSpan>();

    internal override string ReadJson() => reader.GetString(Next());

    internal override Range<T> ReadRange<T>()
    {
        var range = Take<NpgsqlRange<T>>();
        return range.IsEmpty
            ? default
            : new(range.LowerBoundInfinite ? null : range.LowerBound, range.UpperBoundInfinite ? null : range.UpperBound, range.LowerBoundIsInclusive, range.UpperBoundIsInclusive);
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
            ValueKind.Instant or ValueKind.WallClock => Items<DateTime?>(),
            ValueKind.Date => Items<DateOnly?>(),
            ValueKind.Time => Items<TimeOnly?>(),
            ValueKind.Interval => Items<TimeSpan?>(),
            _ => Items<string?>(),
        };
        count = items.Length;
        return new ItemReader(items);
    }

    private protected override bool IsNull(int ordinal) => reader.IsDBNull(ordinal);

    private T Take<T>() => reader.GetFieldValue<T>(Next());

    private object?[] Items<T>() => Array.ConvertAll(Take<T[]>(), item => (object?)item);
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
