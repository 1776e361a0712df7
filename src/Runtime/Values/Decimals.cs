using System.Globalization;

namespace OrmGen.Internal;

/// <summary>Gives decimals the same digits on every engine.</summary>
internal static class Decimals
{
    private const int MaxDigits = 28;

    /// <summary>Rounds a value to the column's scale, and refuses one with too many digits before the point.</summary>
    public static decimal Fit(decimal value, Storage storage)
    {
        if (storage.Precision == 0)
        {
            return value;
        }

        var rounded = value.Scale > storage.Scale ? decimal.Round(value, storage.Scale, MidpointRounding.AwayFromZero) : value;
        var wholeDigits = storage.Precision - storage.Scale;
        if (wholeDigits <= MaxDigits && Math.Abs(rounded) >= PowersOfTen.Values[wholeDigits])
        {
            throw new ValueRefusedException(string.Create(
                CultureInfo.InvariantCulture,
                $"has more than {wholeDigits} digits before the point. Store a smaller number, or widen [Precision({storage.Precision}, {storage.Scale})]."));
        }

        return rounded;
    }

    /// <summary>Pads a value to the column's scale or, when there is none, drops its trailing zeros.</summary>
    public static decimal WithScaleOf(decimal value, Storage storage)
    {
        if (value.Scale == storage.Scale)
        {
            return value;
        }

        var trimmed = value.Scale > storage.Scale ? Trim(value) : value;
        return trimmed.Scale < storage.Scale ? trimmed + new decimal(0, 0, 0, false, (byte)Math.Min(storage.Scale, MaxDigits)) : trimmed;
    }

    /// <summary>Drops trailing zeros after the point.</summary>
    public static decimal Trim(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        if (bits[2] != 0)
        {
            return value / 1.0000000000000000000000000000m;
        }

        var digits = (uint)bits[0] | (ulong)(uint)bits[1] << 32;
        var scale = value.Scale;
        for (; scale > 0 && digits % 10 == 0; scale--)
        {
            digits /= 10;
        }

        return new decimal((int)digits, (int)(digits >> 32), 0, bits[3] < 0 && digits != 0, scale);
    }

    public static ulong ToWhole(decimal value) =>
        decimal.IsInteger(value) ? (ulong)value : throw new InvalidCastException("It is not a whole number.");

    private static class PowersOfTen
    {
        public static readonly decimal[] Values = Create();

        private static decimal[] Create()
        {
            var powers = new decimal[MaxDigits + 1];
            powers[0] = 1;
            for (var i = 1; i < powers.Length; i++)
            {
                powers[i] = powers[i - 1] * 10;
            }

            return powers;
        }
    }
}
