namespace OrmGen.Sqlite;

/// <summary>What keeps a table from doing just what a write says.</summary>
[Flags]
internal enum TableShape
{
    Ordinary = 0,
    View = 1,
    Virtual = 2,
    WithoutRowId = 4,
    Triggers = 8,

    /// <summary>The key that the model has generated is a column that nothing fills, and that takes NULL.</summary>
    UnfilledKey = 16,
}

/// <summary>The shapes of one connection's tables, each asked once for each version of the schema.</summary>
internal sealed class TableShapes(StatementRunner runner)
{
    // A name means the temporary table first. The triggers of an attached database are not looked up, but assumed.
    private static readonly Statement Question = new(
        """
        SELECT (t.type = 'view') + 2 * (t.type = 'virtual') + 4 * t.wr
            + 8 * (t.schema NOT IN ('main', 'temp') OR EXISTS (
                SELECT 1 FROM (SELECT type, tbl_name FROM sqlite_master UNION ALL SELECT type, tbl_name FROM sqlite_temp_master)
                WHERE type = 'trigger' AND tbl_name = ?1 COLLATE NOCASE))
            + 16 * EXISTS (
                SELECT 1 FROM pragma_table_info(?1) WHERE name = ?2 COLLATE NOCASE AND dflt_value IS NULL AND NOT "notnull"
                AND (pk = 0 OR EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk')))
        FROM pragma_table_list(?1) AS t ORDER BY t.schema <> 'temp', t.schema <> 'main' LIMIT 1
        """)
    { Slots = [0, 1], Results = ["a test of the schema"] };

    private readonly Dictionary<ModelMapping, TableShape> _known = [];
    private (string? Main, string? Temporary) _version;

    /// <summary>A rollback takes a change of the schema back with its version, which the next change then has again.</summary>
    private int _definitions;

    /// <summary>Null if the database is busy.</summary>
    public TableShape? Of(ModelMapping model)
    {
        var version = (runner.Ask("PRAGMA schema_version"), runner.Ask("PRAGMA temp.schema_version"));
        if (version != _version || version is (null, _) || runner.Definitions != _definitions)
        {
            (_version, _definitions) = (version, runner.Definitions);
            _known.Clear();
        }

        if (_known.TryGetValue(model, out var known))
        {
            return known;
        }

        var shape = TableFacts.Ask(runner, Question, Sql.Value(0), TableFacts.NameOf(model), model.GeneratedIntegerKey?.Name ?? "");
        return shape is null ? null : _known[model] = (TableShape)shape;
    }
}
