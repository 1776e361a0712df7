using System.Data;

namespace OrmGen.Tool.Adopting;

/// <summary>All that the first migration of an existing database needs to know of it.</summary>
/// <param name="Engine">The database's engine.</param>
/// <param name="Dump">Its schema.</param>
/// <param name="Notes">What the snapshot notes.</param>
internal sealed record Adoption(DatabaseEngine Engine, SchemaDump Dump, AdoptedObject[] Notes)
{
    private static readonly TransactionSettings OneSnapshot = new() { Isolation = IsolationLevel.RepeatableRead, ReadOnly = true };

    /// <summary>Reads a database that was opened with the project's models.</summary>
    public static async Task<Adoption> ReadAsync(Database database, CancellationToken cancellationToken)
    {
        var comparison = await database.Schema.InspectAsync(cancellationToken);
        var differences = comparison.Found.ToLookup(difference => difference.Kind);
        if (differences[SchemaDifferenceKind.Missing].Any())
        {
            throw new ToolException(string.Join(Environment.NewLine,
            [
                "Nothing was written, because the models have what the database lacks. Take it out of them for now, and add it with a second migration:",
                .. differences[SchemaDifferenceKind.Missing].Select(difference => $"  {difference}"),
            ]));
        }

        var engine = database.Dialect.Schema.Migrations.Engine;
        var dump = engine == DatabaseEngine.Sqlite
            ? await SqliteDump.ReadAsync(database, cancellationToken)
            : await database.TransactionAsync(OneSnapshot, _ => PostgresDump.ReadAsync(new(cancellationToken) { Database = database }), cancellationToken);
        dump.Warnings.AddRange(differences[SchemaDifferenceKind.Different].Select(difference => $"{difference} The migration follows the database, so correct the model and adopt again."));
        AdoptedObject[] notes =
        [
            .. comparison.StoredNames.Select(name => new AdoptedObject(name.Table, name.Stored) { Declared = name.Declared, IsCheck = !name.IsIndex }),
            .. differences[SchemaDifferenceKind.Extra].Concat(comparison.Undeclared).Select(extra => new AdoptedObject(extra.Table, extra.Name!)),
            .. dump.Objects.Select(name => new AdoptedObject(null, name)),
        ];
        return new(engine, dump, [.. notes.DistinctBy(note => (note.Table, note.Name))]);
    }
}
