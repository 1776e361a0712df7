namespace OrmGen;

/// <summary>The database refused a statement or could not be reached. Subtypes stand for the causes that an application can act on.</summary>
public class DatabaseException : OrmGenException
{
    internal DatabaseException(string message, Exception? inner)
        : base(message, inner)
    {
    }
}

/// <summary>An expression failed on some row: a division by zero, an overflow, or a cast of text that is not a number.</summary>
public sealed class EvaluationException : DatabaseException
{
    internal EvaluationException(string message, Exception? inner)
        : base(message, inner)
    {
    }
}

/// <summary>A serialization failure, a deadlock, or a busy SQLite file. Running the whole transaction again may succeed.</summary>
public sealed class TransactionConflictException : DatabaseException
{
    internal TransactionConflictException(string message, Exception? inner)
        : base(message, inner)
    {
    }
}

/// <summary>A row lock was held by another transaction, and the query would not wait for it.</summary>
public sealed class LockUnavailableException : DatabaseException
{
    internal LockUnavailableException(string message, Exception? inner)
        : base(message, inner)
    {
    }
}

/// <summary>A statement ran past the command timeout.</summary>
public sealed class CommandTimeoutException : DatabaseException
{
    internal CommandTimeoutException(string message, Exception inner)
        : base(message, inner)
    {
    }

    internal static CommandTimeoutException On(ModelMapping? model, Exception inner) =>
        new($"A statement{(model is null ? "" : $" on {model.Name}")} ran past the command timeout and was stopped. Make it quicker, or raise CommandTimeout.", inner);
}

/// <summary>A connection could not be opened, or was lost before anything could be committed.</summary>
public sealed class ConnectionException : DatabaseException
{
    internal ConnectionException(string message, Exception? inner)
        : base(message, inner)
    {
    }

    internal ConnectionFailure Failure { get; init; }
}

/// <summary>What a <see cref="ConnectionException"/> stands for, which decides whether trying again at once can help.</summary>
internal enum ConnectionFailure
{
    Lost,
    NotOpened,
    PoolExhausted,
}

/// <summary>A write may have been stored although its call failed, as when the connection is lost during the commit. It is never retried.</summary>
public sealed class UnknownOutcomeException : DatabaseException
{
    internal UnknownOutcomeException(Exception inner)
        : base("The connection was lost while committing, so the write may or may not have happened. Check the data before repeating it.", inner)
    {
    }

    internal UnknownOutcomeException(string message, Exception inner)
        : base(message, inner)
    {
    }
}
