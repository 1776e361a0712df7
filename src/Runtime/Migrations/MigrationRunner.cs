namespace OrmGen.Internal;

/// <summary>Runs one migration or schema change on a connection, or writes it into a script.</summary>
internal sealed class MigrationRunner(MigrationDialect dialect, SchemaConnection connection)
{
    public MigrationHistory History { get; } = new(dialect, connection);

    /// <summary>Returns false if another runner did the work first. <paramref name="starting"/> is called once it is this runner's to do.</summary>
    public async Task<bool> RunAsync(SchemaChange change, bool isUp, Action? starting = null)
    {
        change = change with { Steps = [.. change.Steps.Where(step => (step.OnlyOn ?? dialect.Engine) == dialect.Engine)] };
        var isAtomic = change.InTransaction || !dialect.CanSkipTransaction;
        var (hasRun, current) = (false, default(SchemaStep));
        try
        {
            await dialect.ExclusivelyAsync(connection, isAtomic, WorkAsync).ConfigureAwait(false);
            return hasRun;
        }
        catch (OrmGenException error) when (hasRun && error is not UnknownOutcomeException)
        {
            var what = current is null ? "failed" : $"could not {current.Description}";
            var outcome = isAtomic ? "It was rolled back" : "It runs without a transaction, so its earlier steps remain, and it is run from the start next time";
            throw new MigrationException($"{change.Subject} {what}. {error.Message} {outcome}.", change.Migration, error);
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
                await (step is not RawSql raw ? runner.ApplyAsync(step)
                    : (raw.Engine ?? dialect.Engine) == dialect.Engine ? connection.ExecuteRawAsync(raw.Text)
                    : Task.CompletedTask).ConfigureAwait(false);
            }

            current = null;
            await runner.RequireNothingBrokenAsync(change.Steps).ConfigureAwait(false);
        }
    }
}
