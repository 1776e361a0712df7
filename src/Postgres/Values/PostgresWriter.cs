using Npgsql;
using NpgsqlTypes;

namespace OrmGen.Postgres;

/// <summary>Hands values to Npgsql with their types, so that neither it nor the server has to guess.</summary>
internal sealed class PostgresWriter : ValueWriter
{
    // One class serves both, because a generic virtual method would slow every value of a COPY.
    private readonly NpgsqlParameterCollection? _parameters;
    private readonly NpgsqlBinaryImporter? _importer;

    public PostgresWriter(NpgsqlParameterCollection parameters) => _parameters = parameters;

    public PostgresWriter(NpgsqlBinaryImporter importer) => _importer = importer;

    /// <summary>
    /// In a COPY, a value that fills the buffer waits for the server, and this must be awaited before the next is written.
    /// It cannot be cancelled, because Npgsql would break the connection, and any outer transaction with it.
    /// </summary>
    public Task LastWrite { get; private set; } = Task.CompletedTask;

    public override void WriteNull(Storage storage)
    {
        Remember(_importer?.WriteNullAsync());
        _parameters?.Add(new NpgsqlParameter { NpgsqlDbType = PostgresTypes.DriverType(storage), Value = DBNull.Value });
    }

    public override void WriteBoolean(bool value) => Put(value, NpgsqlDbType.Boolean);

    public override void WriteInt16(short value) => Put(value, NpgsqlDbType.Smallint);

    public override void WriteInt32(int value) => Put(value, NpgsqlDbType.Integer);

    public override void WriteInt64(long value) => Put(value, NpgsqlDbType.Bigint);

    public override void WriteSingle(float value) => Put(value, NpgsqlDbType.Real);

    public override void WriteDouble(double value) => Put(value, NpgsqlDbType.Double);

    public override void WriteDecimal(decimal value) => Put(value, NpgsqlDbType.Numeric);

    public override void WriteText(string value) => Put(value, NpgsqlDbType.Text);

    public override void WriteUntyped(string value) => Put(value, NpgsqlDbType.Unknown);

    /// <summary>The spelling may have come from a client, and so is taken only if it is a number that the server can hold.</summary>
    public override void WriteSpelled(SpelledValue value, Storage storage)
    {
        if (value is { Value: decimal, Spelling: string exact } && Numerics.IsWideText(exact))
        {
            WriteUntyped(exact);
        }
        else
        {
            base.WriteSpelled(value, storage);
        }
    }

    public override void WriteGuid(Guid value, Storage storage) => Put(value, NpgsqlDbType.Uuid);

    public override void WriteBytes(byte[] value) => Put(value, NpgsqlDbType.Bytea);

    public override void WriteDateTime(DateTime value, Storage storage) => Put(value, storage.Kind == ValueKind.Instant ? NpgsqlDbType.TimestampTz : NpgsqlDbType.Timestamp);

    public override void WriteDate(DateOnly value) => Put(value, NpgsqlDbType.Date);

    public override void WriteTime(TimeOnly value) => Put(value, NpgsqlDbType.Time);

    public override void WriteInterval(TimeSpan value, Storage storage) => Put(value, NpgsqlDbType.Interval);

    public override void WriteJson(string value) => Put(value, NpgsqlDbType.Jsonb);

    public override void WriteRange<T>(Range<T> value) => Put(
        value.IsEmpty ? NpgsqlRange<T>.Empty : new(value.Lower ?? default, value.LowerInclusive, value.Lower is null, value.Upper ?? default, value.UpperInclusive, value.Upper is null),
        PostgresTypes.DriverType(RangeType<T>.Default.Storage));

    public override bool TryWriteWhole(Array items)
    {
        switch (items)
        {
            case int[] numbers: Put(numbers, NpgsqlDbType.Integer | NpgsqlDbType.Array); return true;
            case long[] numbers: Put(numbers, NpgsqlDbType.Bigint | NpgsqlDbType.Array); return true;
            case Guid[] guids: Put(guids, NpgsqlDbType.Uuid | NpgsqlDbType.Array); return true;
            default: return false;
        }
    }

    public override ValueWriter BeginArray(Storage element, int count)
    {
        Element = element;
        return new CapturingWriter();
    }

    public override void EndArray(ValueWriter items)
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

    private void Put<T>(T value, NpgsqlDbType type)
    {
        Remember(_importer?.WriteAsync(value, type));
        _parameters?.Add(new NpgsqlParameter<T> { NpgsqlDbType = type, TypedValue = value });
    }

    private void Remember(Task? write)
    {
        if (write is { IsCompletedSuccessfully: false })
        {
            LastWrite = write;
        }
    }

    private void PutItems<T>(List<object?> values, NpgsqlDbType type) => Put(values.Select(value => (T)value!).ToArray(), type);
}
