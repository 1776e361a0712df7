using Npgsql;
using NpgsqlTypes;

namespace OrmGen.Postgres;

/// <summary>Hands values to Npgsql with their types, so that neither it nor the server has to guess.</summary>
internal abstract class PostgresWriter : ValueWriter
{
    public sealed override void WriteBoolean(bool value) => Put(value, NpgsqlDbType.Boolean);

    public sealed override void WriteInt16(short value) => Put(value, NpgsqlDbType.Smallint);

    public sealed override void WriteInt32(int value) => Put(value, NpgsqlDbType.Integer);

    public sealed override void WriteInt64(long value) => Put(value, NpgsqlDbType.Bigint);

    public sealed override void WriteSingle(float value) => Put(value, NpgsqlDbType.Real);

    public sealed override void WriteDouble(double value) => Put(value, NpgsqlDbType.Double);

    public sealed override void WriteDecimal(decimal value) => Put(value, NpgsqlDbType.Numeric);

    public sealed override void WriteText(string value) => Put(value, NpgsqlDbType.Text);

    public sealed override void WriteGuid(Guid value, Storage storage) => Put(value, NpgsqlDbType.Uuid);

    public sealed override void WriteBytes(byte[] value) => Put(value, NpgsqlDbType.Bytea);

    public sealed override void WriteDateTime(DateTime value, Storage storage) => Put(value, storage.Kind == ValueKind.Instant ? NpgsqlDbType.TimestampTz : NpgsqlDbType.Timestamp);

    public sealed override void WriteDate(DateOnly value) => Put(value, NpgsqlDbType.Date);

    public sealed override void WriteTime(TimeOnly value) => Put(value, NpgsqlDbType.Time);

    public sealed override void WriteInterval(TimeSpan value, Storage storage) => Put(value, NpgsqlDbType.Interval);

    public sealed override void WriteJson(string value) => Put(value, NpgsqlDbType.Jsonb);

    public sealed override void WriteRange<T>(Range<T> value) => Put(
        value.IsEmpty ? NpgsqlRange<T>.Empty : new(value.Lower ?? default, value.LowerInclusive, value.Lower is null, value.Upper ?? default, value.UpperInclusive, value.Upper is null),
        PostgresTypes.DriverType(RangeType<T>.Default.Storage));

    public sealed override bool TryWriteWhole(Array items)
    {
        switch (items)
        {
            case int[] numbers: Put(numbers, NpgsqlDbType.Integer | NpgsqlDbType.Array); return true;
            case long[] numbers: Put(numbers, NpgsqlDbType.Bigint | NpgsqlDbType.Array); return true;
            case Guid[] guids: Put(guids, NpgsqlDbType.Uuid | NpgsqlDbType.Array); return true;
            default: return false;
        }
    }

    public sealed override ValueWriter BeginArray(Storage element, int count)
    {
        Element = element;
        return new CapturingWriter();
    }

    public sealed override void EndArray(ValueWriter items)
    {
        var values = ((CapturingWriter)items).Values;
        var type = PostgresTypes.DriverType(Element) | NpgsqlDbType.Array;
        switch (Element.Kind)
        {
            case ValueKind.Boolean: PutItems<bool?>(values, type); break;
            case ValueKind.Int16: PutItems<short?>(values, type); break;
            case ValueKind.Int32: PutItems<int?>(values, type); break;
            case ValueKind.Int64: PutItems<long?>(values, type); break;
            case ValueKind.Decimal: PutItems<decimal?>(values, type); break;
            case ValueKind.Single: PutItems<float?>(values, type); break;
            case ValueKind.Double: PutItems<double?>(values, type); break;
            case ValueKind.Guid: PutItems<Guid?>(values, type); break;
            case ValueKind.Bytes: PutItems<byte[]?>(values, type); break;
            case ValueKind.Instant or ValueKind.WallClock: PutItems<DateTime?>(values, type); break;
            case ValueKind.Date: PutItems<DateOnly?>(values, type); break;
            case ValueKind.Time: PutItems<TimeOnly?>(values, type); break;
            case ValueKind.Interval: PutItems<TimeSpan?>(values, type); break;
            default: PutItems<string?>(values, type); break;
        }
    }

    private Storage Element { get; set; } = null!;

    protected abstract void Put<T>(T value, NpgsqlDbType type);

    private void PutItems<T>(List<object?> values, NpgsqlDbType type) => Put(values.Select(value => (T)value!).ToArray(), type);
}

internal sealed class ParameterWriter(NpgsqlParameterCollection parameters) : PostgresWriter
{
    public override void WriteNull(Storage storage) => parameters.Add(new NpgsqlParameter { NpgsqlDbType = PostgresTypes.DriverType(storage), Value = DBNull.Value });

    protected override void Put<T>(T value, NpgsqlDbType type) => parameters.Add(new NpgsqlParameter<T> { NpgsqlDbType = type, TypedValue = value });
}

internal sealed class CopyWriter(NpgsqlBinaryImporter importer) : PostgresWriter
{
    public override void WriteNull(Storage storage) => importer.WriteNull();

    protected override void Put<T>(T value, NpgsqlDbType type) => importer.Write(value, type);
}
