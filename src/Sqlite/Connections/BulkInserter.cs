namespace OrmGen.Sqlite;

/// <summary>Inserts many rows with one statement, inside a transaction that holds the write lock.</summary>
internal static class BulkInserter
{
    // A primary key without an index of its own is the rowid.
    private static readonly Statement KeyIsRowId = new(
        "SELECT 1 FROM pragma_table_info(?1) WHERE pk = 1 AND name = ?2 COLLATE NOCASE AND NOT EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk')")
    {
        Slots = [0, 1],
        Results = ["the test for a rowid"],
    };

    public static long Run(StatementRunner runner, InsertCommand command, CancellationToken cancellationToken)
    {
        // RETURNING builds a temporary table for each row, which costs as much as the insert.
        var rowId = command.Plan is { IsPlain: true, Returned: [var key] } && IsRowId(runner, key) ? new RowIdReader(runner) : null;
        var statement = runner.Prepare(rowId is null ? command.Statement : command.Plan.WithoutReturning, command.ParameterCount) ?? throw Busy(runner);
        try
        {
            var written = 0L;
            for (command.Current = 0; command.Current < command.Count; command.Current++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                var changes = runner.Run(statement, command, cancellationToken) ?? throw Busy(runner);
                written += changes;
                if (rowId is not null && changes > 0)
                {
                    command.Deliver(rowId);
                }
            }

            return written;
        }
        finally
        {
            statement.Release();
        }
    }

    private static bool IsRowId(StatementRunner runner, ColumnMapping key)
    {
        ValueNode[] names = [(ValueNode)Sql.Value(SqliteDialect.TableName(key.Model.Schema, key.Model.Table)).Node, (ValueNode)Sql.Value(key.Name).Node];
        var command = new ValueCommand<bool>(new(new(KeyIsRowId), names), Condition.True);
        var statement = runner.Prepare(command) ?? throw Busy(runner);
        try
        {
            return runner.Run(statement, command, CancellationToken.None) is not null && command.Value;
        }
        finally
        {
            statement.Release();
        }
    }

    private static TransactionConflictException Busy(StatementRunner runner) => new("Another connection has the SQLite database locked. Run the transaction again.", runner.Busy);

    private sealed class RowIdReader(StatementRunner runner) : CellReader
    {
        protected override Cell At(int ordinal) => new(runner.LastRowId);

        private protected override bool IsNull(int ordinal) => false;
    }
}
