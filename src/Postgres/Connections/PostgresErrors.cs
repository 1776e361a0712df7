using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Turns PostgreSQL's errors into the exceptions that both engines share.</summary>
internal static class PostgresErrors
{
    private const string IdleInTransactionTimeout = "25P03";

    /// <summary>Whether a statement did not run only because what the driver had prepared for it has changed or gone.</summary>
    public static bool IsStalePlan(Exception? error) =>
        error is PostgresException { SqlState: PostgresErrorCodes.FeatureNotSupported, Routine: "RevalidateCachedQuery" } || IsMissingPlan(error);

    public static bool IsMissingPlan(Exception? error) => error is PostgresException { SqlState: PostgresErrorCodes.InvalidSqlStatementName } refusal
        && refusal.MessageText.Contains("_auto", StringComparison.Ordinal);

    /// <summary>Whether the server had hung up on an idle connection, and so never saw the statement.</summary>
    public static bool IsIdleTimeout(Exception? error) =>
        error is PostgresException { SqlState: PostgresErrorCodes.IdleSessionTimeout or IdleInTransactionTimeout };

    // Only its text tells this from a timeout in connecting. With several hosts it is one of the inner exceptions.
    public static bool IsPoolExhausted(Exception error) => error.InnerException is AggregateException hosts
        ? hosts.InnerExceptions.Any(IsPoolExhausted)
        : error is NpgsqlException { InnerException: TimeoutException } && error.Message.Contains("pool has been exhausted", StringComparison.Ordinal);

    /// <summary>The exception to throw in place of one from the driver; null to let it through.</summary>
    public static Exception? Translate(Exception error, ModelMapping? model, bool isLost, bool mayHaveCommitted) => error switch
    {
        OrmGenException => null,

        // A refusal stands, though Npgsql closes the connection after some, such as a full disk.
        PostgresException refusal when !isLost || refusal.InvariantSeverity == "ERROR" => Translate(refusal, model),
        _ when isLost && mayHaveCommitted && !IsIdleTimeout(error) => new UnknownOutcomeException(error),
        OperationCanceledException => null,
        NpgsqlException { InnerException: TimeoutException } => CommandTimeoutException.On(model, error),
        _ when isLost => Lost(error),
        NpgsqlException => new DatabaseException($"A statement failed: {error.Message}", error),
        _ => null,
    };

    public static ConnectionException Lost(Exception? error)
    {
        var what = error is PostgresException reason
            ? $"PostgreSQL ended the session, and with it any transaction: {reason.MessageText}"
            : "The connection to PostgreSQL was lost, and with it any transaction on it";
        return new($"{what}. Nothing was committed, so the work can be run again.", error);
    }

    public static ConnectionException NotOpened(Exception error)
    {
        if (IsPoolExhausted(error))
        {
            const string Exhausted = "The connection pool is exhausted: all its connections stayed in use for the whole Timeout. "
                + "End transactions and streams sooner, or raise Maximum Pool Size.";
            return new(Exhausted, error) { Failure = ConnectionFailure.PoolExhausted };
        }

        var message = error is PostgresException refusal
            ? $"PostgreSQL refused the connection: {refusal.MessageText}."
            : $"PostgreSQL could not be reached: {error.Message.TrimEnd('.')}. Check the connection string, and that the server is running.";
        return new(message, error) { Failure = ConnectionFailure.NotOpened };
    }

    private static OrmGenException Translate(PostgresException error, ModelMapping? model)
    {
        var violation = Violations.Of(error, model);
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
            PostgresErrorCodes.QueryCanceled => new CommandTimeoutException(
                $"PostgreSQL stopped a statement{On(model)}: {error.MessageText}. Make it quicker, or raise the server's statement_timeout.", error),
            PostgresErrorCodes.SyntaxError when error.Routine == "exec_parse_message" && !DriverSettings.SplitsScripts => new DatabaseException(
                "The SQL holds several statements, which the driver cannot send while Npgsql.EnableSqlRewriting is off. Run them one by one.", error),
            PostgresErrorCodes.UndefinedColumn when model is not null && error.MessageText.Contains(".tableoid", StringComparison.Ordinal) => new DatabaseException(
                $"A statement{On(model)} has to tell the rows of a view apart. Mark the columns that do so with [Key].", error),
            _ => new DatabaseException($"A statement{On(model)} failed: {error.MessageText}.", error),
        };
    }

    // A cast of NaN or an infinity to an integer is reported as an unsupported feature.
    private static bool IsAboutAValue(PostgresException error) => error.SqlState is ['2', '2', ..]
        || (error.SqlState == PostgresErrorCodes.FeatureNotSupported && error.Routine?.StartsWith("numeric_int", StringComparison.Ordinal) == true);

    private static string On(ModelMapping? model) => model is null ? "" : $" on {model.Name}";
}
