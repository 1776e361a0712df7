namespace OrmGen.Internal;

/// <summary>Brings operands to a common type, then has the dialect spell the operation.</summary>
internal sealed class Operations(SqlDialect dialect)
{
    /// <summary>A longer run of AND or OR is split into groups, since SQLite counts each term towards its depth limit.</summary>
    private const int LongestRun = 32;

    private static readonly Storage Int64 = ScalarType<long>.Default.Storage;

    public static Fragment Junction(bool isAnd, IReadOnlyList<Fragment> terms) => terms.Count switch
    {
        1 => terms[0],
        > LongestRun => Junction(isAnd, [.. terms.Chunk(LongestRun).Select(run => Junction(isAnd, run))]),
        _ => new(
            string.Join(isAnd ? " AND " : " OR ", terms.Select(term => term.Kind == FragmentKind.Junction ? term.ToString() : term.Text)),
            Storage.Predicate,
            FragmentKind.Junction),
    };

    public static Storage Common(Storage left, Storage right) =>
        left.Kind == right.Kind ? left with { Format = left.Format == right.Format ? left.Format : StorageFormat.Default }
        : left.IsNumber && right.IsNumber ? new(left.Kind > right.Kind ? left.Kind : right.Kind)
        : left.Kind is ValueKind.Instant or ValueKind.WallClock && right.Kind is ValueKind.Instant or ValueKind.WallClock ? new(ValueKind.WallClock)
        : throw new InvalidQueryException($"A value stored as {left.Kind} cannot be compared with one stored as {right.Kind}. Store both the same way, or use Cast<T>().");

    public Fragment Apply(SqlOp op, Storage result, params Fragment[] operands) => Fragment.Of(dialect.Apply(op, result, operands), result);

    public Fragment Compare(SqlOp op, Fragment left, Fragment right)
    {
        (left, right) = Comparable(op, left, right);
        return Apply(op, Storage.Predicate, left, right);
    }

    public Fragment CompareInOrder(SqlOp op, Fragment key, Fragment place)
    {
        (key, place) = Comparable(op, key, place);
        return Fragment.Of(dialect.CompareInOrder(op, key, place), Storage.Predicate);
    }

    public (Fragment Left, Fragment Right) Comparable(SqlOp op, Fragment left, Fragment right)
    {
        if (op >= SqlOp.Less || (left.Storage.Names is null) != (right.Storage.Names is null) && left.Storage.Kind != right.Storage.Kind)
        {
            (left, right) = (Rank(left), Rank(right));
        }

        var common = Common(left.Storage, right.Storage);
        return (Comparable(left, common), Comparable(right, common));
    }

    public Fragment AllEqual(Fragment[] left, Fragment[] right) => Junction(isAnd: true, [.. left.Zip(right, (a, b) => Compare(SqlOp.Equal, a, b))]);

    /// <summary>Integers of different sizes are left as they are: both engines compare them, and a cast would hide an index.</summary>
    public Fragment Comparable(Fragment value, Storage common) => common.IsInteger ? value : Convert(value, common);

    /// <summary>In an <paramref name="assignment"/>, a number that the enum has no name for fails instead of becoming NULL.</summary>
    public Fragment Convert(Fragment value, Storage target, Assignment? assignment = null)
    {
        if ((value.Storage.Kind == ValueKind.Array || target.Kind == ValueKind.Array) && !Casts.Exists(value.Storage, target))
        {
            throw new InvalidQueryException("Two lists in this query are stored differently, so one cannot stand for the other. Give both columns the same attributes.");
        }

        // A JSON document can have other names for an enum than its column.
        if (value.Storage.Names is { } own && target.Names is { } other && !own.Names.SequenceEqual(other.Names))
        {
            return Unrank(Rank(value), other, target);
        }

        if (value.Storage.Names is not null && target.IsNumber)
        {
            value = Rank(value);
        }
        else if (target.Names is { } names && value.Storage.IsInteger)
        {
            return assignment is { Column.Storage.Names: not null }
                ? assignment.Once(value, target, number => Unrank(number, names, target, $"ELSE {dialect.Refusal(number, assignment.Column)} ").Text)
                : Unrank(value, names, target);
        }

        return value.Storage.IsStoredLike(target) ? value : Apply(SqlOp.Cast, target, value);
    }

    public Fragment SortKey(Fragment value, bool ofAllRows) => ofAllRows ? dialect.SortKeyOfAll(Rank(value)) : dialect.SortKey(Rank(value));

    public Fragment Call(SqlOp op, Storage result, Fragment[] x, Assignment? assignment = null) => op switch
    {
        // An enum stored by name and its text are the same SQL, but only one of them sorts by the enum's values.
        SqlOp.Cast => Convert(x[0], result, assignment) is var cast && cast.Storage.Names != result.Names
            ? cast with { Storage = cast.Storage with { Names = result.Names } }
            : cast,
        >= SqlOp.Add and <= SqlOp.Coalesce => Apply(op, result, Array.ConvertAll(x, operand => Convert(operand, result, assignment))),
        SqlOp.Case => Apply(op, result, x[0], Convert(x[1], result, assignment), Convert(x[2], result, assignment)),
        SqlOp.Sum when x[0].Storage.Kind is ValueKind.Single or ValueKind.Decimal || result.Kind == ValueKind.Decimal => Apply(op, result, Convert(x[0], result)),
        SqlOp.Min or SqlOp.Max when result.Names is { } names => Unrank(Apply(op, Int64, Rank(x[0])), names, result),
        SqlOp.CountDistinct => Apply(op, result, dialect.Canonical(OwnForm.SourceOf(x[0]))),
        SqlOp.In or SqlOp.NotIn => Apply(op, result, Comparable(x[0], Common(x[0].Storage, x[1].Storage.Element!)), x[1]),
        SqlOp.ArrayContainsItem or SqlOp.RangeContainsPoint => Apply(op, result, x[0], Convert(x[1], x[0].Storage.Element!)),
        _ => Apply(op, result, x),
    };

    /// <summary>The C# value of an enum that is stored by name. Anything else is returned as it is.</summary>
    private Fragment Rank(Fragment value) => value.Storage.Names is { } names
        ? Fragment.Of($"CASE {value} {Cases(names, (name, number) => $"WHEN {name} THEN {number}")} END", Int64.OrNull())
        : value;

    private Fragment Unrank(Fragment value, EnumNames names, Storage result, string otherwise = "") =>
        Fragment.Of($"CASE {value} {Cases(names, (name, number) => $"WHEN {number} THEN {name}")} {otherwise}END", result);

    private string Cases(EnumNames names, Func<string, string, string> format) =>
        string.Join(' ', names.Names.Zip(names.Values, (name, number) => format(dialect.Literal(name), FormattableString.Invariant($"{number}"))));
}
