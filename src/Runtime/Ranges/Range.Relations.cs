namespace OrmGen;

public readonly partial struct Range<T>
{
    private Edge Start => new(Lower, Lower is null ? -1 : LowerInclusive ? 0 : 1);

    private Edge End => new(Upper, Upper is null ? 1 : UpperInclusive ? 0 : -1);

    /// <summary>Whether the ranges have the same points.</summary>
    public static bool operator ==(Range<T> left, Range<T> right) => left.Equals(right);

    /// <summary>Whether the ranges differ in any point.</summary>
    public static bool operator !=(Range<T> left, Range<T> right) => !left.Equals(right);

    /// <summary>Compares in the order of <see cref="CompareTo(Range{T})"/>.</summary>
    public static bool operator <(Range<T> left, Range<T> right) => left.CompareTo(right) < 0;

    /// <summary>Compares in the order of <see cref="CompareTo(Range{T})"/>.</summary>
    public static bool operator <=(Range<T> left, Range<T> right) => left.CompareTo(right) <= 0;

    /// <summary>Compares in the order of <see cref="CompareTo(Range{T})"/>.</summary>
    public static bool operator >(Range<T> left, Range<T> right) => left.CompareTo(right) > 0;

    /// <summary>Compares in the order of <see cref="CompareTo(Range{T})"/>.</summary>
    public static bool operator >=(Range<T> left, Range<T> right) => left.CompareTo(right) >= 0;

    /// <summary>Whether the point is in this range.</summary>
    public bool Contains(T point)
    {
        var at = new Edge(RangeBounds<T>.Normalize(point), 0);
        return !IsEmpty && Start.CompareTo(at) <= 0 && End.CompareTo(at) >= 0;
    }

    /// <summary>Whether every point of the other range is in this one. Every range contains the empty one.</summary>
    public bool Contains(Range<T> other) => other.IsEmpty || (!IsEmpty && Start.CompareTo(other.Start) <= 0 && End.CompareTo(other.End) >= 0);

    /// <summary>Whether every point of this range is in the other.</summary>
    public bool ContainedBy(Range<T> other) => other.Contains(this);

    /// <summary>Whether the ranges have a point in common.</summary>
    public bool Overlaps(Range<T> other) => BothHavePoints(other) && Start.CompareTo(other.End) <= 0 && other.Start.CompareTo(End) <= 0;

    /// <summary>Whether one range ends exactly where the other starts, with no point shared and none between.</summary>
    public bool AdjacentTo(Range<T> other) => BothHavePoints(other) && (End.Touches(other.Start) || other.End.Touches(Start));

    /// <summary>Whether every point of this range is below every point of the other. False if either is empty.</summary>
    public bool StrictlyLeftOf(Range<T> other) => BothHavePoints(other) && End.CompareTo(other.Start) < 0;

    /// <summary>Whether every point of this range is above every point of the other. False if either is empty.</summary>
    public bool StrictlyRightOf(Range<T> other) => other.StrictlyLeftOf(this);

    /// <summary>Whether this range ends no later than the other. False if either is empty.</summary>
    public bool DoesNotExtendRightOf(Range<T> other) => BothHavePoints(other) && End.CompareTo(other.End) <= 0;

    /// <summary>Whether this range starts no earlier than the other. False if either is empty.</summary>
    public bool DoesNotExtendLeftOf(Range<T> other) => BothHavePoints(other) && Start.CompareTo(other.Start) >= 0;

    /// <summary>Orders the empty range first, and the others by lower bound and then by upper bound.</summary>
    public int CompareTo(Range<T> other) => !BothHavePoints(other)
        ? _hasPoints.CompareTo(other._hasPoints)
        : Start.CompareTo(other.Start) is not 0 and var order ? order : End.CompareTo(other.End);

    /// <inheritdoc/>
    int IComparable.CompareTo(object? obj) => obj switch
    {
        null => 1,
        Range<T> other => CompareTo(other),
        _ => throw new ArgumentException("A range can only be compared with a range of the same type.", nameof(obj)),
    };

    /// <inheritdoc/>
    public bool Equals(Range<T> other) => CompareTo(other) == 0;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Range<T> other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(_hasPoints, Lower, Upper, LowerInclusive, UpperInclusive);

    private bool BothHavePoints(Range<T> other) => _hasPoints && other._hasPoints;

    /// <summary>A place on the line: just below a value (-1), at it (0) or just above it (1). With no value, an end of the line.</summary>
    private readonly struct Edge(T? value, int side)
    {
        private T? Value => value;

        private int Side => side;

        public int CompareTo(Edge other) => (value, other.Value) switch
        {
            ({ } mine, { } theirs) => mine.CompareTo(theirs) is not 0 and var order ? order : side - other.Side,
            (null, null) => side - other.Side,
            (null, _) => side,
            _ => -other.Side,
        };

        public bool Touches(Edge next) => value is { } mine && next.Value is { } theirs && mine.CompareTo(theirs) == 0 && next.Side - side == 1;
    }
}
