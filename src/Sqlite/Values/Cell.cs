using System.Globalization;
using System.Text;

namespace OrmGen.Sqlite;

internal enum CellType
{
    Null,
    Integer,
    Real,
    Text,
    Blob,
}

/// <summary>A value as SQLite holds it. Any column can hold any type, so each conversion checks instead of coercing.</summary>
internal readonly ref struct Cell
{
    private const int LongestQuote = 60;

    private static readonly UTF8Encoding Strict = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public Cell(long integer) => (Type, Integer) = (CellType.Integer, integer);

    public Cell(double real) => (Type, Integer) = (CellType.Real, BitConverter.DoubleToInt64Bits(real));

    public Cell(CellType type, ReadOnlySpan<byte> bytes)
    {
        Type = type;
        Bytes = bytes;
    }

    public CellType Type { get; }

    public long Integer { get; }

    public double Real => BitConverter.Int64BitsToDouble(Integer);

    /// <summary>A blob, or text as UTF-8.</summary>
    public ReadOnlySpan<byte> Bytes { get; }

    public long ToInteger() => Type == CellType.Integer ? Integer : WholeReal();

    public double ToReal() => Type == CellType.Real ? Real : Type == CellType.Integer ? Integer : throw IsNot("a number");

    /// <summary>A number counts as text, because a column with numeric affinity turns text such as 123 into one.</summary>
    public string ToText()
    {
        try
        {
            return Type switch
            {
                CellType.Text => Strict.GetString(Bytes),
                CellType.Integer => Integer.ToString(CultureInfo.InvariantCulture),
                CellType.Real => Real.ToString(CultureInfo.InvariantCulture),
                _ => throw IsNot("text"),
            };
        }
        catch (DecoderFallbackException)
        {
            throw IsNot("valid UTF-8");
        }
    }

    public InvalidCastException IsNot(string expected, string advice = "") => new($"It is {Describe()}, which is not {expected}.{(advice.Length == 0 ? "" : " ")}{advice}");

    private long WholeReal() => Type == CellType.Real && double.IsInteger(Real) && Math.Abs(Real) < long.MaxValue ? (long)Real : throw IsNot("an integer");

    private string Describe() => Type switch
    {
        CellType.Null => "NULL",
        CellType.Blob => $"a blob of {Bytes.Length} bytes",
        CellType.Text => $"the text '{Encoding.UTF8.GetString(Bytes[..Math.Min(Bytes.Length, LongestQuote)])}{(Bytes.Length > LongestQuote ? "..." : "")}'",
        _ => $"the number {ToText()}",
    };
}
