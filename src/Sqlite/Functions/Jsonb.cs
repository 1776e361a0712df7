using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace OrmGen.Sqlite;

/// <summary>What PostgreSQL's jsonb means by a path, equality and order.</summary>
internal static class Jsonb
{
    /// <summary>A step is a key of an object, or the index of an array item, which counts from the end when negative.</summary>
    public static JsonElement Step(JsonElement place, string step)
    {
        if (place.ValueKind == JsonValueKind.Object)
        {
            return place.TryGetProperty(step, out var member) ? member : default;
        }

        const NumberStyles Index = NumberStyles.AllowLeadingWhite | NumberStyles.AllowLeadingSign;
        var length = place.ValueKind == JsonValueKind.Array ? place.GetArrayLength() : 0;
        return int.TryParse(step, Index, CultureInfo.InvariantCulture, out var index) && index < length && index >= -length ? place[index < 0 ? index + length : index] : default;
    }

    public static bool HasKey(JsonElement place, string key) => place.ValueKind switch
    {
        JsonValueKind.Object => place.TryGetProperty(key, out _),
        JsonValueKind.Array => place.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.String && item.ValueEquals(key)),
        _ => place.ValueKind == JsonValueKind.String && place.ValueEquals(key),
    };

    /// <summary>JSON that is the same text for documents that are equal.</summary>
    public static string Canonical(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => $"{{{string.Join(',', Members(value).Select(member => $"{Quoted(member.Name)}:{Canonical(member.Value)}"))}}}",
        JsonValueKind.Array => $"[{string.Join(',', value.EnumerateArray().Select(Canonical))}]",
        JsonValueKind.String => Quoted(value.GetString()!),
        JsonValueKind.Number => BigDecimal.Parse(value.GetRawText()).ToString(0),
        _ => value.GetRawText(),
    };

    /// <summary>PostgreSQL sorts an empty array before everything else, but only at the top.</summary>
    public static SortKey KeyOf(JsonElement value) => value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 0 ? new SortKey().Rank(0) : Append(new(), value);

    private static SortKey Append(SortKey key, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => key.Rank(1),
        JsonValueKind.String => key.Rank(2).Sequence(Encoding.UTF8.GetBytes(value.GetString()!)),
        JsonValueKind.Number => key.Rank(3).Number(BigDecimal.Parse(value.GetRawText())),
        JsonValueKind.False => key.Rank(4),
        JsonValueKind.True => key.Rank(5),
        JsonValueKind.Array => value.EnumerateArray().Aggregate(key.Rank(6).Integer(value.GetArrayLength()), Append),
        _ => AppendMembers(key, Members(value)),
    };

    private static SortKey AppendMembers(SortKey key, List<(string Name, JsonElement Value)> members) =>
        members.Aggregate(key.Rank(7).Integer(members.Count), (soFar, member) => Append(soFar.Sequence(Encoding.UTF8.GetBytes(member.Name)), member.Value));

    /// <summary>An object's members as jsonb keeps them: the last of each name, shorter names first.</summary>
    private static List<(string Name, JsonElement Value)> Members(JsonElement value)
    {
        List<(string Name, JsonElement Value)> members = [.. value.EnumerateObject().Reverse().DistinctBy(member => member.Name).Select(member => (member.Name, member.Value))];
        members.Sort((left, right) =>
        {
            var (a, b) = (Encoding.UTF8.GetBytes(left.Name), Encoding.UTF8.GetBytes(right.Name));
            return a.Length != b.Length ? a.Length - b.Length : a.SequenceCompareTo(b);
        });
        return members;
    }

    private static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
