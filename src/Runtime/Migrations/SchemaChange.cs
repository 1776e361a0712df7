namespace OrmGen.Internal;

/// <summary>Steps that run together, and have passed every check that needs no database.</summary>
/// <param name="Migration">The migration that they come from, if any.</param>
/// <param name="Subject">What to call them at the start of a message.</param>
/// <param name="Steps">The steps in order.</param>
/// <param name="InTransaction">False if the migration has opted out of its transaction.</param>
internal sealed record SchemaChange(string? Migration, string Subject, IReadOnlyList<SchemaStep> Steps, bool InTransaction)
{
    public static SchemaChange Build(string? migration, string subject, Action<SchemaBuilder> list, bool inTransaction)
    {
        var builder = new SchemaBuilder();
        try
        {
            list(builder);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new MigrationException($"{subject} was refused, and nothing was changed. {error.Message}", migration, error);
        }

        return new(migration, subject, builder.Steps, inTransaction);
    }

    /// <summary>Throws for a step that must not run.</summary>
    public SchemaChange Checked()
    {
        var problems = Steps.Select(Problem).OfType<string>().ToList();
        return problems.Count == 0 ? this : throw new MigrationException($"{Subject} was refused, and nothing was changed. {string.Join(' ', problems)}", Migration);
    }

    private string? Problem(SchemaStep step) => step switch
    {
        ChangeColumn { IsPossible: false } => $"There is no built-in way to {step.Description}: give that step SQL in convert, or add a new column and copy the values.",
        { LosesData: true, AllowsDataLoss: false } => $"To {step.Description} can lose data: if that is intended, give that step allowDataLoss: true.",
        AddIndex { Concurrently: true } when InTransaction => $"To {step.Description} concurrently, put it in a migration of its own whose RunsInTransaction is false.",
        _ => null,
    };
}

internal sealed record NamedMigration(string Name, Migration Migration)
{
    /// <summary>Finds a migration by its whole name, or by what follows its timestamp.</summary>
    public static NamedMigration Find(NamedMigration[] all, string name) =>
        Array.Find(all, migration => migration.Name == name)
        ?? Array.FindAll(all, migration => migration.Name.Split('_', 2) is [_, var label] && label.Equals(name, StringComparison.OrdinalIgnoreCase)) switch
        {
            [var only] => only,
            [] => throw new MigrationException($"There is no migration named \"{name}\". {(all.Length == 0 ? "There are none at all" : $"The last is {all[^1].Name}")}."),
            var several => throw new MigrationException($"\"{name}\" could be {string.Join(" or ", several.Select(migration => migration.Name))}. Give the whole name."),
        };

    public bool IsAfter(NamedMigration? other) => other is not null && string.CompareOrdinal(Name, other.Name) > 0;

    public SchemaChange Up() => Migration.Build(Name, isUp: true);

    public SchemaChange Down() => Migration.Build(Name, isUp: false);
}
