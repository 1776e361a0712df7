using OrmGen.Tool.Authoring;

namespace OrmGen.Tool.Adopting;

/// <summary>An adopted index or check keeps its stored name until a migration touches it. That migration first gives it the models' name, which its steps use.</summary>
internal static class AdoptedNames
{
    /// <summary>Adds the renames to both lists, and returns the notes that hold afterwards.</summary>
    public static AdoptedObject[] Align(AdoptedObject[] notes, Renames renames, List<SchemaStep> up, List<SchemaStep> down)
    {
        var touched = Array.FindAll(notes, note => note is { Table: { } table, Declared: { } declared }
            && up.Exists(step => step is TableStep { Table: var target } && (target == table || target == renames.Of(table)) && (step is RenameTable || NameIn(step) == declared)));
        up.InsertRange(0, touched.Select(note => Rename(note, note.Name, note.Declared!)));
        down.AddRange(touched.Select(note => Rename(note, note.Declared!, note.Name)));

        var dropped = up.OfType<DropTables>().SelectMany(drop => drop.Tables).ToHashSet();
        return [.. notes.Except(touched).Where(note => note.Table is not { } table || !dropped.Contains(table)).Select(note => note.Table is { } table ? note with { Table = renames.Of(table) } : note)];
    }

    private static string? NameIn(SchemaStep step) => step switch
    {
        DropIndex drop => drop.Name,
        DropConstraint drop => drop.Name,
        RenameIndex rename => rename.Name,
        RenameConstraint rename => rename.Name,
        _ => null,
    };

    private static SchemaStep Rename(AdoptedObject note, string from, string to) =>
        note.IsCheck ? new RenameConstraint(note.Table!.Value, from, to, IfExists: true) : new RenameIndex(note.Table!.Value, from, to, IfExists: true);
}
