namespace OrmGen.Sqlite;

/// <summary>What the schema says about the shortcuts that an insert may take. Each answer is null if the database is busy.</summary>
internal static class TableFacts
{
    // A primary key without an index of its own is the rowid.
    private static readonly Statement RowIdTest = Test(
        "SELECT 1 FROM pragma_table_info(?1) WHERE pk = 1 AND name = ?2 COLLATE NOCASE AND NOT EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk')", [0, 1]);

    // Foreign keys are checked after each statement, so whether a row may refer to a later one would depend on where the groups end.
    // A trigger could take a key from between those of a group.
    private static readonly Statement GroupTest = Test(
        """
        SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?1 COLLATE NOCASE
        AND NOT EXISTS (SELECT 1 FROM pragma_foreign_key_list(?1) WHERE "table" = ?1 COLLATE NOCASE)
        AND NOT EXISTS (SELECT 1 FROM (SELECT * FROM sqlite_master UNION ALL SELECT * FROM sqlite_temp_master) WHERE type = 'trigger' AND tbl_name = ?1 COLLATE NOCASE)
        """,
        [0]);

    public static bool? IsRowId(StatementRunner runner, ColumnMapping key) => Ask(runner, RowIdTest, Condition.True, NameOf(key.Model), key.Name);

    /// <summary>Whether inserting several rows in one statement does the same as inserting them one by one.</summary>
    public static bool? TakesGroups(StatementRunner runner, ModelMapping model) => Ask(runner, GroupTest, Condition.True, NameOf(model));

    public static string NameOf(ModelMapping model) => SqliteDialect.TableName(model.Schema, model.Table);

    public static T? Ask<T>(StatementRunner runner, Statement test, Selection<T> answer, params string[] names)
        where T : struct
    {
        var command = new ValueCommand<T>(new(new(test), Array.ConvertAll(names, name => (ValueNode)Sql.Value(name).Node)), answer);

        // Uncached, so that it cannot evict the insert that is in use.
        using var statement = runner.Compile(test, names.Length);
        return statement is null || runner.Run(statement, command, CancellationToken.None) is null ? null : command.Value;
    }

    private static Statement Test(string text, int[] slots) => new(text) { Slots = slots, Results = ["a test of the schema"] };
}
