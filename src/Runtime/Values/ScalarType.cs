namespace OrmGen.Internal;

/// <summary>The built-in value types. Each test on <typeparamref name="T"/> is a constant, so an instantiation compiles to one branch.</summary>
internal sealed class ScalarType<T>(Storage storage) : SqlType<T>(storage)
    where T : struct
{
    public static readonly ScalarType<T> Default = new(DefaultStorage());

    internal override SqlType<T> Unrounded => typeof(T) == typeof(decimal) && Storage.Precision > 0 ? field ??= new ScalarType<T>(Storage with { Precision = 0 }) : this;

    public override T Read(RowReader row)
    {
        if (typeof(T) == typeof(bool)) return (T)(object)(Storage.Format == StorageFormat.Default ? row.ReadBoolean() : row.ReadBoolean(Storage));
        if (typeof(T) == typeof(byte)) return (T)(object)checked((byte)row.ReadInt16());
        if (typeof(T) == typeof(sbyte)) return (T)(object)checked((sbyte)row.ReadInt16());
        if (typeof(T) == typeof(short)) return (T)(object)row.ReadInt16();
        if (typeof(T) == typeof(ushort)) return (T)(object)checked((ushort)row.ReadInt32());
        if (typeof(T) == typeof(int)) return (T)(object)row.ReadInt32();
        if (typeof(T) == typeof(uint)) return (T)(object)checked((uint)row.ReadInt64());
        if (typeof(T) == typeof(long)) return (T)(object)row.ReadInt64();
        if (typeof(T) == typeof(ulong)) return (T)(object)Decimals.ToWhole(row.ReadDecimal(Storage));
        if (typeof(T) == typeof(float)) return (T)(object)row.ReadSingle();
        if (typeof(T) == typeof(double)) return (T)(object)row.ReadDouble();
        if (typeof(T) == typeof(decimal)) return (T)(object)Decimals.WithScaleOf(row.ReadDecimal(Storage), Storage);
        if (typeof(T) == typeof(char)) return (T)(object)row.ReadCharacter();
        if (typeof(T) == typeof(Guid)) return (T)(object)row.ReadGuid(Storage);
        if (typeof(T) == typeof(DateTime)) return (T)(object)DateTime.SpecifyKind(row.ReadDateTime(Storage), TimeKind);
        if (typeof(T) == typeof(DateTimeOffset)) return (T)(object)new DateTimeOffset(row.ReadDateTime(Storage).Ticks, TimeSpan.Zero);
        if (typeof(T) == typeof(DateOnly)) return (T)(object)row.ReadDate();
        if (typeof(T) == typeof(TimeOnly)) return (T)(object)row.ReadTime();
        return (T)(object)row.ReadInterval(Storage);
    }

    internal override void Write(ValueWriter writer, T value, bool storing)
    {
        if (typeof(T) == typeof(bool)) writer.WriteBoolean((bool)(object)value, Storage);
        else if (typeof(T) == typeof(byte)) writer.WriteInt16((byte)(object)value);
        else if (typeof(T) == typeof(sbyte)) writer.WriteInt16((sbyte)(object)value);
        else if (typeof(T) == typeof(short)) writer.WriteInt16((short)(object)value);
        else if (typeof(T) == typeof(ushort)) writer.WriteInt32((ushort)(object)value);
        else if (typeof(T) == typeof(int)) writer.WriteInt32((int)(object)value);
        else if (typeof(T) == typeof(uint)) writer.WriteInt64((uint)(object)value);
        else if (typeof(T) == typeof(long)) writer.WriteInt64((long)(object)value);
        else if (typeof(T) == typeof(ulong)) writer.WriteDecimal((ulong)(object)value);
        else if (typeof(T) == typeof(float)) writer.WriteSingle((float)Number((float)(object)value));
        else if (typeof(T) == typeof(double)) writer.WriteDouble(Number((double)(object)value));
        else if (typeof(T) == typeof(decimal)) writer.WriteDecimal(storing ? Decimals.Fit((decimal)(object)value, Storage) : (decimal)(object)value);
        else if (typeof(T) == typeof(char)) writer.WriteText(TextType.Storable(((char)(object)value).ToString()));
        else if (typeof(T) == typeof(Guid)) writer.WriteGuid((Guid)(object)value, Storage);
        else if (typeof(T) == typeof(DateTime)) writer.WriteDateTime(Microseconds.Of((DateTime)(object)value, TimeKind), Storage);
        else if (typeof(T) == typeof(DateTimeOffset)) writer.WriteDateTime(Microseconds.Of((DateTimeOffset)(object)value), Storage);
        else if (typeof(T) == typeof(DateOnly)) writer.WriteDate((DateOnly)(object)value);
        else if (typeof(T) == typeof(TimeOnly)) writer.WriteTime(new TimeOnly(Microseconds.Of(((TimeOnly)(object)value).Ticks)));
        else writer.WriteInterval(new TimeSpan(Microseconds.Of(((TimeSpan)(object)value).Ticks)), Storage);
    }

    private DateTimeKind TimeKind => Storage.Kind == ValueKind.Instant ? DateTimeKind.Utc : DateTimeKind.Unspecified;

    // Adding zero turns -0 into 0, which is all that SQLite can keep of it.
    private static double Number(double value) => double.IsNaN(value)
        ? throw new ValueRefusedException("is NaN, which SQLite cannot store. Use null for a missing number.")
        : value + 0.0;

    private static Storage DefaultStorage()
    {
        if (typeof(T) == typeof(bool)) return Storage.Boolean;
        if (typeof(T) == typeof(byte)) return new(ValueKind.Int16) { Holder = TypeCode.Byte };
        if (typeof(T) == typeof(sbyte)) return new(ValueKind.Int16) { Holder = TypeCode.SByte };
        if (typeof(T) == typeof(short)) return new(ValueKind.Int16);
        if (typeof(T) == typeof(ushort)) return new(ValueKind.Int32) { Holder = TypeCode.UInt16 };
        if (typeof(T) == typeof(int)) return new(ValueKind.Int32);
        if (typeof(T) == typeof(uint)) return new(ValueKind.Int64) { Holder = TypeCode.UInt32 };
        if (typeof(T) == typeof(long)) return new(ValueKind.Int64);
        if (typeof(T) == typeof(ulong)) return new(ValueKind.Decimal) { Precision = 20, Holder = TypeCode.UInt64 };
        if (typeof(T) == typeof(float)) return new(ValueKind.Single);
        if (typeof(T) == typeof(double)) return new(ValueKind.Double);
        if (typeof(T) == typeof(decimal)) return new(ValueKind.Decimal);
        if (typeof(T) == typeof(char)) return new(ValueKind.Text) { MaxLength = 1, Holder = TypeCode.Char };
        if (typeof(T) == typeof(Guid)) return new(ValueKind.Guid);
        if (typeof(T) == typeof(DateTime)) return new(ValueKind.Instant);
        if (typeof(T) == typeof(DateTimeOffset)) return new(ValueKind.Instant) { Format = StorageFormat.DateTimeWithOffset, HasOffset = true };
        if (typeof(T) == typeof(DateOnly)) return new(ValueKind.Date);
        if (typeof(T) == typeof(TimeOnly)) return new(ValueKind.Time);
        if (typeof(T) == typeof(TimeSpan)) return new(ValueKind.Interval);
        throw SqlTypeRegistry.Unsupported<T>();
    }
}
