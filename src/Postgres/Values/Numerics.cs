using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>
/// Reads a numeric from its binary form. One with more digits than a decimal, such as a quotient, is rounded where Npgsql
/// would refuse it, and a short one is read without Npgsql's decimal arithmetic.
/// </summary>
internal static class Numerics
{
    private const int MostDigits = 28;
    private const ushort Negative = 0x4000;

    [ThreadStatic]
    private static byte[]? t_buffer;

    public static decimal Read(NpgsqlDataReader reader, int ordinal) => Parse(BytesOf(reader, ordinal));

    /// <summary>The number's exact text, if it has more digits than a decimal is sure to hold.</summary>
    public static string? WideText(NpgsqlDataReader reader, int ordinal)
    {
        var (digits, exponent) = Scientific(BytesOf(reader, ordinal));
        var significant = digits.TrimEnd('0');
        exponent += digits.Length - significant.Length;
        return significant.TrimStart('-', '0').Length > MostDigits || exponent < -MostDigits ? FormattableString.Invariant($"{significant}E{exponent}") : null;
    }

    public static bool IsWideText(string text) => text.Length < 10_000 && text.Split('E') is [var digits, var exponent]
        && System.Numerics.BigInteger.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _)
        && int.TryParse(exponent, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var power) && power is > -10_000 and < 100;

    private static ReadOnlySpan<byte> BytesOf(NpgsqlDataReader reader, int ordinal)
    {
        var buffer = t_buffer ??= new byte[64];
        var length = (int)reader.GetBytes(ordinal, 0, buffer, 0, buffer.Length);
        if (length == buffer.Length)
        {
            buffer = new byte[reader.GetBytes(ordinal, 0, null, 0, 0)];
            length = (int)reader.GetBytes(ordinal, 0, buffer, 0, buffer.Length);
        }

        return buffer.AsSpan(0, length);
    }

    // The binary form is a count, a weight, a sign and a scale, then digits in base 10,000.
    private static decimal Parse(ReadOnlySpan<byte> bytes)
    {
        var (count, weight, sign) = (BinaryPrimitives.ReadUInt16BigEndian(bytes), BinaryPrimitives.ReadInt16BigEndian(bytes[2..]), BinaryPrimitives.ReadUInt16BigEndian(bytes[4..]));
        if (sign is not (0 or Negative))
        {
            throw new InvalidCastException("It is NaN or infinite, which a decimal cannot be.");
        }

        var scale = BinaryPrimitives.ReadUInt16BigEndian(bytes[6..]);
        if ((Math.Max(weight + 1, 0) * 4) + scale <= MostDigits)
        {
            UInt128 digits = 0;
            for (var i = 0; i < count; i++)
            {
                digits = (digits * 10_000) + BinaryPrimitives.ReadUInt16BigEndian(bytes[(8 + (2 * i))..]);
            }

            // The last group is padded with zeros, and groups of nothing but zeros are left out.
            var places = (count - weight - 1) * 4;
            digits /= (places - scale) switch { 1 => 10u, 2 => 100u, 3 => 1000u, _ => 1u };
            for (; places < scale; places++)
            {
                digits *= 10;
            }

            return new((int)digits, (int)(digits >> 32), (int)(digits >> 64), sign == Negative, (byte)scale);
        }

        // One more digit, too far out to be kept, has a half rounded away from zero as the server would.
        var (all, exponent) = Scientific(bytes);
        var nudge = exponent < 0 ? "1".PadLeft(MostDigits + 2, '0') : "";
        return decimal.Parse(FormattableString.Invariant($"{all}{nudge}E{exponent - nudge.Length}"), NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    private static (string Digits, int Exponent) Scientific(ReadOnlySpan<byte> bytes)
    {
        var count = BinaryPrimitives.ReadUInt16BigEndian(bytes);
        var digits = new StringBuilder(BinaryPrimitives.ReadUInt16BigEndian(bytes[4..]) == Negative ? "-0" : "0");
        for (var i = 0; i < count; i++)
        {
            digits.Append(CultureInfo.InvariantCulture, $"{BinaryPrimitives.ReadUInt16BigEndian(bytes[(8 + (2 * i))..]):D4}");
        }

        return (digits.ToString(), (BinaryPrimitives.ReadInt16BigEndian(bytes[2..]) + 1 - count) * 4);
    }
}
