using System.Globalization;
using System.Numerics;

namespace OrmGen.Sqlite;

/// <summary>An exact number of any size, as PostgreSQL's numeric is. Its value is the digits divided by ten to the scale.</summary>
internal readonly struct BigDecimal(BigInteger digits, int scale)
{
    /// <summary>PostgreSQL's limit on the digits before the point. It keeps 1e999999999 from taking all memory.</summary>
    private const int LargestExponent = 131_072;

    /// <summary>Those of a decimal.</summary>
    private const int MostPlaces = 28;

    private static readonly BigInteger LargestDigits = new(decimal.MaxValue);

    public BigInteger Digits => digits;

    public int Scale => scale;

    public static BigDecimal operator +(BigDecimal left, BigDecimal right) => Combine(left, right, static (a, b) => a + b);

    public static BigDecimal operator -(BigDecimal left, BigDecimal right) => Combine(left, right, static (a, b) => a - b);

    public static BigDecimal operator %(BigDecimal left, BigDecimal right) => Combine(left, right, static (a, b) => a % b);

    public static BigDecimal operator *(BigDecimal left, BigDecimal right) => new(left.Digits * right.Digits, left.Scale + right.Scale);

    public static BigDecimal operator /(BigDecimal left, BigDecimal right) =>
        new BigDecimal(Combine(left, right, static (a, b) => a * PowerOfTen(MostPlaces + 1) / b).Digits, MostPlaces + 1).Round(MostPlaces);

    public static BigDecimal Of(Cell cell) => cell.Type switch
    {
        CellType.Integer => new(cell.Integer, 0),
        CellType.Text or CellType.Real when TryParse(cell.ToText().AsSpan().Trim(), out var value) => value,
        _ => throw cell.IsNot("a number"),
    };

    public static BigDecimal Parse(string text) => TryParse(text, out var value) ? value : throw new FormatException($"'{text}' is not a number.");

    public static BigDecimal Of(decimal value) => Parse(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Rounds half away from zero. The result has exactly that many places.</summary>
    public BigDecimal Round(int places)
    {
        if (scale <= places)
        {
            return new(At(places), places);
        }

        var unit = PowerOfTen(scale - places);
        return new((digits + (digits.Sign * unit / 2)) / unit, places);
    }

    /// <summary>The number with as many places as a decimal of its size has; null if it is larger than any.</summary>
    public BigDecimal? AsDecimal()
    {
        var size = BigInteger.Abs(digits);
        if (scale is >= 0 and <= MostPlaces && size <= LargestDigits)
        {
            return this;
        }

        for (var places = MostPlaces; places >= 0; places--)
        {
            var (spare, lacking) = (Math.Max(scale - places, 0), Math.Max(places - scale, 0));
            if (size * PowerOfTen(lacking) <= LargestDigits * PowerOfTen(spare))
            {
                return Round(places);
            }
        }

        return null;
    }

    /// <summary>The digits without trailing zeros, and the power of ten that 0.digits is multiplied by. Zero has no digits.</summary>
    public (string Digits, int Exponent) Scientific()
    {
        var all = digits.IsZero ? "" : BigInteger.Abs(digits).ToString(CultureInfo.InvariantCulture);
        return (all.TrimEnd('0'), digits.IsZero ? 0 : all.Length - scale);
    }

    /// <summary>Plain digits with at least this many places. With one place it is the stored format.</summary>
    public string ToString(int leastPlaces)
    {
        var (significant, exponent) = Scientific();
        var whole = exponent <= 0 ? "0" : significant[..Math.Min(exponent, significant.Length)].PadRight(exponent, '0');
        var fraction = (exponent <= 0 ? new string('0', -exponent) + significant : significant[Math.Min(exponent, significant.Length)..]).PadRight(leastPlaces, '0');
        return $"{(digits.Sign < 0 ? "-" : "")}{whole}{(fraction.Length == 0 ? "" : ".")}{fraction}";
    }

    public override string ToString() => ToString(1);

    private static bool TryParse(ReadOnlySpan<char> text, out BigDecimal value)
    {
        value = default;
        var exponent = 0;
        if (text.IndexOfAny('e', 'E') is >= 0 and var e)
        {
            if (!int.TryParse(text[(e + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent) || Math.Abs((long)exponent) > LargestExponent)
            {
                return false;
            }

            text = text[..e];
        }

        var point = text.IndexOf('.');
        var fraction = point < 0 ? default : text[(point + 1)..];
        if (fraction.ContainsAnyExceptInRange('0', '9')
            || !BigInteger.TryParse(point < 0 ? text : string.Concat(text[..point], fraction), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var digits))
        {
            return false;
        }

        value = new(digits, fraction.Length - exponent);
        return true;
    }

    private static BigInteger PowerOfTen(int exponent) => BigInteger.Pow(10, exponent);

    private static BigDecimal Combine(BigDecimal left, BigDecimal right, Func<BigInteger, BigInteger, BigInteger> combine)
    {
        var common = Math.Max(left.Scale, right.Scale);
        return new(combine(left.At(common), right.At(common)), common);
    }

    private BigInteger At(int largerScale) => largerScale == scale ? digits : digits * PowerOfTen(largerScale - scale);
}
