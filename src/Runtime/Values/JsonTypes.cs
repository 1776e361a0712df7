using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace OrmGen.Internal;

/// <summary>A value stored as a JSON document.</summary>
internal abstract class JsonType<T>() : SqlType<T>(new(ValueKind.Json))
{
    public override T Read(RowReader row) => TryRead(row, out var value) ? value : throw new InvalidCastException("It is a JSON null, but the C# type is not nullable.");

    // Another program may have stored a JSON null, which is as good as a missing document.
    internal override bool TryRead(RowReader row, out T value)
    {
        try
        {
            var json = ReadDocument(row);
            var isPresent = json.AsSpan().Trim() is not "null";
            value = isPresent ? Parse(json)! : default!;
            return isPresent;
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            throw new InvalidCastException($"It is not valid JSON for {typeof(T).Name}: {error.Message}", error);
        }
    }

    internal override void Write(ValueWriter writer, T value, bool storing) => writer.WriteJson(StorableJson.Check(Text(value)));

    internal override T Copy(T value) => Parse(Text(value))!;

    protected virtual string ReadDocument(RowReader row) => row.ReadJson();

    protected abstract T? Parse(string json);

    protected abstract string Format(T value);

    private string Text(T value)
    {
        try
        {
            return Format(value);
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException or NotSupportedException)
        {
            throw new ValueRefusedException($"cannot be written as JSON: {error.Message}", error);
        }
    }
}

internal sealed class JsonNodeType<T> : JsonType<T>
    where T : JsonNode
{
    public static readonly JsonNodeType<T> Default = new();

    protected override T? Parse(string json) => JsonNode.Parse(json) as T ?? throw new JsonException("It is another kind of JSON value.");

    protected override string Format(T value) => StorableJson.Write(value, static (writer, node) => node.WriteTo(writer));
}

internal sealed class JsonElementType : JsonType<JsonElement>
{
    public static readonly JsonElementType Default = new();

    protected override JsonElement Parse(string json) => JsonElement.Parse(json);

    protected override string Format(JsonElement value) => StorableJson.Write(value, static (writer, element) => element.WriteTo(writer));
}

internal sealed class SerializedJsonType<T>(JsonSerializerOptions options) : JsonType<T>
{
    internal override object SerializerOptions => options;

    // Looked up late, because a path that is only filtered on needs no type information.
    // Every path is nullable, whereas a serializer context knows a struct only as its member declares it.
    private JsonTypeInfo Info => field ??= options.GetTypeInfo(Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T));

    public static SerializedJsonType<T> From(IJsonTypeInfoResolver resolver) => new(new JsonSerializerOptions(JsonSerializerDefaults.Web)
    {
        TypeInfoResolver = resolver.WithAddedModifier(WholeDocuments.RefuseLosses),
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,

        // PostgreSQL reorders keys, which moves "$type" from the front.
        AllowOutOfOrderMetadataProperties = true,
    });

    protected override T? Parse(string json) => (T?)JsonSerializer.Deserialize(json, Info);

    protected override string Format(T value) => StorableJson.Write((value, Info), static (writer, item) => JsonSerializer.Serialize(writer, item.value, item.Info));
}

/// <summary>Writes one document as it was when a query took it. A copy made by deserializing would lack the members that only serialize.</summary>
internal sealed class SerializedDocument<T>(SqlType<T> type, string text) : SqlType<T>(type.Storage)
{
    public override T Read(RowReader row) => type.Read(row);

    internal override void Write(ValueWriter writer, T value, bool storing) => writer.WriteJson(text);
}
