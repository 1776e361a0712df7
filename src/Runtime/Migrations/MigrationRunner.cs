namespace OrmGen.Internal;

/// <summary>Runs one migration or schema change on a connection, or writes it into a script.</summary>
internal sealed class MigrationRunner(MigrationDialect dialect, SchemaConnection connection)
{
    /// <summary>The migrations that have left something for a later one to mend, each with all steps since its start.</summary>
    private readonly List<(StepRunner Runner, List<SchemaStep> Steps)> _unmended = [];

    /// <summary>Is told of each rule that a step takes along without saying so.</summary>
    public Action<string>? Warning { get; init; }

    public MigrationHistory History { get; } = new(dialect, connection);

    /// <summary>Returns false if another runner did the work first. <paramref name="starting"/> is called once it is this runner's to do.</summary>
    /// <remarks><paramref name="later"/> is what the same run does afterwards.</remarks>
    public async Task<bool> RunAsync(SchemaChange change, bool isUp, IEnumerable<SchemaChange> later, Action? starting = null)
    {
        change = change with { Steps = [.. change.Steps.Where(step => (step.OnlyOn ?? dialect.Engine) == dialect.Engine)] };
        var isAtomic = change.InTransaction || !dialect.CanSkipTransaction;
        var (hasRun, current) = (false, default(SchemaStep));

        // These steps may be the mend, even if another runner does them.
        _unmended.ForEach(entry => entry.Steps.AddRange(change.Steps));
        try
        {
            await dialect.ExclusivelyAsync(connection, isAtomic, WorkAsync).ConfigureAwait(false);
            return hasRun;
        }
        catch (OrmGenException error) when (hasRun && error is not UnknownOutcomeException)
        {
            var what = current is null ? "failed" : $"could not {current.Description}";
            var outcome = isAtomic ? "It was rolled back" : "It runs without a transaction, so its earlier steps remain, and it is run from the start next time";
            var mayHaveIt = current is CreateTable or { OnlyOn: not null } && change.Migration is not null && error.Message.Contains("already exists", StringComparison.Ordinal);
            var advice = mayHaveIt ? " If the database has all that this migration makes, record that with a baseline." : "";
            throw new MigrationException($"{change.Subject} {what}. {error.Message} {outcome}.{advice}", change.Migration, error);
        }

        async Task WorkAsync()
        {
            var name = change.Migration;
            if (name is not null && connection.Script is null && await History.ContainsAsync(name).ConfigureAwait(false) == isUp)
            {
                return;
            }

            hasRun = true;
            starting?.Invoke();

            if (name is not null)
            {
                await History.CreateAsync().ConfigureAwait(false);
                History.GuardScript(name, isUp);
            }

            // In a transaction the row comes first, since the steps may change the search path or the role.
            await (isAtomic ? RecordAsync() : Task.CompletedTask).ConfigureAwait(false);
            await dialect.VerifiedAsync(connection, StepsAsync).ConfigureAwait(false);
            await (isAtomic ? Task.CompletedTask : RecordAsync()).ConfigureAwait(false);
        }

        Task RecordAsync() => change.Migration is not { } name ? Task.CompletedTask : isUp ? History.AddAsync(name) : History.RemoveAsync(name);

        async Task StepsAsync()
        {
            var runner = dialect.StartSteps(connection);
            foreach (var step in Remakes.Link(change.Steps))
            {
                current = step;
                var lost = Warning is not null && step is DropColumn drop ? await SharedRules.OfAsync(dialect.Sql.Schema.Catalog, connection, drop).ConfigureAwait(false) : [];
                await (step is not RawSql raw ? runner.ApplyAsync(step)
                    : (raw.Engine ?? dialect.Engine) == dialect.Engine ? connection.ExecuteRawAsync(raw.Text)
                    : Task.CompletedTask).ConfigureAwait(false);
                lost.ForEach(rule => Warning?.Invoke($"{change.Subject}: the step to {step.Description} also drops {rule}, which covers other columns too. Add a rule for those if they still need one."));
            }

            current = null;
            _unmended.Add((runner, [.. change.Steps]));
            await RequireMendedAsync(new(later, dialect.Engine)).ConfigureAwait(false);
        }
    }

    private async Task RequireMendedAsync(LaterSteps later)
    {
        foreach (var entry in _unmended.ToList())
        {
            if (await entry.Runner.RequireNothingBrokenAsync(entry.Steps, later).ConfigureAwait(false))
            {
                _unmended.Remove(entry);
            }
        }
    }
}
