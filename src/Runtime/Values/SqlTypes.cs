using System.ComponentModel;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace OrmGen.Infrastructure;

/// <summary>Builds the types of columns. For generated code, not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SqlTypes
{
    /// <summary>A bool, number, char, Guid, date or time.</summary>
    public static SqlType<T> Scalar<T>(StorageFormat format = StorageFormat.Default)
        where T : struct =>
        format == StorageFormat.Default ? ScalarType<T>.Default : new ScalarType<T>(ScalarType<T>.Default.Storage with { Format = format });

    /// <summary>A decimal with limited digits.</summary>
    public static SqlType<decimal> Numeric(int precision, int scale) =>
        new ScalarType<decimal>(new(ValueKind.Decimal) { Precision = precision, Scale = scale });

    /// <summary>A date and time in no particular zone.</summary>
    public static SqlType<DateTime> WallClock(StorageFormat format = StorageFormat.Default) =>
        new ScalarType<DateTime>(new(ValueKind.WallClock) { Format = format });

    /// <summary>Text of at most <paramref name="maxLength"/> characters, or of any length for 0.</summary>
    public static SqlType<string> Text(int maxLength = 0) => maxLength == 0 ? TextType.Default : new TextType(maxLength);

    /// <summary>Binary data.</summary>
    public static SqlType<byte[]> Bytes() => BytesType.Default;

    /// <summary>Text in a column that may hold numbers too.</summary>
    public static SqlType<string> UntypedText() => new TextType(0, StorageFormat.Untyped);

    /// <summary>Binary data in a column that may hold text and numbers too.</summary>
    public static SqlType<byte[]> UntypedBytes() => new BytesType(StorageFormat.Untyped);

    /// <summary>An IP address.</summary>
    public static SqlType<System.Net.IPAddress> Address() => HostType.Default;

    /// <summary>An IP network.</summary>
    public static SqlType<System.Net.IPNetwork> Network() => NetworkType.Default;

    /// <summary>The dictionary of an hstore.</summary>
    public static SqlType<Dictionary<string, string?>> Pairs() => new PairsType(allowsNull: true);

    /// <summary>The dictionary of an hstore that has no NULL values.</summary>
    public static SqlType<Dictionary<string, string>> RequiredPairs() => new PairsType(allowsNull: false)!;

    /// <summary>An enum stored as its underlying type, <typeparamref name="TNumber"/>.</summary>
    public static SqlType<TEnum> Enum<TEnum, TNumber>()
        where TEnum : struct, Enum
        where TNumber : struct => new EnumType<TEnum, TNumber>();

    /// <summary>An enum stored by name. The arrays run in parallel; <paramref name="values"/> orders the members.</summary>
    public static SqlType<T> EnumByName<T>(string[] names, T[] members, long[] values)
        where T : struct, Enum => NamedEnumType<T>.Of(names, members, values);

    /// <summary>A type stored as another.</summary>
    public static SqlType<TValue> Converted<TValue, TStored>(SqlType<TStored> stored, IValueConverter<TValue, TStored> converter)
    {
        var type = new ConvertedType<TValue, TStored>(stored, converter);
        ((Converter<TValue>)type.Storage.Converter!).Type = type;
        return type;
    }

    /// <summary>An array of scalars.</summary>
    public static SqlType<T[]> Array<T>(SqlType<T> item) => new ArrayType<T>(item);

    /// <summary>A list of scalars.</summary>
    public static SqlType<List<T>> List<T>(SqlType<T> item) => new ListType<T>(item);

    /// <summary>A range.</summary>
    public static SqlType<Range<T>> Range<T>()
        where T : struct, IComparable<T> => RangeType<T>.Default;

    /// <summary>A <c>JsonNode</c>, <c>JsonObject</c> or <c>JsonArray</c>.</summary>
    public static SqlType<T> JsonNode<T>()
        where T : JsonNode => JsonNodeType<T>.Default;

    /// <summary>A <c>JsonElement</c>.</summary>
    public static SqlType<System.Text.Json.JsonElement> JsonElement() => JsonElementType.Default;

    /// <summary>A type serialized as JSON.</summary>
    public static SqlType<T> Json<T>(IJsonTypeInfoResolver resolver) => SerializedJsonType<T>.From(resolver);

    /// <summary>The nullable form of a value type.</summary>
    public static SqlType<T?> NullableValue<T>(SqlType<T> type)
        where T : struct => (SqlType<T?>)(type.NullableTwin ??= new NullableValueType<T>(type));

    /// <summary>The nullable form of a reference type.</summary>
    public static SqlType<T?> NullableReference<T>(SqlType<T> type)
        where T : class => type.AllowingNull()!;

    /// <summary>Makes a type that is not built in usable in raw SQL. The first registration for a type stands.</summary>
    public static void Register<T>(SqlType<T> type) => SqlTypeRegistry.Register(type);
}
