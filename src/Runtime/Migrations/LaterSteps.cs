namespace OrmGen.Internal;

/// <summary>What the migrations that a run has still to do make, replace or drop. One of them may mend what an earlier one breaks.</summary>
internal sealed class LaterSteps(IEnumerable<SchemaChange> changes, DatabaseEngine engine)
{
    /// <summary>How far a name can be from its keyword, as in <c>DROP TABLE IF EXISTS schema.name</c>.</summary>
    private const int Reach = 5;

    private SortedSet<string>? _words;

    /// <summary>The words of those objects' names, in lower case.</summary>
    public SortedSet<string> Words => _words ??= new(
        changes.SelectMany(change => change.Steps).Where(step => (step.OnlyOn ?? engine) == engine).SelectMany(NamesIn).SelectMany(WordsOf), StringComparer.Ordinal);

    public bool MayMend(string name) => WordsOf(name) is [_, ..] words && Words.IsSupersetOf(words);

    private static string[] WordsOf(string text) =>
        string.Concat(text.Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? char.ToLowerInvariant(letter) : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<string> NamesIn(string[] words) => words.Where((_, at) =>
        words[Math.Max(at - Reach, 0)..at] is var before
        && (before is [.., "add" or "column" or "to"] or [.., "create", "table"] or [.., "not", "exists"]
            || Array.Exists(before, word => word is "drop" or "function" or "routine" or "trigger" or "view")));

    private IEnumerable<string> NamesIn(SchemaStep step) => step switch
    {
        RawSql raw when (raw.Engine ?? engine) == engine => NamesIn(WordsOf(raw.Text)),
        DropTables drop => drop.Tables.Select(table => table.ToString()),
        CreateTable create => [create.Table.FullName.ToString()],
        RenameTable rename => [rename.NewName.ToString()],
        AddColumn add => [add.Column.Name],
        RenameColumn rename => [rename.NewName],
        _ => [],
    };
}
