using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Turns PostgreSQL's errors into the exceptions that both engines share.</summary>
internal static class PostgresErrors
{
    public static bool IsStalePlan(PostgresException error) => error is { SqlState: PostgresErrorCodes.FeatureNotSupported, Routine: "RevalidateCachedQuery" };

    public static OrmGenException Translate(PostgresException error, ModelMapping? model)
    {
        var violation = new Violation(model, error.TableName, error.ColumnName is null ? [] : [error.ColumnName], error.ConstraintName);
        return error.SqlState switch
        {
            PostgresErrorCodes.UniqueViolation => new UniqueConstraintException(violation, error),
            PostgresErrorCodes.ForeignKeyViolation or PostgresErrorCodes.RestrictViolation => new ForeignKeyConstraintException(violation, error),
            PostgresErrorCodes.NotNullViolation => new NotNullConstraintException(violation, error),
            PostgresErrorCodes.CheckViolation => new CheckConstraintException(violation, error),
            ['2', '3', ..] => new ConstraintViolationException($"A write to {violation.Description} was refused: {error.MessageText}.", violation, error),
            _ when IsAboutAValue(error) => new EvaluationException($"An expression{On(model)} failed: {error.MessageText}. Filter out the rows that cause it, or use a wider type.", error),
            PostgresErrorCodes.SerializationFailure or PostgresErrorCodes.DeadlockDetected => new TransactionConflictException(
                $"Another transaction got in the way of a statement{On(model)}: {error.MessageText}. Run the transaction again, or set Retries on it.", error),
            PostgresErrorCodes.LockNotAvailable => new LockUnavailableException($"A lock{On(model)} is held by another transaction. Try again later, or let the query wait.", error),
            PostgresErrorCodes.InFailedSqlTransaction => TransactionStateException.AfterFailure(error),
            PostgresErrorCodes.QueryCanceled => CommandTimeoutException.On(model, error),
            _ => new DatabaseException($"A statement{On(model)} failed: {error.MessageText}.", error),
        };
    }

    // A cast of NaN or an infinity to an integer is reported as an unsupported feature.
    private static bool IsAboutAValue(PostgresException error) => error.SqlState is ['2', '2', ..]
        || (error.SqlState == PostgresErrorCodes.FeatureNotSupported && error.Routine?.StartsWith("numeric_int", StringComparison.Ordinal) == true);

    private static string On(ModelMapping? model) => model is null ? "" : $" on {model.Name}";
}
