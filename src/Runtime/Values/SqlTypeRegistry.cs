using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace OrmGen.Internal;

/// <summary>Finds the type for a value that stands beside no column: a raw SQL hole, a function's result or a cast.</summary>
internal static class SqlTypeRegistry
{
    public static void Register<T>(SqlType<T> type) => Slot<T>.Type ??= BuiltIn<T>() ?? type;

    public static SqlType<T>? Find<T>() => (Slot<T>.Type ??= BuiltIn<T>() ?? Enum<T>()) ?? (SqlType<T>?)Address<T>();

    /// <summary>The type for <typeparamref name="T"/>. A reference type allows NULL, since its annotation is gone at run time.</summary>
    public static SqlType<T> Get<T>()
    {
        var type = Find<T>() ?? throw Unsupported<T>();
        return default(T) is null ? type.AllowingNull() : type;
    }

    public static InvalidQueryException Unsupported<T>() => new(
        $"OrmGen cannot send or read a value of type {typeof(T)}. Use a type that a column can have, or put [Converter] on the type.");

    private static SqlType<T>? BuiltIn<T>() => (SqlType<T>?)(typeof(T).IsValueType ? ValueType<T>() : ReferenceType<T>());

    // Each test is a constant for a value type, so only the matching line is compiled.
    private static object? ValueType<T>()
    {
        if (typeof(T) == typeof(bool) || typeof(T) == typeof(bool?)) return Either<T, bool>(ScalarType<bool>.Default);
        if (typeof(T) == typeof(byte) || typeof(T) == typeof(byte?)) return Either<T, byte>(ScalarType<byte>.Default);
        if (typeof(T) == typeof(sbyte) || typeof(T) == typeof(sbyte?)) return Either<T, sbyte>(ScalarType<sbyte>.Default);
        if (typeof(T) == typeof(short) || typeof(T) == typeof(short?)) return Either<T, short>(ScalarType<short>.Default);
        if (typeof(T) == typeof(ushort) || typeof(T) == typeof(ushort?)) return Either<T, ushort>(ScalarType<ushort>.Default);
        if (typeof(T) == typeof(int) || typeof(T) == typeof(int?)) return Either<T, int>(ScalarType<int>.Default);
        if (typeof(T) == typeof(uint) || typeof(T) == typeof(uint?)) return Either<T, uint>(ScalarType<uint>.Default);
        if (typeof(T) == typeof(long) || typeof(T) == typeof(long?)) return Either<T, long>(ScalarType<long>.Default);
        if (typeof(T) == typeof(ulong) || typeof(T) == typeof(ulong?)) return Either<T, ulong>(ScalarType<ulong>.Default);
        if (typeof(T) == typeof(float) || typeof(T) == typeof(float?)) return Either<T, float>(ScalarType<float>.Default);
        if (typeof(T) == typeof(double) || typeof(T) == typeof(double?)) return Either<T, double>(ScalarType<double>.Default);
        if (typeof(T) == typeof(decimal) || typeof(T) == typeof(decimal?)) return Either<T, decimal>(ScalarType<decimal>.Default);
        if (typeof(T) == typeof(char) || typeof(T) == typeof(char?)) return Either<T, char>(ScalarType<char>.Default);
        if (typeof(T) == typeof(Guid) || typeof(T) == typeof(Guid?)) return Either<T, Guid>(ScalarType<Guid>.Default);
        if (typeof(T) == typeof(DateTime) || typeof(T) == typeof(DateTime?)) return Either<T, DateTime>(ScalarType<DateTime>.Default);
        if (typeof(T) == typeof(DateTimeOffset) || typeof(T) == typeof(DateTimeOffset?)) return Either<T, DateTimeOffset>(ScalarType<DateTimeOffset>.Default);
        if (typeof(T) == typeof(DateOnly) || typeof(T) == typeof(DateOnly?)) return Either<T, DateOnly>(ScalarType<DateOnly>.Default);
        if (typeof(T) == typeof(TimeOnly) || typeof(T) == typeof(TimeOnly?)) return Either<T, TimeOnly>(ScalarType<TimeOnly>.Default);
        if (typeof(T) == typeof(TimeSpan) || typeof(T) == typeof(TimeSpan?)) return Either<T, TimeSpan>(ScalarType<TimeSpan>.Default);
        if (typeof(T) == typeof(JsonElement) || typeof(T) == typeof(JsonElement?)) return Either<T, JsonElement>(JsonElementType.Default);
        if (typeof(T) == typeof(Range<int>) || typeof(T) == typeof(Range<int>?)) return Either<T, Range<int>>(RangeType<int>.Default);
        if (typeof(T) == typeof(Range<long>) || typeof(T) == typeof(Range<long>?)) return Either<T, Range<long>>(RangeType<long>.Default);
        if (typeof(T) == typeof(Range<decimal>) || typeof(T) == typeof(Range<decimal>?)) return Either<T, Range<decimal>>(RangeType<decimal>.Default);
        if (typeof(T) == typeof(Range<DateOnly>) || typeof(T) == typeof(Range<DateOnly>?)) return Either<T, Range<DateOnly>>(RangeType<DateOnly>.Default);
        if (typeof(T) == typeof(Range<DateTime>) || typeof(T) == typeof(Range<DateTime>?)) return Either<T, Range<DateTime>>(RangeType<DateTime>.Default);
        if (typeof(T) == typeof(Range<DateTimeOffset>) || typeof(T) == typeof(Range<DateTimeOffset>?)) return Either<T, Range<DateTimeOffset>>(RangeType<DateTimeOffset>.Default);
        return null;
    }

    private static object? ReferenceType<T>()
    {
        if (typeof(T) == typeof(string)) return TextType.Default;
        if (typeof(T) == typeof(byte[])) return BytesType.Default;
        if (typeof(T) == typeof(JsonNode)) return JsonNodeType<JsonNode>.Default;
        if (typeof(T) == typeof(JsonObject)) return JsonNodeType<JsonObject>.Default;
        if (typeof(T) == typeof(JsonArray)) return JsonNodeType<JsonArray>.Default;
        return null;
    }

    /// <summary>These are not kept in the slot, because a model's own converter for them comes first whenever it is registered.</summary>
    private static object? Address<T>()
    {
        if (typeof(T) == typeof(IPAddress)) return HostType.Default;
        if (typeof(T) == typeof(IPNetwork) || typeof(T) == typeof(IPNetwork?)) return Either<T, IPNetwork>(NetworkType.Default);
        return null;
    }

    private static object Either<T, TValue>(SqlType<TValue> type)
        where TValue : struct => typeof(T) == typeof(TValue) ? type : SqlTypes.NullableValue(type);

    private static SqlType<T>? Enum<T>() => !typeof(T).IsEnum ? null : Type.GetTypeCode(typeof(T)) switch
    {
        TypeCode.Byte => new EnumType<T, byte>(),
        TypeCode.SByte => new EnumType<T, sbyte>(),
        TypeCode.Int16 => new EnumType<T, short>(),
        TypeCode.UInt16 => new EnumType<T, ushort>(),
        TypeCode.Int32 => new EnumType<T, int>(),
        TypeCode.UInt32 => new EnumType<T, uint>(),
        TypeCode.Int64 => new EnumType<T, long>(),
        _ => new EnumType<T, ulong>(),
    };

    private static class Slot<T>
    {
        public static SqlType<T>? Type;
    }
}
