using System.Text.RegularExpressions;

namespace OrmGen.Tests.Differential;

internal enum Verdict
{
    SameRows,
    BothEmpty,
    SameError,

    /// <summary>One engine met an evaluation error in an expression that the other was free to skip.</summary>
    EvaluationOrder,

    /// <summary>SQLite refused to make a NaN or an infinite decimal, which PostgreSQL has.</summary>
    NotFinite,
    Different,
}

/// <summary>What one engine made of one random query.</summary>
internal sealed partial record Outcome(Probe? Probe, Traits Traits, List<string> Rows, Exception? Error)
{
    public static async Task<Outcome> OfAsync(DifferentialDb db, Dice dice)
    {
        var traits = new Traits();
        Probe? probe = null;
        try
        {
            probe = Queries.Any(new(db, dice, traits, Depth: dice.Pick(0, 1, 1, 1, 2, 2, 3), Rows: []));
            return new(probe, traits, [.. await probe.RunAsync()], null);
        }
        catch (Exception error)
        {
            return new(probe, traits, [], error);
        }
    }

    public static Verdict Judge(Outcome sqlite, Outcome postgres) => (sqlite.Error, postgres.Error) switch
    {
        (null, null) => !sqlite.Rows.SequenceEqual(postgres.Rows) ? Verdict.Different : sqlite.Rows.Count > 0 ? Verdict.SameRows : Verdict.BothEmpty,

        // Every query here is valid, so only the data can make one fail.
        (not (null or EvaluationException or StoredValueException), _) or (_, not (null or EvaluationException or StoredValueException)) => Verdict.Different,
        var (a, b) when a?.GetType() == b?.GetType() => Verdict.SameError,
        (EvaluationException error, _) when error.Message.Contains("not a finite number", StringComparison.Ordinal) => Verdict.NotFinite,
        (EvaluationException, _) or (_, EvaluationException) when sqlite.Traits.MaySkip => Verdict.EvaluationOrder,

        // SQLite hands over an unreadable row before it evaluates the next one.
        (StoredValueException, EvaluationException) => Verdict.EvaluationOrder,
        _ => Verdict.Different,
    };

    public string Describe(Outcome other)
    {
        var result = Error is null ? string.Join("; ", Rows.Except(other.Rows).Any() ? Rows.Except(other.Rows) : Rows)
            : Error is OrmGenException ? $"{Error.GetType().Name}: {Error.Message}"
            : Error.ToString();
        return $"{Statement()}\n    => {result}";
    }

    [GeneratedRegex("""(\w+\."?\w+"?( AS \w+)?, ){8,}""")]
    private static partial Regex ManyColumns();

    private static IEnumerable<object?> Parameters(SqlStatement sql) => sql.Parameters.Concat(sql.Includes.Select(Parameters));

    private string Statement()
    {
        try
        {
            return Probe?.Sql() is { } sql ? $"{ManyColumns().Replace(sql.ToString(), "..., ")} with {Display.Of(Parameters(sql))}" : "(not built)";
        }
        catch (OrmGenException)
        {
            return "(not compiled)";
        }
    }
}
