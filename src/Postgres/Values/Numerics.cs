using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Reads a numeric that may have more digits than a decimal, as a quotient does. Npgsql would refuse it; it is rounded instead.</summary>
internal static class Numerics
{
    private const int MostDigits = 28;

    public static decimal Read(NpgsqlDataReader reader, int ordinal, Storage storage)
    {
        if (storage.Precision is > 0 and <= MostDigits)
        {
            try
            {
                return reader.GetDecimal(ordinal);
            }
            catch (OverflowException)
            {
                // A coalesce or case has the type of its first operand, but may have the digits of another.
            }
        }

        using var stream = reader.GetStream(ordinal);
        var bytes = stream.Length <= 256 ? stackalloc byte[(int)stream.Length] : new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Parse(bytes);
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

        // Up to 16 digits, with up to 12 of them after the point, fit a long and need no rounding.
        var places = (count - weight - 1) * 4;
        if (count <= 4 && places is >= 0 and <= 12)
        {
            var digits = 0L;
            for (var i = 0; i < count; i++)
            {
                digits = (digits * 10_000) + BinaryPrimitives.ReadUInt16BigEndian(bytes[(8 + (2 * i))..]);
            }

            return new((int)digits, (int)(digits >> 32), 0, sign == Negative, (byte)places);
        }

        var text = new StringBuilder(sign == Negative ? "-0" : "0");
        for (var i = 0; i < count; i++)
        {
            text.Append(CultureInfo.InvariantCulture, $"{BinaryPrimitives.ReadUInt16BigEndian(bytes[(8 + (2 * i))..]):D4}");
        }

        return decimal.Parse(text.Append(CultureInfo.InvariantCulture, $"E{(weight + 1 - count) * 4}").ToString(), NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
