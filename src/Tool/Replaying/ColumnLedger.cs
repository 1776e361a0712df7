namespace OrmGen.Tool.Replaying;

/// <summary>
/// Follows the type that steps give each column. SQLite keeps neither lengths nor sizes, and has no table at all where only
/// PostgreSQL's SQL makes one, so its database cannot tell.
/// </summary>
internal sealed class ColumnLedger
{
    private readonly Dictionary<(TableName Table, string Column), (ColumnSchema Column, string Migration)> _columns = [];

    /// <summary>Returns why the step cannot work, if it cannot.</summary>
    public string? Follow(SchemaStep step, string migration)
    {
        switch (step)
        {
            case CreateTable { Table: var table }:
                Array.ForEach(table.Columns, column => _columns[(table.FullName, column.Name)] = (column, migration));
                break;
            case AddColumn add when !_columns.TryAdd((add.Table, add.Column.Name), (add.Column, migration)):
                return $"{_columns[(add.Table, add.Column.Name)].Migration} has that column already. Keep one of the two steps.";
            case ChangeColumn change when Spelled(change.From) != Spelled(change.To) || change.Convert is not null:
                _columns[(change.Table, change.To.Name)] = (change.To, migration);
                break;
            case DropColumn drop:
                _columns.Remove((drop.Table, drop.Column));
                break;
            case RenameColumn rename when _columns.Remove((rename.Table, rename.Column), out var entry):
                _columns[(rename.Table, rename.NewName)] = entry;
                break;
            case RenameTable rename:
                Remove(key => key.Table == rename.Table).ForEach(entry => _columns[(rename.NewName, entry.Key.Column)] = entry.Value);
                break;
            case DropTables drop:
                Remove(key => drop.Tables.Contains(key.Table));
                break;
            case RawSql raw:
                foreach (var statement in SqlOutline.Of(raw.Text).Where(statement => statement.ShapesTables))
                {
                    Remove(key => statement.Names(key.Table.Name) && (statement.RemovesTable || statement.Names(key.Column)));
                }

                break;
        }

        return null;
    }

    public IEnumerable<string> Differences(TableSchema model) =>
        from column in model.Columns
        where _columns.ContainsKey((model.FullName, column.Name))
        let last = _columns[(model.FullName, column.Name)]
        where Spelled(last.Column) != Spelled(column)
        select $"{last.Migration} leaves column \"{column.Name}\" of \"{model.FullName}\" as {Spelled(last.Column)}, and its model needs {Spelled(column)}.";

    private static string Spelled(ColumnSchema column) =>
        (column.TypeName ?? ColumnTypeNames.Of(column.Storage)) + (Conversions.FormatOf(column.Storage) is var format and not StorageFormat.Default ? $" stored as {format}" : "");

    private List<KeyValuePair<(TableName Table, string Column), (ColumnSchema Column, string Migration)>> Remove(Func<(TableName Table, string Column), bool> match)
    {
        var entries = _columns.Where(entry => match(entry.Key)).ToList();
        entries.ForEach(entry => _columns.Remove(entry.Key));
        return entries;
    }
}
