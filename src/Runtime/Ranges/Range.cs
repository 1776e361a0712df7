using System.Text.Json.Serialization;

namespace OrmGen;

/// <summary>
/// A range of <see cref="int"/>, <see cref="long"/>, <see cref="decimal"/>, <see cref="DateOnly"/>, <see cref="DateTime"/> or
/// <see cref="DateTimeOffset"/>, with PostgreSQL's meaning. Integer and date ranges are kept as <c>[lower,upper)</c>,
/// and instants as UTC microseconds, so equal ranges have equal bounds. The default value is empty.
/// </summary>
/// <typeparam name="T">The type of the bounds.</typeparam>
[JsonConverter(typeof(RangeJsonConverter))]
public readonly partial struct Range<T> : IEquatable<Range<T>>, IComparable<Range<T>>, IComparable
    where T : struct, IComparable<T>
{
    private readonly bool _hasPoints;

    /// <summary>The range <c>[lower,upper)</c>. A null bound is unbounded.</summary>
    /// <exception cref="ArgumentException">The lower bound is above the upper one.</exception>
    public Range(T? lower, T? upper)
        : this(lower, upper, lowerInclusive: true, upperInclusive: false)
    {
    }

    /// <summary>A range that says which of its bounds belong to it. A null bound is unbounded.</summary>
    /// <exception cref="ArgumentException">The lower bound is above the upper one.</exception>
    public Range(T? lower, T? upper, bool lowerInclusive, bool upperInclusive)
    {
        if (lower is { } low && upper is { } high && RangeBounds<T>.Normalize(low).CompareTo(RangeBounds<T>.Normalize(high)) > 0)
        {
            throw new ArgumentException(
                $"A range's lower bound ({RangeBounds<T>.Format(low)}) is above its upper bound ({RangeBounds<T>.Format(high)}). Swap them, or use Range<T>.Empty.");
        }

        (lower, upper) = (lower is { } l ? RangeBounds<T>.Normalize(l) : null, upper is { } u ? RangeBounds<T>.Normalize(u) : null);
        if (HasNoPoints(lower, upper, lowerInclusive && upperInclusive))
        {
            return;
        }

        if (RangeBounds<T>.IsDiscrete)
        {
            (lower, lowerInclusive) = (lower is { } start && !lowerInclusive ? RangeBounds<T>.Next(start) : lower, true);
            (upper, upperInclusive) = (upper is { } end && upperInclusive ? RangeBounds<T>.Next(end) : upper, false);
            if (HasNoPoints(lower, upper, closed: false))
            {
                return;
            }
        }

        _hasPoints = true;
        (Lower, Upper) = (lower, upper);
        (LowerInclusive, UpperInclusive) = (lowerInclusive && lower.HasValue, upperInclusive && upper.HasValue);
    }

    /// <summary>The range with no points.</summary>
    public static Range<T> Empty => default;

    /// <summary>The lower bound; null if there is none or the range is empty.</summary>
    public T? Lower { get; }

    /// <summary>The upper bound; null if there is none or the range is empty.</summary>
    public T? Upper { get; }

    /// <summary>Whether the lower bound belongs to the range.</summary>
    public bool LowerInclusive { get; }

    /// <summary>Whether the upper bound belongs to the range.</summary>
    public bool UpperInclusive { get; }

    /// <summary>Whether the range has no points.</summary>
    public bool IsEmpty => !_hasPoints;

    /// <summary>Reads text such as <c>[1,5)</c>, <c>(,3]</c> or <c>empty</c>. Dates and instants are ISO 8601, and UTC if they have no offset.</summary>
    /// <exception cref="FormatException">The text is not a range.</exception>
    public static Range<T> Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var range = text.AsSpan().Trim();
        if (range.Equals("empty", StringComparison.OrdinalIgnoreCase))
        {
            return Empty;
        }

        if (range is not ['[' or '(', .. var bounds, ']' or ')'] || bounds.Count(',') != 1)
        {
            throw new FormatException($"'{text}' is not a range. Write it like [1,5), (,3] or empty.");
        }

        try
        {
            var comma = bounds.IndexOf(',');
            return new(ParseBound(bounds[..comma]), ParseBound(bounds[(comma + 1)..]), range[0] == '[', range[^1] == ']');
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            throw new FormatException($"'{text}' is not a range of {typeof(T).Name}: {error.Message}", error);
        }
    }

    /// <summary>Reads text as <see cref="Parse"/> does, and returns false if it is not a range.</summary>
    public static bool TryParse(string? text, out Range<T> range)
    {
        try
        {
            range = text is null ? Empty : Parse(text);
            return text is not null;
        }
        catch (FormatException)
        {
            range = Empty;
            return false;
        }
    }

    /// <summary>The text that <see cref="Parse"/> reads, in any culture.</summary>
    public override string ToString() => ToString(RangeBounds<T>.Format);

    internal string ToString(Func<T, string> format) => IsEmpty
        ? "empty"
        : $"{(LowerInclusive ? '[' : '(')}{(Lower is { } lower ? format(lower) : "")},{(Upper is { } upper ? format(upper) : "")}{(UpperInclusive ? ']' : ')')}";

    internal Range<TOther> Convert<TOther>(Func<T, TOther> convert)
        where TOther : struct, IComparable<TOther> => IsEmpty
        ? default
        : new(Lower is { } lower ? convert(lower) : null, Upper is { } upper ? convert(upper) : null, LowerInclusive, UpperInclusive);

    private static bool HasNoPoints(T? lower, T? upper, bool closed) => !closed && lower is { } low && upper is { } high && low.CompareTo(high) == 0;

    private static T? ParseBound(ReadOnlySpan<char> text) => text.Trim().Trim('"') is { IsEmpty: false } bound ? RangeBounds<T>.Parse(bound) : null;
}
