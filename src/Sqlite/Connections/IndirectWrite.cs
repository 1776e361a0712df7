using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>
/// Runs a write whose outcome SQLite does not report. RETURNING shows a row as it was before its triggers or its virtual table
/// had their say, so each row is read again. And the rows of a view are never counted as changed.
/// </summary>
internal sealed class IndirectWrite(StatementRunner runner, TableShape shape, PreparedStatement write, PreparedStatement? reread, int identityCount) : IDisposable
{
    public static bool IsNeeded(TableShape shape, Command command) => shape.HasFlag(TableShape.View)
        || (command.Statement.Returning is not null && (shape.HasFlag(TableShape.Virtual) ? command is InsertCommand : shape.HasFlag(TableShape.Triggers)));

    /// <summary>Null if the database is busy.</summary>
    public static IndirectWrite? Prepare(StatementRunner runner, TableShape shape, Command command, bool hasColumns)
    {
        var (statement, dialect) = (command.Statement, SqliteDialect.Instance);
        var model = statement.Model!;
        string[] identity = statement.Returning is null ? []
            : (shape & (TableShape.View | TableShape.WithoutRowId)) == 0 ? dialect.RowIdentity(model)
            : Array.ConvertAll(model.Key, column => SqlDialect.Quote(column.Name));
        PreparedStatement? Compile(string text) => runner.Compile(new(text) { Model = model }, 0);

        var write = Compile(hasColumns ? string.Join(", ", [statement.Text, .. identity]) : $"{statement.Text} RETURNING 1");
        if (write is null || identity is [])
        {
            return write is null ? null : new(runner, shape, write, null, 0);
        }

        PreparedStatement? reread = null;
        try
        {
            var match = identity.Select((name, i) => $"{name} = {dialect.Parameter(command.ParameterCount + i + 1)}");
            reread = Compile($"SELECT {statement.Returning} FROM {dialect.Table(model)} WHERE {string.Join(" AND ", match)}");
            return reread is null ? null : new(runner, shape, write, reread, identity.Length);
        }
        finally
        {
            if (reread is null)
            {
                write.Dispose();
            }
        }
    }

    /// <summary>The number of changed rows, or null if the database is busy. The caller must be able to undo the write.</summary>
    public long? Run(Command command, bool delivers, CancellationToken cancellationToken)
    {
        var before = raw.sqlite3_total_changes(runner.Handle);
        runner.Bind(write, command);
        if (Rows(write, command, cancellationToken) is not { } rows)
        {
            return null;
        }

        // A virtual table may skip the row, and the triggers of a view may do nothing for it.
        if (shape.HasFlag(TableShape.View) ? raw.sqlite3_total_changes(runner.Handle) == before : runner.Changes == 0)
        {
            return 0;
        }

        foreach (var row in delivers ? rows : [])
        {
            command.Deliver(Current(row, command, cancellationToken));
        }

        return rows.Count;
    }

    public void Dispose()
    {
        write.Dispose();
        reread?.Dispose();
    }

    /// <summary>The row as it is now or, if a trigger has removed it, as it was written.</summary>
    private KeptRow Current(KeptRow written, Command command, CancellationToken cancellationToken)
    {
        if (reread is null)
        {
            return written;
        }

        runner.Bind(reread, command);
        written.BindLast(identityCount, reread);
        if ((shape & (TableShape.Virtual | TableShape.WithoutRowId)) == TableShape.Virtual)
        {
            reread.BindInteger(reread.ParameterCount, runner.LastRowId);
        }

        return Rows(reread, command, cancellationToken) switch
        {
            null => throw SqliteErrors.Translate(runner.Busy!, command.Statement, null, cancellationToken),
            [var current] => current,
            _ => written,
        };
    }

    private List<KeptRow>? Rows(PreparedStatement statement, Command command, CancellationToken cancellationToken)
    {
        try
        {
            List<KeptRow> rows = [];
            bool? hasRow;
            while ((hasRow = runner.Fetch(statement, command, rows: 1, isStarted: true, cancellationToken, delivers: false)) == true)
            {
                rows.Add(new(statement));
            }

            return hasRow is null ? null : rows;
        }
        finally
        {
            statement.Reset();
        }
    }
}
