using System.Globalization;
using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>A piece of a user's JSON, and where it stands.</summary>
internal readonly record struct Input(JsonElement Json, string Path)
{
    public JsonValueKind Kind => Json.ValueKind;

    public bool IsNull => Kind == JsonValueKind.Null;

    public FilterException Expected(string what) => new(Path, $"Expected {what}.");

    public List<(string Key, Input Value)> Members()
    {
        List<(string, Input)> members = [];
        foreach (var member in Kind == JsonValueKind.Object ? Json.EnumerateObject() : throw Expected("an object"))
        {
            var key = Storable(() => member.Name);
            members.Add((key, new(member.Value, $"{Path}.{AllowedFields.Echo(key)}")));
        }

        return members;
    }

    public List<Input> Items(int most)
    {
        var path = Path;
        return Kind != JsonValueKind.Array ? throw Expected("a list")
            : Json.GetArrayLength() > most ? throw Expected($"at most {most} values in a list")
            : [.. Json.EnumerateArray().Select((item, index) => new Input(item, string.Create(CultureInfo.InvariantCulture, $"{path}[{index}]")))];
    }

    public string Text(string what)
    {
        var json = Json;
        return Kind == JsonValueKind.String ? Storable(() => json.GetString()!) : throw Expected(what);
    }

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
