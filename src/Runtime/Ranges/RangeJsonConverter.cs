using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace OrmGen.Infrastructure;

/// <summary>Serializes a range as its text. It is public so that a <c>JsonSerializerContext</c> can create it; applications do not name it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RangeJsonConverter : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => For(typeToConvert) is not null;

    /// <inheritdoc/>
    public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options) => For(typeToConvert);

    private static JsonConverter? For(Type type) =>
        type == typeof(Range<int>) ? new AsText<int>()
        : type == typeof(Range<long>) ? new AsText<long>()
        : type == typeof(Range<decimal>) ? new AsText<decimal>()
        : type == typeof(Range<DateOnly>) ? new AsText<DateOnly>()
        : type == typeof(Range<DateTime>) ? new AsText<DateTime>()
        : type == typeof(Range<DateTimeOffset>) ? new AsText<DateTimeOffset>()
        : null;

    private sealed class AsText<T> : JsonConverter<Range<T>>
        where T : struct, IComparable<T>
    {
        public override Range<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.TokenType == JsonTokenType.String
            ? Parse(reader.GetString()!)
            : throw new JsonException("A range must be a JSON string such as \"[1,5)\".");

        public override Range<T> ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, Range<T> value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());

        public override void WriteAsPropertyName(Utf8JsonWriter writer, Range<T> value, JsonSerializerOptions options) => writer.WritePropertyName(value.ToString());

        private static Range<T> Parse(string text)
        {
            try
            {
                return Range<T>.Parse(text);
            }
            catch (FormatException error)
            {
                throw new JsonException(error.Message, error);
            }
        }
    }
}
