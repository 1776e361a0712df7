using System.Globalization;
using Xunit.Abstractions;

namespace OrmGen.Tests.Differential;

/// <summary>
/// Query number N and its data depend on N alone. ORMGEN_DIFFERENTIAL_QUERIES sets how many are run and
/// ORMGEN_DIFFERENTIAL_FIRST the first number, so the two make a long run or repeat one query.
/// </summary>
public sealed class RandomQueryTests(ITestOutputHelper output) : BothEngines
{
    private const int QueriesPerDataSet = 250;

    [PostgresFact]
    public async Task Random_queries_over_random_data_get_the_same_answer_on_both_engines()
    {
        var (first, count) = (Setting("FIRST", 0), Setting("QUERIES", 3000));
        var (sqlite, postgres) = await CreateBothAsync();
        var tally = Enum.GetValues<Verdict>().ToDictionary(verdict => verdict, _ => 0);
        List<string> differences = [];

        foreach (var numbers in Enumerable.Range(first, count).GroupBy(number => number / QueriesPerDataSet))
        {
            var isWild = numbers.Key % 2 == 1;
            Assert.Equal(await LoadAsync(postgres, new(~(ulong)numbers.Key, isWild)), await LoadAsync(sqlite, new(~(ulong)numbers.Key, isWild)));
            foreach (var number in numbers)
            {
                var (onSqlite, onPostgres) = (await Outcome.OfAsync(sqlite, new((ulong)number, isWild)), await Outcome.OfAsync(postgres, new((ulong)number, isWild)));
                var verdict = Outcome.Judge(onSqlite, onPostgres);
                tally[verdict]++;
                if (verdict == Verdict.Different)
                {
                    differences.Add($"Query {number}\n  SQLite: {onSqlite.Describe(onPostgres)}\n  PostgreSQL: {onPostgres.Describe(onSqlite)}");
                }
            }
        }

        var summary = $"{count} queries from number {first}: {string.Join(", ", tally.Select(pair => $"{pair.Key} {pair.Value}"))}";
        output.WriteLine(summary);
        Assert.True(differences.Count == 0, $"{summary}. The shortest:\n{string.Join('\n', differences.OrderBy(text => text.Length).Take(Setting("SHOWN", 5)))}");
        if (count >= 4 * QueriesPerDataSet)
        {
            Assert.True(tally[Verdict.SameRows] > count * 0.7, $"Too few queries return rows for the comparison to mean much. {summary}");
            Assert.True(tally[Verdict.EvaluationOrder] + tally[Verdict.NotFinite] < count * 0.03, $"Too many differences are excused. {summary}");
        }
    }

    private static async Task<List<string>> LoadAsync(DifferentialDb db, Dice dice)
    {
        await DataSet.ReplaceAsync(db, dice);
        return (await db.Samples.OrderBy(sample => sample.Id).FindAllAsync()).ConvertAll(Display.Of);
    }

    private static int Setting(string name, int fallback) =>
        Environment.GetEnvironmentVariable($"ORMGEN_DIFFERENTIAL_{name}") is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : fallback;
}
