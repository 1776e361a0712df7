namespace OrmGen.Tool.Adopting;

/// <summary>
/// What <c>compare</c> reports, given a snapshot's notes. It accepts what was adopted. Since the notes list all that the
/// database had then, an undeclared check or index that neither they nor a migration name is a difference too.
/// </summary>
internal sealed class AdoptedComparison
{
    public AdoptedComparison(SchemaComparison comparison, AdoptedObject[] notes, NamedMigration[] migrations)
    {
        var noted = notes.Select(note => (note.Table, note.Name)).ToHashSet();
        var steps = new Lazy<List<SchemaStep>>(() => [.. migrations.SelectMany(migration => migration.Up().Steps)]);
        bool IsNoted(SchemaDifference found) => found.Kind == SchemaDifferenceKind.Extra && noted.Contains((found.Table, found.Name!));
        bool IsNew(SchemaDifference found) => notes.Length > 0 && !IsNoted(found) && !steps.Value.Exists(step => MayMake(step, found));

        Differences = [.. comparison.Found.Where(found => !IsNoted(found)), .. comparison.Undeclared.Where(IsNew)];
        NotCompared = [.. comparison.Found.Concat(comparison.Undeclared).Except(Differences).Select(found => found.ToString()), .. comparison.Skipped];
    }

    public List<SchemaDifference> Differences { get; }

    public List<string> NotCompared { get; }

    private static bool MayBeMadeUp(string name) => name.EndsWith("_check", StringComparison.Ordinal) || name.EndsWith("_fkey", StringComparison.Ordinal);

    /// <summary>SQL written by hand may leave the name to the engine, so naming the table is enough. What the adopting migration makes is in the notes.</summary>
    private static bool MayMake(SchemaStep step, SchemaDifference found) => step switch
    {
        RawSql { OnlyOn: null } raw => raw.Text.Contains(found.Table.Name, StringComparison.OrdinalIgnoreCase),
        AddCheck add => add.Name == found.Name,
        AddIndex add => add.Index.Name == found.Name,
        RenameIndex rename => rename.NewName == found.Name,
        RenameConstraint rename => rename.NewName == found.Name,
        AddForeignKey add => add.Key.Name == found.Name,

        // The name that is made up for a constraint without one changes with its table and its columns.
        RenameColumn rename => rename.Table == found.Table && MayBeMadeUp(found.Name!),
        RenameTable rename => rename.NewName == found.Table && MayBeMadeUp(found.Name!),
        _ => false,
    };
}
