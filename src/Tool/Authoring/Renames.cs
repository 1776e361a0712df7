namespace OrmGen.Tool.Authoring;

/// <summary>The renames that the user has declared. None is ever guessed.</summary>
/// <param name="Tables">Old and new names.</param>
/// <param name="Columns">Each with the old name of its table.</param>
internal sealed record Renames(RenameTable[] Tables, RenameColumn[] Columns)
{
    public static Renames None { get; } = new([], []);

    public Renames Inverse => new(
        [.. Tables.Select(rename => new RenameTable(rename.NewName, rename.Table))], [.. Columns.Select(rename => new RenameColumn(Of(rename.Table), rename.NewName, rename.Column))]);

    /// <summary>Each declaration must take something that is gone to something that is new. It is matched whole, since names may hold dots.</summary>
    public static Renames Parse(string[] tables, string[] columns, TableSchema[] from, TableSchema[] to)
    {
        var (oldNames, newNames) = (from.Select(table => table.FullName).ToList(), to.Select(table => table.FullName).ToList());
        var tableOptions = oldNames.Except(newNames).SelectMany(old => newNames.Except(oldNames).Select(added => (Text: $"{old}={added}", Step: new RenameTable(old, added))));
        var renames = new Renames(Choose(tables, [.. tableOptions], "--rename-table", "a table that is gone and one that is new, as OLD=NEW"), []);

        List<(string, RenameColumn)> columnOptions = [];
        foreach (var table in from)
        {
            var before = table.Columns.Select(column => column.Name).ToList();
            var after = Array.Find(to, other => other.FullName == renames.Of(table.FullName))?.Columns.Select(column => column.Name).ToList() ?? [];
            columnOptions.AddRange(
                from old in before.Except(after)
                from added in after.Except(before)
                from name in new[] { table.FullName, renames.Of(table.FullName) }
                select ($"{name}.{old}={added}", new RenameColumn(table.FullName, old, added)));
        }

        renames = renames with { Columns = Choose(columns, columnOptions, "--rename-column", "a table, a column of it that is gone and one that is new, as TABLE.OLD=NEW") };
        return renames.IsOneToOne && renames.Inverse.IsOneToOne ? renames : throw new ToolException("Two renames have the same old name or the same new name. Declare each once.", ExitCode.Usage);
    }

    private bool IsOneToOne => Tables.DistinctBy(rename => rename.Table).Count() == Tables.Length && Columns.DistinctBy(rename => (rename.Table, rename.Column)).Count() == Columns.Length;

    public TableName Of(TableName table) => Array.Find(Tables, rename => rename.Table == table)?.NewName ?? table;

    /// <summary>The table under its new names. Its indexes and foreign keys keep their own names and their order.</summary>
    public TableSchema Apply(TableSchema table)
    {
        var name = table.FullName;
        return new(
            Of(name).Schema,
            Of(name).Name,
            [.. table.Columns.Select(column => column with { Name = Of(name, column.Name) })],
            Of(name, table.Key),
            [.. table.Indexes.Select(index => index with { Columns = [.. index.Columns.Select(part => (Of(name, part.Column), part.Descending))] })],
            [.. table.ForeignKeys.Select(key => key with
            {
                Columns = Of(name, key.Columns),
                TargetSchema = Of(key.Target).Schema,
                TargetTable = Of(key.Target).Name,
                TargetColumns = Of(key.Target, key.TargetColumns),
            })])
        {
            Checks = table.Checks,
        };
    }

    private static T[] Choose<T>(string[] declared, List<(string Text, T Step)> options, string option, string form)
        where T : class => Array.ConvertAll(declared, text => options.Find(candidate => candidate.Text == text).Step ?? throw new ToolException(
            $"{option} {text} does not name {form}. Use the names in the database.{(options.Count == 0 ? "" : $" One that would do is {options[0].Text}.")}", ExitCode.Usage));

    private string Of(TableName table, string column) => Array.Find(Columns, rename => rename.Table == table && rename.Column == column)?.NewName ?? column;

    private string[] Of(TableName table, string[] columns) => Array.ConvertAll(columns, column => Of(table, column));
}
