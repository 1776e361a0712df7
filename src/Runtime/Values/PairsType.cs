using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>A dictionary of texts, as a JSON object. PostgreSQL keeps it as an hstore.</summary>
internal sealed class PairsType(bool allowsNull) : JsonType<Dictionary<string, string?>>
{
    public static Dictionary<string, string?> FromJson(string json)
    {
        var pairs = new Dictionary<string, string?>();
        var document = JsonElement.Parse(json);
        foreach (var pair in (document.ValueKind == JsonValueKind.Object ? document : throw new JsonException("It is not an object.")).EnumerateObject())
        {
            pairs[pair.Name] = pair.Value.ValueKind is JsonValueKind.String or JsonValueKind.Null
                ? pair.Value.GetString()
                : throw new JsonException($"The value under '{pair.Name}' is not text.");
        }

        return pairs;
    }

    /// <summary>The keys are sorted, so that equal dictionaries have equal text.</summary>
    public static string ToJson(Dictionary<string, string?> pairs) => StorableJson.Write(pairs, static (writer, all) =>
    {
        writer.WriteStartObject();
        foreach (var key in all.Keys.Order(StringComparer.Ordinal))
        {
            writer.WriteString(TextType.Storable(key), all[key] is { } value ? TextType.Storable(value) : null);
        }

        writer.WriteEndObject();
    });

    protected override string ReadDocument(RowReader row) => row.ReadPairs();

    protected override Dictionary<string, string?> Parse(string json) =>
        FromJson(json) is var pairs && Fits(pairs) ? pairs : throw new JsonException("One of its values is NULL. Declare the values as string?.");

    protected override string Format(Dictionary<string, string?> value) =>
        Fits(value) ? ToJson(value) : throw new ValueRefusedException("has a null value, which could not be read back. Remove it, or declare the values as string?.");

    private bool Fits(Dictionary<string, string?> pairs) => allowsNull || !pairs.ContainsValue(null);
}
