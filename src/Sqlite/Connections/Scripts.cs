using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>Runs raw SQL that holds several statements, all or nothing, as PostgreSQL does.</summary>
internal static class Scripts
{
    /// <summary>Whether there is anything in the text but white space, semicolons and comments.</summary>
    public static bool HasStatement(ReadOnlySpan<char> text)
    {
        while (!(text = text.TrimStart("; \t\r\n\f")).IsEmpty)
        {
            var closer = text.StartsWith("--") ? "\n" : text.StartsWith("/*") ? "*/" : null;
            if (closer is null)
            {
                return true;
            }

            text = text[2..].IndexOf(closer) is >= 0 and var end ? text[(2 + end + closer.Length)..] : default;
        }

        return false;
    }

    /// <summary>Returns the number of changed rows; or null, with nothing changed, if the database is busy.</summary>
    public static long? Run(StatementRunner runner, Command command, CancellationToken cancellationToken)
    {
        var isOutermost = runner.IsAutocommit;
        long? changes = null;
        try
        {
            return changes = RunEach(runner, command, $"SAVEPOINT ormgen_script; {command.Statement.Text}\n; RELEASE ormgen_script", cancellationToken);
        }
        finally
        {
            if (changes is null && !runner.IsAutocommit)
            {
                raw.sqlite3_exec(runner.Handle, isOutermost ? "ROLLBACK" : "ROLLBACK TO ormgen_script; RELEASE ormgen_script");
            }
        }
    }

    private static long? RunEach(StatementRunner runner, Command command, string text, CancellationToken cancellationToken)
    {
        long? changes = 0;
        var hasDelivered = false;
        while (changes is not null && HasStatement(text))
        {
            using var statement = runner.Compile(command.Statement, text, 0, out text);
            if (statement is { ParameterCount: > 0 })
            {
                throw SqliteErrors.MisusedParameters(inScript: false);
            }

            // As with Npgsql, the rows are those of the first statement that has columns.
            var delivers = !hasDelivered && statement?.ColumnNames().Length > 0;
            hasDelivered |= delivers;
            changes += statement is null ? null : runner.Run(statement, command, cancellationToken, delivers);
        }

        return changes;
    }
}
