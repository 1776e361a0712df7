using System.Globalization;
using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>A piece of a user's JSON, and where it stands.</summary>
/// <param name="json">The piece.</param>
/// <param name="parent">What holds it, or null for the whole.</param>
/// <param name="key">Its key, or the name of the whole. Null for an item of a list.</param>
/// <param name="index">Its place in a list.</param>
internal sealed class Input(JsonElement json, Input? parent, string? key, int index = 0)
{
    /// <summary>Stands for no value.</summary>
    public static Input None { get; } = new(default, null, "");

    public JsonElement Json => json;

    /// <summary>It is put together only for an error, since a deep list would repeat a long path for each item.</summary>
    public string Path => parent is null ? key!
        : key is null ? string.Create(CultureInfo.InvariantCulture, $"{parent.Path}[{index}]")
        : $"{parent.Path}.{AllowedFields.Echo(key)}";

    public JsonValueKind Kind => Json.ValueKind;

    public bool IsNull => Kind == JsonValueKind.Null;

    public FilterException Expected(string what) => new(Path, $"Expected {what}.");

    public List<(string Key, Input Value)> Members()
    {
        List<(string, Input)> members = [];
        foreach (var member in Kind == JsonValueKind.Object ? Json.EnumerateObject() : throw Expected("an object"))
        {
            var name = Storable(() => member.Name);
            members.Add((name, new(member.Value, this, name)));
        }

        return members;
    }

    public List<Input> Items(int most) => Kind != JsonValueKind.Array ? throw Expected("a list")
        : Json.GetArrayLength() > most ? throw Expected($"at most {most} values in a list")
        : [.. Json.EnumerateArray().Select((item, at) => new Input(item, this, null, at))];

    public string Text(string what) => Kind == JsonValueKind.String ? Storable(() => Json.GetString()!) : throw Expected(what);

    /// <summary>True or false, also as a query string or a checkbox sends it; null for anything else.</summary>
    public bool? Flag() => Kind switch
    {
        JsonValueKind.True or JsonValueKind.False => Json.GetBoolean(),
        JsonValueKind.String or JsonValueKind.Number => (Kind == JsonValueKind.Number ? Json.GetRawText() : Text("")).Trim().ToUpperInvariant() switch
        {
            "TRUE" or "1" or "ON" => true,
            "FALSE" or "0" or "OFF" => false,
            _ => null,
        },
        _ => null,
    };

    private string Storable(Func<string> read)
    {
        try
        {
            return TextType.Storable(read());
        }
        catch (Exception error) when (error is InvalidOperationException or ValueRefusedException)
        {
            throw Expected("text without NUL characters or halves of surrogate pairs");
        }
    }
}
