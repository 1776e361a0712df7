namespace OrmGen;

/// <summary>How much an application's user may ask of <c>WhereJson</c> and <c>OrderByText</c>.</summary>
public sealed record FilterLimits
{
    /// <summary>Any deeper, and a filter would pass the nesting that the compiler allows.</summary>
    private const int DeepestAllowed = 50;

    /// <summary>Any longer, and SQLite would refuse the pattern.</summary>
    private const int LongestAllowedPattern = 10_000;

    /// <summary>Any more, and a statement could pass the number of parameters that SQLite allows.</summary>
    private const int MostAllowedConditions = 10_000;

    internal static FilterLimits Default { get; } = new();

    /// <summary>The characters of the whole text. 32,768 by default.</summary>
    public int Size { get; init => field = Within(value, int.MaxValue); } = 32_768;

    /// <summary>The nesting of objects and arrays, and the steps of a path into JSON. 16 by default, and at most 50.</summary>
    public int Depth { get; init => field = Within(value, DeepestAllowed); } = 16;

    /// <summary>The conditions of a filter. 100 by default, and at most 10,000.</summary>
    public int Conditions { get; init => field = Within(value, MostAllowedConditions); } = 100;

    /// <summary>The values of one list. 1,000 by default.</summary>
    public int ListLength { get; init => field = Within(value, int.MaxValue); } = 1000;

    /// <summary>The characters of one LIKE pattern. 256 by default, and at most 10,000.</summary>
    public int PatternLength { get; init => field = Within(value, LongestAllowedPattern); } = 256;

    private static int Within(int value, int most)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, most);
        return value;
    }
}
