namespace OrmGen.Tests.Differential;

internal static partial class Kinds
{
    private static void AddArithmetic()
    {
        Binary<int?, int?, int?>((a, b) => [a + b, a - b, a * b, a / b, a % b, -a]);
        Binary<short?, byte?, int?>((a, b) => [a + b, a - b, a * b, a / b, a % b]);
        Binary<uint?, uint?, uint?>((a, b) => [a + b, a - b, a * b, a / b, a % b]);
        Binary<long?, long?, long?>((a, b) => [a + b, a - b, a * b, a / b, a % b, -a]);
        Binary<int?, long?, long?>((a, b) => [a + b, b - a, a * b, a / b, b % a]);
        Binary<ulong?, ulong?, ulong?>((a, b) => [a + b, a - b, a * b, a / b, a % b]);
        Binary<float?, float?, float?>((a, b) => [a + b, a - b, a * b, a / b, a % b, -a]);
        Binary<float?, long?, float?>((a, b) => [a + b, a * b, b / a]);
        Binary<double?, double?, double?>((a, b) => [a + b, a - b, a * b, a / b, a % b, -a]);
        Binary<double?, float?, double?>((a, b) => [a + b, b - a, a * b, b / a]);
        Binary<long?, double?, double?>((a, b) => [a + b, a * b, a / b, a % b]);
        Binary<decimal?, decimal?, decimal?>((a, b) => [a + b, a - b, a * b, a / b, a % b, -a]);
        Binary<decimal?, long?, decimal?>((a, b) => [a + b, b - a, a * b, a / b, b / a, a % b]);
        Unary<short?, short?>(a => [-a]);
        Unary<bool?, int?>(a => [a.Cast<int?>()]);
        Unary<long?, bool?>(a => [a.Cast<bool?>()]);
        Unary<Level?, int?>(a => [a.Cast<int?>()]);
        Unary<Season?, int?>(a => [a.Cast<int?>()]);
        Rules<int?>(s => s.Sample().Id.Cast<int?>());
        Rules<bool?>(s => s.Test().Cast<bool?>());

        Compare<int?, long?>((a, b) => [a == b, a < b, a >= b]);
        Compare<long?, double?>((a, b) => [a == b, a < b, a >= b]);
        Compare<long?, decimal?>((a, b) => [a == b, a < b, a >= b]);
        Compare<float?, double?>((a, b) => [a == b, a < b, a >= b]);
        Compare<float?, int?>((a, b) => [a == b, a < b, a >= b]);
        CompareWith<int?, double?>(s => s.Value<double?>(), (a, b) => [a == b, a < b, a >= b]);
        CompareWith<int?, decimal?>(s => s.Value<decimal?>(), (a, b) => [a == b, a < b, a >= b]);
        CompareWith<int?, long[]>(s => [.. s.Skippable().List<long?>().OfType<long>()], (a, list) => [a.In(list), a.NotIn(list)]);
        Tests<bool?>(s => s.Expr<bool?>().IsNotTrue(), s => s.Expr<bool?>().IsNotFalse());

        Of<int?>().Aggregates.AddRange(s => Sql.Sum(s.Expr<int?>()), s => Sql.Avg(s.Expr<int?>()), _ => Sql.Count());
        Of<long?>().Aggregates.AddRange(s => Sql.Sum(s.Expr<long?>()), s => Sql.Avg(s.Expr<long?>()));
        Of<ulong?>().Aggregates.AddRange(s => Sql.Sum(s.Expr<ulong?>()), s => Sql.Avg(s.Expr<ulong?>()));
        Of<decimal?>().Aggregates.AddRange(s => Sql.Sum(s.Expr<decimal?>()), s => Sql.Avg(s.Expr<decimal?>()));

        // A floating-point sum depends on the order of the rows unless every step is exact.
        Of<double?>().Aggregates.AddRange(s => Sql.Sum(s.Expr<int?>() / 4.0), s => Sql.Avg(s.Expr<int?>() / 4.0));
        Of<float?>().Aggregates.AddRange(s => Sql.Sum(s.Expr<int?>().Cast<float?>()), s => Sql.Avg(s.Expr<int?>().Cast<float?>()));

        Rules<long?>(
            s => Relations.Children(s).Sum(child => s.Inside(child).Expr<long?>()),
            s => (s.Dice.OneIn(2) ? Relations.Labels(s).Count() : Relations.Children(s).Count(child => s.Inside(child).Test())).Cast<long?>());
        Rules<double?>(s => Relations.Labels(s).Average(label => s.Inside(label).Expr<int?>()));
        Rules<decimal?>(s => s.Dice.OneIn(2)
            ? Relations.Labels(s).Sum(label => s.Inside(label).Expr<decimal?>())
            : Relations.Children(s).Average(child => s.Inside(child).Expr<decimal?>()));
    }

    private static void AddText()
    {
        Unary<string?, string?>(a => [a.ToLower(), a.ToUpper(), a.Trim()]);
        Binary<string?, string?, string?>((a, b) => [(a + b)!]);
        Unary<string?, int?>(a => [a.Length]);
        Unary<string?, Guid?>(a => [a.Cast<Guid?>()]);
        Rules<string?>(
            s => s.Dice.Pick(Numbers).Cast<string?>(s),
            s => s.Dice.Pick<Kind>(Of<bool?>(), Of<Guid?>(), Of<DateOnly?>(), Of<char?>(), Of<Season?>()).Cast<string?>(s),
            s => (s.Expr<int?>() + s.Value<string?>())!,
            s => Relations.Labels(s).Min<string>(label => s.Inside(label).Expr<string?>()));
        Of<string?>().Aggregates.AddRange(s => Sql.Min<string>(s.Expr<string?>()), s => Sql.Max<string>(s.Expr<string?>()));

        Compare<string?, string?>((a, b) => [a < b, a <= b, a > b, a >= b]);
        Compare<string?, string?>((a, b) => [a.Contains(b), a.StartsWith(b), a.EndsWith(b), a.Contains(b, true), a.StartsWith(b, true), a.EndsWith(b, true)]);

        // PostgreSQL reports a trailing escape only if matching gets that far, so computed patterns end in something else.
        Compare<string?, string?>((a, b) => [a.Like(b + "%"), a.ILike("%" + b + "_")]);
        CompareWith<string?, string>(s => Values.Text(s.Dice), (a, b) => [a < b, a >= b, a.Contains(b), a.StartsWith(b), a.EndsWith(b), a.Contains(b, true), a.StartsWith(b, true), a.EndsWith(b, true)]);
        CompareWith<string?, string>(s => Values.Pattern(s.Dice), (a, b) => [a.Like(b), a.NotLike(b), a.ILike(b), a.NotILike(b)]);
        CompareWith<string?, string[]>(s => s.Skippable().Dice.Some(3, () => Values.Pattern(s.Dice)), (a, b) => [a.LikeAny(b), a.NotLikeAny(b), a.ILikeAny(b), a.NotILikeAny(b)]);
    }

    private static void AddTimes()
    {
        Unary<DateTime?, int?>(a => [a.Year, a.Month, a.Day, a.DayOfYear, a.DayOfWeek.Cast<int?>(), a.Hour, a.Minute, a.Second]);
        Unary<DateTimeOffset?, int?>(a => [a.Year, a.Month, a.Day, a.DayOfYear, a.DayOfWeek.Cast<int?>(), a.Hour, a.Minute, a.Second]);
        Unary<DateOnly?, int?>(a => [a.Year, a.Month, a.Day, a.DayOfYear, a.DayOfWeek.Cast<int?>()]);
        Unary<TimeOnly?, int?>(a => [a.Hour, a.Minute, a.Second]);
        Binary<DateTime?, DateTimeOffset?, DateOnly?>((a, b) => [a.Date, b.Date]);
        Binary<DateTime?, DateTimeOffset?, TimeOnly?>((a, b) => [a.TimeOfDay, b.TimeOfDay]);
        Binary<DateOnly?, DateTimeOffset?, DateTime?>((a, b) => [a.Cast<DateTime?>(), b.Cast<DateTime?>()]);
        Binary<DateOnly?, DateTime?, DateTimeOffset?>((a, b) => [a.Cast<DateTimeOffset?>(), b.Cast<DateTimeOffset?>()]);
    }
}
