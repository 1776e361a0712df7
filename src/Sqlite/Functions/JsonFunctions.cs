using System.Globalization;
using System.Text.Json;

namespace OrmGen.Sqlite;

/// <summary>PostgreSQL's jsonb operators over text. SQLite's own paths cannot name every key, and its values lose their JSON types.</summary>
internal static class JsonFunctions
{
    public static void AddTo(FunctionHost host)
    {
        host.Add("json", 1, call => call.WriteText(Jsonb.Canonical(Document(call, 0))));
        host.Add("json_key", 1, call => Jsonb.KeyOf(Document(call, 0)).WriteTo(call));
        var (whole, part) = (host.Latest(0, Tree), host.Latest(1, Tree));
        host.Add("json_contains", 2, call => call.WriteBoolean(whole.Of(call).Contains(part.Of(call), call.Token)));
        host.Add("json_has_key", 2, call => call.WriteBoolean(Jsonb.HasKey(Document(call, 0), call[1].ToText())));
        host.Add("json_length", 1, call => call.Write(Document(call, 0) is { ValueKind: JsonValueKind.Array } array ? new((long)array.GetArrayLength()) : default));
        host.Add("json_at", 2, call =>
        {
            if (At(call) is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } found)
            {
                call.WriteText(found.GetRawText());
            }
        });
        host.Add("json_value", 3, call =>
        {
            var type = call.Storage(2);
            if (ValueOf(At(call), type) is { } value)
            {
                CastFunctions.Write(call, value, TextType.Default.Storage, type);
            }
        });
    }

    private static JsonTree Tree(Call call, int index) => new(Document(call, index));

    public static JsonElement Document(Call call, int index) => call.Stored(index, ValueKind.Json, cell =>
    {
        try
        {
            return cell.Type == CellType.Text ? JsonElement.Parse(cell.Bytes) : JsonElement.Parse(cell.ToText());
        }
        catch (JsonException)
        {
            throw cell.IsNot("JSON");
        }
    });

    private static JsonElement At(Call call)
    {
        var place = Document(call, 0);
        var steps = new ArrayReader(call[1], TextType.Default.Storage);
        for (var i = 0; i < steps.Count; i++)
        {
            place = Jsonb.Step(place, steps[i].ToText());
        }

        return place;
    }

    /// <summary>The value in the form that a cast takes, or null if it is not of the type.</summary>
    private static object? ValueOf(JsonElement value, Storage type) => (value.ValueKind, type.Kind) switch
    {
        (JsonValueKind.True or JsonValueKind.False, ValueKind.Boolean) => value.GetBoolean() ? 1L : 0L,
        (JsonValueKind.Number, _) when type.IsNumber => BigDecimal.Parse(value.GetRawText()) is var number && (!type.IsInteger || Fits(number, type.Kind)) ? number : null,
        (JsonValueKind.String, _) => TextValue(value.GetString()!, type.Kind),
        _ => null,
    };

    private static object? TextValue(string text, ValueKind kind) => kind switch
    {
        ValueKind.Text => text,
        ValueKind.Guid when text.Length == 36 && !text.AsSpan().ContainsAny("+xX") && Guid.TryParseExact(text, "D", out var guid) => guid,
        ValueKind.Date when text.Length == 10 && IsoTime.TryParse(text.AsSpan(), out var date) => date,
        ValueKind.Instant when text is [_, _, _, _, _, _, _, _, _, _, 'T', _, _, _, _, _, ':', ..] && HasJsonOffset(text) && IsoTime.TryParse(text.AsSpan(), out var instant) => instant,
        _ => null,
    };

    /// <summary>Stored times may have offsets such as +02 and +0200, which System.Text.Json never writes and PostgreSQL's side does not take.</summary>
    private static bool HasJsonOffset(string instant) => instant.AsSpan(17).TrimStart("0123456789.") is [] or ['Z'] or ['+' or '-', _, _, ':', _, _];

    private static bool Fits(BigDecimal number, ValueKind kind) => long.TryParse(number.ToString(0), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole)
        && (kind == ValueKind.Int64 || whole == (kind == ValueKind.Int32 ? (int)whole : (short)whole));
}
