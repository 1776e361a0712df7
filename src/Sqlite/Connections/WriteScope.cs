using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>
/// The transaction, or the savepoint in one, around a single call. Without it SQLite keeps a write whose returned rows
/// could not be read, and the rows before a conflict that the table resolves with FAIL.
/// </summary>
internal sealed class WriteScope(StatementRunner runner, bool keepsStatements) : IDisposable
{
    private static readonly string[] Texts = ["BEGIN", "COMMIT", "ROLLBACK", "SAVEPOINT ormgen_call", "RELEASE ormgen_call", "ROLLBACK TO ormgen_call"];

    /// <summary>They are not in the runner's cache, where they could evict the statement that is in use.</summary>
    private readonly PreparedStatement?[] _prepared = new PreparedStatement?[Texts.Length];
    private bool _isTransaction;

    private enum Step
    {
        Begin,
        Commit,
        Rollback,
        Savepoint,
        Release,
        RollbackTo,
    }

    /// <summary>False if the database is busy. An error is reported as one of <paramref name="purpose"/>.</summary>
    public bool TryBegin(Statement purpose)
    {
        if (runner.IsAutocommit)
        {
            return _isTransaction = runner.Check(Run(Step.Begin), purpose);
        }

        // In a shared cache, another connection's lock on the schema can keep even an empty transaction from rolling back.
        return _isTransaction || runner.Check(Run(Step.Savepoint), purpose);
    }

    /// <summary>False, with the scope still open, if readers are in the way.</summary>
    public bool TryCommit(Statement purpose)
    {
        var isCommitted = runner.Check(Run(_isTransaction ? Step.Commit : Step.Release), purpose);
        _isTransaction &= !isCommitted;
        return isCommitted;
    }

    public void Undo()
    {
        // After some errors SQLite has rolled back by itself.
        if (!runner.IsAutocommit && (_isTransaction || Run(Step.RollbackTo) != raw.SQLITE_OK || Run(Step.Release) != raw.SQLITE_OK))
        {
            Run(Step.Rollback);
        }

        _isTransaction &= !runner.IsAutocommit;
    }

    public void Dispose() => Array.ForEach(_prepared, statement => statement?.Dispose());

    private int Run(Step step)
    {
        if (!keepsStatements)
        {
            return raw.sqlite3_exec(runner.Handle, Texts[(int)step]);
        }

        if ((_prepared[(int)step] ??= runner.TryCompile(Texts[(int)step])) is not { } statement)
        {
            return raw.sqlite3_errcode(runner.Handle);
        }

        var code = statement.Step();
        statement.Reset();
        return code == raw.SQLITE_DONE ? raw.SQLITE_OK : code;
    }
}
