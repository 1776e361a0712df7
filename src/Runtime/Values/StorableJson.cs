using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>Writes JSON that both engines keep as it is.</summary>
internal static class StorableJson
{
    /// <summary>Documents are read back with System.Text.Json's default limit, so a deeper one must not be stored.</summary>
    private const int MaxDepth = 64;

    public static string Write<T>(T value, Action<Utf8JsonWriter, T> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, new() { Encoder = StrictEncoder.Instance, MaxDepth = MaxDepth }))
        {
            write(writer, value);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static string Check(string json)
    {
        for (var at = json.IndexOf('\\'); at >= 0; at = json.IndexOf('\\', at + 2))
        {
            if (json.AsSpan(at + 1).StartsWith("u0000"))
            {
                throw new ValueRefusedException("contains a NUL character, which PostgreSQL cannot store in JSON. Remove it, or encode the text as Base64.");
            }
        }

        return json == "null" ? throw new ValueRefusedException("is a JSON null on its own. Use null in a nullable property.") : json;
    }

    /// <summary>Escapes only what JSON requires, and refuses the broken text that the framework would replace with U+FFFD.</summary>
    private sealed class StrictEncoder : JavaScriptEncoder
    {
        public static readonly StrictEncoder Instance = new();

        public override int MaxOutputCharactersPerInputCharacter => UnsafeRelaxedJsonEscaping.MaxOutputCharactersPerInputCharacter;

        public override unsafe int FindFirstCharacterToEncode(char* text, int textLength)
        {
            TextType.CheckStorable(new ReadOnlySpan<char>(text, textLength));
            return UnsafeRelaxedJsonEscaping.FindFirstCharacterToEncode(text, textLength);
        }

        public override unsafe bool TryEncodeUnicodeScalar(int unicodeScalar, char* buffer, int bufferLength, out int numberOfCharactersWritten) =>
            UnsafeRelaxedJsonEscaping.TryEncodeUnicodeScalar(unicodeScalar, buffer, bufferLength, out numberOfCharactersWritten);

        public override bool WillEncode(int unicodeScalar) => UnsafeRelaxedJsonEscaping.WillEncode(unicodeScalar);
    }
}
