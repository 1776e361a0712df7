using System.Buffers;
using System.Text;

namespace OrmGen.Internal;

internal sealed class TextType(int maxLength, StorageFormat format = StorageFormat.Default)
    : SqlType<string>(new(ValueKind.Text) { MaxLength = maxLength, Format = format })
{
    public static readonly TextType Default = new(0);

    public static string Storable(string text)
    {
        CheckStorable(text);
        return text;
    }

    /// <summary>Refuses text that one engine would reject and the other would cut or alter.</summary>
    public static void CheckStorable(ReadOnlySpan<char> text)
    {
        // One scan settles nearly all text.
        var rest = text;
        while (rest.IndexOfAnyExceptInRange('\u0001', '\uD7FF') is >= 0 and var at)
        {
            if (rest[at] == '\0')
            {
                throw new ValueRefusedException("contains a NUL character, which PostgreSQL cannot store in text. Remove it, or store the data as byte[].");
            }

            if (Rune.DecodeFromUtf16(rest[at..], out _, out var length) != OperationStatus.Done)
            {
                throw new ValueRefusedException("contains half of a surrogate pair, which is not Unicode text. Remove it, or store the data as byte[].");
            }

            rest = rest[(at + length)..];
        }
    }

    public static int CodePoints(string text) => text.Length - text.Count(char.IsLowSurrogate);

    public override string Read(RowReader row) => row.ReadText();

    internal override void Write(ValueWriter writer, string value, bool storing)
    {
        var limit = Storage.MaxLength;
        if (storing && limit > 0 && value.Length > limit && CodePoints(value) > limit)
        {
            throw new ValueRefusedException($"is longer than {limit} characters. Shorten it, or raise the column's [MaxLength].");
        }

        writer.WriteText(Storable(value));
    }
}
