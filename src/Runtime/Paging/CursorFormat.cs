using System.Buffers;
using System.Buffers.Binary;
using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>A place in an order: the keys of a row, which way to read from it, and whether that row is read too.</summary>
/// <remarks>If the first page met times in several formats, every page <paramref name="ConvertsTimes"/> to sort them.</remarks>
internal sealed record Place(object?[] Keys, bool IsBackward, bool IsInclusive, bool ConvertsTimes);

/// <summary>
/// Cursors, which users store. Version 1 is Base64Url of: the byte 1, eight bytes of checksum, a byte of flags, and the keys as
/// a JSON array. A key that another program spelled is an array of its value and its spelling. The checksum covers the order as well, so a cursor fits no other.
/// </summary>
internal sealed class CursorFormat(PageOrder order)
{
    private const byte Version = 1;
    private const int FlagsAt = 9;
    private const int Backward = 1, Inclusive = 2, ConvertsTimes = 4;
    private const int Longest = 1 << 20;
    private const string Where = "cursor";

    private readonly byte[] _order = Encoding.UTF8.GetBytes(OrderDescription.Of(order));

    /// <summary>Writes a stored form. The description of an order has always escaped more than JSON needs, and must go on doing so.</summary>
    public static void WriteValue(Utf8JsonWriter json, object? value, Storage storage, bool isBrief = false)
    {
        switch (value)
        {
            case null: json.WriteNullValue(); break;
            case bool flag: json.WriteBooleanValue(flag); break;
            case short or int or long: json.WriteNumberValue(Convert.ToInt64(value, CultureInfo.InvariantCulture)); break;
            case float number when float.IsFinite(number): json.WriteNumberValue(number); break;
            case double number when double.IsFinite(number): json.WriteNumberValue(number); break;

            // The engines keep different numbers of trailing zeros.
            case decimal number: json.WriteStringValue(number.ToString("0.############################", CultureInfo.InvariantCulture)); break;
            case byte[] bytes: json.WriteBase64StringValue(bytes); break;
            case string document when storage.Kind == ValueKind.Json: json.WriteRawValue(document); break;
            case string text when isBrief: json.WriteRawValue(Quoted(text)); break;
            case SpelledValue spelled:
                json.WriteStartArray();
                WriteValue(json, spelled.Value, storage, isBrief);
                WriteValue(json, spelled.Spelling, storage, isBrief);
                json.WriteEndArray();
                break;
            case object?[] items:
                json.WriteStartArray();
                Array.ForEach(items, item => WriteValue(json, item, storage.Element!, isBrief));
                json.WriteEndArray();
                break;
            case IFormattable other: json.WriteStringValue(other.ToString(other is DateTime or DateOnly or TimeOnly ? "O" : null, CultureInfo.InvariantCulture)); break;
            default: json.WriteStringValue(value.ToString()); break;
        }
    }

    public string Write(Place place)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var flags = (place.IsBackward ? Backward : 0) | (place.IsInclusive ? Inclusive : 0) | (place.ConvertsTimes ? ConvertsTimes : 0);
        buffer.Write<byte>([Version, .. new byte[sizeof(ulong)], (byte)flags]);
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartArray();
            foreach (var (value, key) in place.Keys.Zip(order.Keys))
            {
                WriteValue(json, value, key.Storage, isBrief: true);
            }

            json.WriteEndArray();
        }

        var bytes = buffer.WrittenSpan.ToArray();
        BinaryPrimitives.WriteUInt64BigEndian(bytes.AsSpan(1), Checksum(bytes.AsSpan(FlagsAt)));
        return Base64Url.EncodeToString(bytes);
    }

    public Place Read(string cursor)
    {
        var bytes = cursor.Length <= Longest && Base64Url.IsValid(cursor) ? Decode(cursor) : [];
        if (bytes.Length <= FlagsAt || bytes[0] != Version || BinaryPrimitives.ReadUInt64BigEndian(bytes.AsSpan(1)) != Checksum(bytes.AsSpan(FlagsAt)))
        {
            throw Refused();
        }

        // The checksum is no secret, so the keys are checked like any other input.
        try
        {
            var given = new Input(JsonElement.Parse(bytes.AsSpan(FlagsAt + 1), new() { MaxDepth = 65 }), null, Where).Items(order.Keys.Count);
            var values = new InputValues(int.MaxValue, null, keepsTicks: true);
            object?[] keys = [.. given.Zip(order.Keys, (value, key) => value.IsNull && key.CanBeNull ? null : ReadKey(values, value, key.Storage))];
            var flags = bytes[FlagsAt];
            return keys.Length == order.Keys.Count ? new(keys, (flags & Backward) != 0, (flags & Inclusive) != 0, (flags & ConvertsTimes) != 0) : throw Refused();
        }
        catch (Exception error) when (error is JsonException or FilterException)
        {
            throw Refused();
        }
    }

    private static object ReadKey(InputValues values, Input key, Storage storage)
    {
        if (key.Kind != JsonValueKind.Array || storage.Kind is ValueKind.Array or ValueKind.Range or ValueKind.Json || key.Items(2) is not [var value, var spelling])
        {
            return values.Read(key, storage);
        }

        var spellingKind = spelling.Kind == JsonValueKind.Number ? ValueKind.Double : ValueKind.Text;
        return new SpelledValue(values.Read(value, storage), values.Read(spelling, new(spellingKind)));
    }

    /// <summary>The framework's encoders all escape some letters, at up to twelve characters each.</summary>
    private static string Quoted(string text)
    {
        var json = new StringBuilder("\"", text.Length + 2);
        foreach (var letter in text)
        {
            _ = letter switch
            {
                '"' or '\\' => json.Append('\\').Append(letter),
                '\n' => json.Append(@"\n"),
                < ' ' => json.Append(CultureInfo.InvariantCulture, $@"\u{(int)letter:x4}"),
                _ => json.Append(letter),
            };
        }

        return json.Append('"').ToString();
    }

    private static byte[] Decode(string cursor)
    {
        var bytes = new byte[Base64Url.GetMaxDecodedLength(cursor.Length)];
        return Base64Url.DecodeFromChars(cursor, bytes, out _, out var length) == OperationStatus.Done ? bytes[..length] : [];
    }

    private static FilterException Refused() => new(Where, "Expected the Next or Previous of a page with this same order. Start again without a cursor.");

    /// <summary>FNV-1a, 64 bits.</summary>
    private ulong Checksum(ReadOnlySpan<byte> body)
    {
        var hash = 14695981039346656037;
        foreach (var next in (ReadOnlySpan<byte>)[.. _order, .. body])
        {
            hash = (hash ^ next) * 1099511628211;
        }

        return hash;
    }
}
