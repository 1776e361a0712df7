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

    [ThreadStatic]
    private static byte[]? t_buffer;

    public static decimal Read(NpgsqlDataReader reader, int ordinal)
    {
        var buffer = t_buffer ??= new byte[64];
        var length = (int)reader.GetBytes(ordinal, 0, buffer, 0, buffer.Length);
        if (length == buffer.Length)
        {
            buffer = new byte[reader.GetBytes(ordinal, 0, null, 0, 0)];
            length = (int)reader.GetBytes(ordinal, 0, buffer, 0, buffer.Length);
        }

        return Parse(buffer.AsSpan(0, length));
    }

    // The binary form is a count, a weight, a sign and a scale, then digits in base 10,000.
    private static decimal Parse(ReadOnlySpan<byte> bytes)
    {
        const ushort Negative = 0x4000;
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

        var text = new StringBuilder(sign == Negative ? "-0" : "0");
        for (var i = 0; i < count; i++)
        {
            text.Append(CultureInfo.InvariantCulture, $"{BinaryPrimitives.ReadUInt16BigEndian(bytes[(8 + (2 * i))..]):D4}");
        }

        // One more digit, too far out to be kept, has a half rounded away from zero as the server would.
        var exponent = (weight + 1 - count) * 4;
        var nudge = exponent < 0 ? "1".PadLeft(MostDigits + 2, '0') : "";
        text.Append(CultureInfo.InvariantCulture, $"{nudge}E{exponent - nudge.Length}");
        return decimal.Parse(text.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
