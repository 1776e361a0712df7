using System.Text.Json.Nodes;

namespace OrmGen.Tests.Differential;

internal static partial class Kinds
{
    private static void AddArrays()
    {
        AddArray<int?>();
        AddArray<string?>();
        AddArray<bool?>();
        AddArray<float?>();
        AddArray<double?>();
        AddArray<Season?>();
        AddArray<DateOnly?>();
        AddList<decimal?>();
        AddList<Guid?>();
        AddList<DateTimeOffset?>();
        AddList<TimeSpan?>();
    }

    private static void AddArray<T>()
    {
        AddReference(dice => dice.Some(3, () => Of<T>().Value(dice)), weight: 1, standsAlone: false);
        Compare<T[]?, T[]?>((a, b) => [a.ContainsAll(b), a.ContainedBy(b), a.Overlaps(b)]);
        CompareWith<T[]?, T[]>(s => s.List<T>(), (a, b) => [a.ContainsAll(b), a.ContainedBy(b), a.Overlaps(b)]);
        Tests<T[]?>(s => s.Expr<T[]?>().Contains(s.Value<T>()), s => s.Skippable().Expr<T[]?>().Contains(s.Expr<T>()), s => s.Expr<T[]?>().Length == s.Dice.Below(3));
    }

    private static void AddList<T>()
    {
        AddReference(dice => dice.Some(3, () => Of<T>().Value(dice)).ToList(), weight: 1, standsAlone: false);
        Compare<List<T>?, List<T>?>((a, b) => [a.ContainsAll(b), a.ContainedBy(b), a.Overlaps(b)]);
        CompareWith<List<T>?, T[]>(s => s.List<T>(), (a, b) => [a.ContainsAll(b), a.ContainedBy(b), a.Overlaps(b)]);
        Tests<List<T>?>(s => s.Expr<List<T>?>().Contains(s.Value<T>()), s => s.Skippable().Expr<List<T>?>().Contains(s.Expr<T>()), s => s.Expr<List<T>?>().Count == s.Dice.Below(3));
    }

    private static void AddRanges()
    {
        AddRange(Values.Number);
        AddRange(Values.Large);
        AddRange(Values.Exact);
        AddRange(Values.Date);
        AddRange(Values.Instant);
        AddRange(Values.Moment);
    }

    private static void AddRange<T>(Func<Dice, T> point)
        where T : struct, IComparable<T>
    {
        AddOrdered(dice => Values.Range(dice, point), weight: 2);
        Unary<Range<T>?, T?>(a => [a.Lower, a.Upper]);
        Compare<Range<T>?, Range<T>?>((a, b) => [a.Contains(b), a.ContainedBy(b), a.Overlaps(b), a.AdjacentTo(b)]);
        Compare<Range<T>?, Range<T>?>((a, b) => [a.StrictlyLeftOf(b), a.StrictlyRightOf(b), a.DoesNotExtendLeftOf(b), a.DoesNotExtendRightOf(b)]);
        Compare<Range<T>?, T?>((a, b) => [a.Contains(b)]);
        CompareWith<Range<T>?, T?>(s => s.Value<T?>(), (a, b) => [a.Contains(b), a.Contains(b), a.IsEmpty, a.LowerInclusive, a.UpperInclusive]);
    }

    private static void AddJson()
    {
        Rules<JsonNode?>(Place, Place, Place);
        Rules<double?>(s => Place(s).AsNumber());
        Rules<string?>(s => Place(s).AsText());
        Rules<bool?>(s => Place(s).AsBool());
        Rules<int?>(s => s.Dice.OneIn(2) ? Place(s).ArrayLength() : s.Sample().Profile.Items.Count);
        Rules<long?>(s => s.Sample().Profile.Items[s.Dice.Below(5) - 2]);
        Tests<JsonNode?>(
            s => Place(s).Contains(Values.Json(s.Dice, s.Dice.Below(3))),
            s => Place(s).Contains(new JsonObject { [Values.Key(s.Dice)] = Values.Json(s.Dice, s.Dice.Below(2)) }),
            s => Place(s).HasKey(Values.Key(s.Dice)),
            s => Place(s).AsNumber() >= s.Value<double?>(),
            s => Place(s) == s.Value<JsonNode?>());
    }

    private static JsonExpr<JsonNode?> Place(Scope s)
    {
        var place = s.Sample().Document;
        for (var steps = s.Dice.Below(3); steps > 0; steps--)
        {
            place = s.Dice.Below(6) switch
            {
                0 => place[s.Dice.Below(5) - 2],
                1 => place.Path($"{Values.Key(s.Dice)}.{s.Dice.Below(2)}"),
                _ => place[Values.Key(s.Dice)],
            };
        }

        return place;
    }
}
