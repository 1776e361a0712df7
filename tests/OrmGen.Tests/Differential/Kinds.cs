using System.Numerics;
using System.Text.Json.Nodes;

namespace OrmGen.Tests.Differential;

/// <summary>Every type under test, with the operators that whole families of types share.</summary>
internal static partial class Kinds
{
    private static readonly Dictionary<Type, Kind> ByType = [];
    private static readonly List<Kind> Weighted = [];
    private static readonly List<Kind> Numbers = [];

    static Kinds()
    {
        AddNumber(Values.Tiny, weight: 1);
        AddNumber(Values.Small, weight: 2);
        AddNumber(Values.Number, weight: 8);
        AddNumber(Values.Natural, weight: 1);
        AddNumber(Values.Large, weight: 4);
        AddNumber(Values.Huge, weight: 1);
        AddNumber(Values.Rough, weight: 3);
        AddNumber(Values.Real, weight: 5);
        AddNumber(Values.Exact, weight: 6);
        AddOrdered(Values.Flag, weight: 2);
        AddOrdered(Values.Letter);
        AddOrdered(Values.Token, weight: 2);
        AddOrdered(Values.Instant, weight: 3);
        AddOrdered(Values.Moment, weight: 2);
        AddOrdered(Values.Date, weight: 2);
        AddOrdered(Values.Time);
        AddOrdered(Values.Span);
        AddOrdered(dice => dice.Pick(Enum.GetValues<Level>()));
        AddOrdered(dice => dice.Pick(Enum.GetValues<Season>()), weight: 2, standsAlone: false);
        AddReference(Values.Bytes, weight: 1);
        AddReference(Values.Address, weight: 2);
        AddReference(Values.Text, weight: 10);
        AddReference<JsonNode>(dice => Values.Json(dice), weight: 8);
        AddArithmetic();
        AddText();
        AddTimes();
        AddArrays();
        AddRanges();
        AddJson();
    }

    public static Kind<T> Of<T>() => (Kind<T>)ByType[typeof(T)];

    public static Kind? Find(Type type) => ByType.GetValueOrDefault(type);

    public static Kind Any(Dice dice) => dice.Pick(Weighted);

    private static void Rules<T>(params Func<Scope, Expr<T>>[] rules) => Of<T>().Rules.AddRange(rules);

    private static void Tests<T>(params Func<Scope, Condition>[] tests) => Of<T>().Tests.AddRange(tests);

    private static void Unary<TFrom, T>(Func<Expr<TFrom>, Expr<T>[]> choices) => Rules<T>(s => s.Dice.Pick(choices(s.Expr<TFrom>())));

    private static void Binary<TLeft, TRight, T>(Func<Expr<TLeft>, Expr<TRight>, Expr<T>[]> choices) =>
        Rules<T>(s => s.Dice.Pick(choices(s.Expr<TLeft>(), s.Expr<TRight>())));

    private static void Compare<TLeft, TRight>(Func<Expr<TLeft>, Expr<TRight>, Condition[]> choices) =>
        Tests<TLeft>(s => s.Dice.Pick(choices(s.Expr<TLeft>(), s.Expr<TRight>())));

    private static void CompareWith<T, TValue>(Func<Scope, TValue> value, Func<Expr<T>, TValue, Condition[]> choices) =>
        Tests<T>(s => s.Dice.Pick(choices(s.Expr<T>(), value(s))));

    private static Kind<T> Add<T>(Func<Dice, T> value, int weight, bool standsAlone)
    {
        var kind = new Kind<T>(value, standsAlone);
        ByType.Add(typeof(T), kind);
        Weighted.AddRange(Enumerable.Repeat(kind, weight));
        Rules<T>(s => Sql.Case<T>(s.Skippable().Test(), s.Expr<T>(), (IExpr<T>)s.Expr<T>()));
        Compare<T, T>((a, b) => [a == b, a != b, a.IsDistinctFrom(b), a.IsNotDistinctFrom(b)]);
        CompareWith<T, T>(s => s.Value<T>(), (a, value) => [a == value, a != value, a.IsDistinctFrom(value)]);
        CompareWith<T, T[]>(s => s.Skippable().List<T>(), (a, list) => [a.In(list), a.NotIn(list)]);
        Tests<T>(s => s.Depth == 0 ? s.Column<T>() != default(T) : s.Expr<T>().In(Relations.Subquery<T>(s)));
        kind.Aggregates.AddRange(s => Sql.Count(s.Expr<T>()), s => Sql.CountDistinct(s.Expr<T>()));
        return kind;
    }

    private static void AddReference<T>(Func<Dice, T> value, int weight, bool standsAlone = true)
        where T : class
    {
        Add<T?>(value, weight, standsAlone);
        Rules<T?>(s => Sql.Coalesce<T?>(s.Skippable().Expr<T?>(), s.Expr<T?>()), s => s.Dice.OneIn(3) ? Sql.Scalar<T>(Relations.Subquery<T?>(s)) : s.Column<T?>());
    }

    private static void AddOrdered<T>(Func<Dice, T> value, int weight = 1, bool standsAlone = true)
        where T : struct, IComparable
    {
        var kind = Add<T?>(dice => value(dice), weight, standsAlone);
        Rules<T?>(
            s => Sql.Coalesce<T>(s.Skippable().Expr<T?>(), [s.Expr<T?>(), s.Value<T?>()]),
            s => s.Dice.Below(3) switch
            {
                0 => Sql.Scalar(Relations.Subquery<T?>(s)),
                1 => Relations.Children(s).Min(child => s.Inside(child).Expr<T?>()),
                _ => Relations.Labels(s).Max(label => s.Inside(label).Expr<T?>()),
            });
        Compare<T?, T?>((a, b) => [a < b, a <= b, a > b, a >= b]);
        CompareWith<T?, T?>(s => s.Value<T?>(), (a, b) => [a < b, a <= b, b < a, a >= b]);
        CompareWith<T?, (T? Low, T? High)>(s => (s.Skippable().Value<T?>(), s.Value<T?>()), (a, b) => [a.Between(b.Low, b.High), a.NotBetween(b.Low, b.High)]);
        kind.Aggregates.AddRange(s => Sql.Min(s.Expr<T?>()), s => Sql.Max(s.Expr<T?>()));
    }

    private static void AddNumber<T>(Func<Dice, T> value, int weight)
        where T : struct, INumber<T>
    {
        AddOrdered(value, weight);
        Numbers.Add(Of<T?>());
        Rules<T?>(s => Sql.Abs(s.Expr<T?>()), s => s.Dice.Pick(Numbers).Cast<T?>(s), s => (s.Dice.OneIn(3) ? Of<string?>() : s.Dice.Pick(Numbers)).Cast<T?>(s));
    }
}
