using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>Turns SQLite's errors into the exceptions that both engines share.</summary>
internal static class SqliteErrors
{
    private const int BusySnapshot = 517;

    public static SqliteException Read(sqlite3 handle, int code) =>
        new($"SQLite Error {code & 0xFF}: '{raw.sqlite3_errmsg(handle).utf8_to_string()}'.", code & 0xFF, raw.sqlite3_extended_errcode(handle));

    /// <summary>A stale snapshot is the one kind of busy that only a new transaction gets past. In a shared cache, tables are locked instead.</summary>
    public static bool CanWaitFor(SqliteException error) =>
        error is { SqliteErrorCode: raw.SQLITE_BUSY, SqliteExtendedErrorCode: not BusySnapshot } or { SqliteExtendedErrorCode: raw.SQLITE_LOCKED_SHAREDCACHE };

    /// <summary>Whether the file may have been replaced or mended by the next call, which only a new connection would see.</summary>
    public static bool CastsDoubtOnFile(SqliteException error) =>
        error.SqliteErrorCode is raw.SQLITE_IOERR or raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB or raw.SQLITE_CANTOPEN or raw.SQLITE_READONLY or raw.SQLITE_PROTOCOL;

    public static DatabaseException RefusedParameter(int code)
    {
        var reason = raw.sqlite3_errstr(code).utf8_to_string();
        return new($"SQLite refused a parameter: {reason}.", new SqliteException($"SQLite Error {code & 0xFF}: '{reason}'.", code & 0xFF, code));
    }

    public static InvalidQueryException MisusedParameters(bool inScript) => new(inScript
        ? "Raw SQL with parameters can hold only one statement. Run each on its own, inside TransactionAsync."
        : "Raw SQL has a placeholder of its own, which nothing would fill. Put the value in a hole, as in $\"id = {id}\".");

    /// <summary><paramref name="inFunction"/> is what one of our SQL functions threw, if that is what stopped the statement.</summary>
    public static Exception Translate(SqliteException error, Statement statement, Exception? inFunction, CancellationToken cancellationToken)
    {
        var on = statement.Model is { } model ? $" on {model.Name}" : "";
        return inFunction switch
        {
            OperationCanceledException => Cancelled(error, cancellationToken),
            MalformedValueException malformed => new StoredValueException(
                $"A stored value of {Suspects(statement, malformed.Kind)} cannot be read. {malformed.Message} Correct the data.", error),
            not null => new EvaluationException($"An expression{on} failed: {inFunction.Message} Filter out the rows that cause it, or use a wider type.", error),
            _ => error.SqliteErrorCode switch
            {
                raw.SQLITE_INTERRUPT => Cancelled(error, cancellationToken),
                raw.SQLITE_CONSTRAINT => Constraint(error, statement.Model),
                _ when error.SqliteErrorCode == raw.SQLITE_BUSY || CanWaitFor(error) =>
                    new TransactionConflictException($"Another connection got in the way of a statement{on}. Run the transaction again. {error.Message}", error),
                _ when error.Message.EndsWith("'integer overflow'.", StringComparison.Ordinal) => new EvaluationException($"A sum{on} is too large. Cast its values to decimal.", error),
                _ => new DatabaseException($"A statement{on} failed. {error.Message}{SqliteBuild.Hint(error, statement)}{WayOut(error.Message, statement)}", error),
            },
        };
    }

    private static string WayOut(string message, Statement statement)
    {
        bool Says(string words) => message.Contains(words, StringComparison.Ordinal);
        return Says("no such collation") || Says("no such module") || Says("unknown function") || Says("no such function")
            ? " Register what is missing in the onConnection callback of UseSqlite."
            : statement.Model is null || !Says("no such column") ? ""
            : Says("._rowid_") || Says(".rowid") ? " A view or a WITHOUT ROWID table has no rowid to tell its rows apart. Mark the columns that do so with [Key]."
            : Says("xmin") ? " Only PostgreSQL has xmin. On SQLite, put [Version] on an int or a long."
            : "";
    }

    private static OperationCanceledException Cancelled(SqliteException error, CancellationToken token) => new("The statement was cancelled.", error, token);

    private static string Suspects(Statement statement, ValueKind kind) =>
        statement.Inputs.Where(column => column.Storage.Kind == kind).Select(column => column.Description).ToArray() is [_, ..] columns
            ? string.Join(" or ", columns)
            : "a column in the statement";

    private static ConstraintViolationException Constraint(SqliteException error, ModelMapping? model)
    {
        // The message is the only place that names anything: "UNIQUE constraint failed: posts.slug, posts.site".
        const string Marker = "constraint failed: ";
        var detail = error.Message.IndexOf(Marker, StringComparison.Ordinal) is >= 0 and var at ? error.Message[(at + Marker.Length)..^2] : null;
        var unnamed = new Violation(model, null, [], null);
        return error.SqliteExtendedErrorCode switch
        {
            raw.SQLITE_CONSTRAINT_UNIQUE or raw.SQLITE_CONSTRAINT_PRIMARYKEY or raw.SQLITE_CONSTRAINT_ROWID => new UniqueConstraintException(OnKey(OnColumns(detail, model), model), error),
            raw.SQLITE_CONSTRAINT_NOTNULL => new NotNullConstraintException(OnColumns(detail, model), error),
            raw.SQLITE_CONSTRAINT_CHECK => new CheckConstraintException(new(model, null, [], detail), error),

            // RESTRICT is reported with the code of a trigger.
            _ when error.Message.Contains("FOREIGN KEY constraint", StringComparison.Ordinal) => new ForeignKeyConstraintException(unnamed, error),
            _ => new ConstraintViolationException($"A write to {unnamed.Description} was refused. {error.Message}", unnamed, error),
        };
    }

    private static Violation OnKey(Violation violation, ModelMapping? model) => violation switch
    {
        _ when model is null || violation.Table != model.Table => violation,
        { Constraint: null } => new(model, null, violation.Columns, SchemaNames.KeyOnSql(model, violation.Columns)),

        // An index's name starts with its table's schema.
        { Constraint: var name } when name.StartsWith($"{model.Schema}.", StringComparison.Ordinal) && model.Schema is { } schema => new(model, null, [], name[(schema.Length + 1)..]),
        _ => violation,
    };

    private static Violation OnColumns(string? detail, ModelMapping? model)
    {
        if (detail is null || detail.StartsWith("index '", StringComparison.Ordinal))
        {
            return new(model, null, [], detail?["index '".Length..^1]);
        }

        // Names may hold dots and commas, so the table that was written is tried first.
        var own = model is null ? null : SqliteDialect.TableName(model.Schema, model.Table);
        var table = own is not null && detail.StartsWith($"{own}.", StringComparison.Ordinal) ? own : detail[..Math.Max(detail.Split(", ")[0].LastIndexOf('.'), 0)];
        return new(model, table, $", {detail}".Split($", {table}.", StringSplitOptions.RemoveEmptyEntries), null);
    }
}
