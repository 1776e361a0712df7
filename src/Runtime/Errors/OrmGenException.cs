namespace OrmGen;

/// <summary>The base of every error that OrmGen reports. When a driver reported it first, its exception is inside.</summary>
public abstract class OrmGenException : Exception
{
    private protected OrmGenException(string message, Exception? inner)
        : base(message, inner)
    {
    }
}

/// <summary>A query or write makes no sense. It is thrown before anything is sent.</summary>
public sealed class InvalidQueryException : OrmGenException
{
    internal InvalidQueryException(string message)
        : base(message, null)
    {
    }
}

/// <summary>A value does not fit its column, or is one that an engine cannot hold. Nothing was written.</summary>
public class InvalidValueException : OrmGenException
{
    internal InvalidValueException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }
}

/// <summary>A value in the database cannot be read as its C# type.</summary>
public sealed class StoredValueException : OrmGenException
{
    internal StoredValueException(string message, Exception? inner)
        : base(message, inner)
    {
    }
}

/// <summary>A write to an instance matched no row.</summary>
public class RowNotFoundException : OrmGenException
{
    internal RowNotFoundException(string message)
        : base(message, null)
    {
    }
}

/// <summary>A transaction was used in a way that its state does not allow, such as after it failed or ended.</summary>
public sealed class TransactionStateException : OrmGenException
{
    internal TransactionStateException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }

    internal static TransactionStateException AfterFailure(Exception failure) =>
        new("A statement in this transaction failed, so it can only roll back. To carry on after a failure, run that statement in a nested transaction.", failure);

    internal static TransactionStateException EndedElsewhere() =>
        new("The transaction was ended by the engine or by other code on its connection, so nothing more can run in it. Begin another.");

    internal static TransactionStateException ConnectionIsTaken(Exception? inner) =>
        new("The shared connection is busy or already has a transaction. Pass that transaction too, as in With(connection, transaction).", inner);
}

/// <summary>A write to an object found that its row had changed, or gone, since the object was read.</summary>
public sealed class OptimisticLockException : RowNotFoundException
{
    internal OptimisticLockException(string message)
        : base(message)
    {
    }
}

/// <summary>A boundary scope, such as a tenant's, has no value, or a write would have crossed it. Nothing was written.</summary>
public sealed class ScopeException : OrmGenException
{
    internal ScopeException(string message)
        : base(message, null)
    {
    }

    internal static ScopeException Crossed(ModelMapping model) => new(
        $"The write would reach, or leave behind, a {model.Name} outside the scope {string.Join(" and ", model.DefaultScopes.Where(scope => scope.IsBoundary).Select(scope => scope.Name))}. "
        + "Give the object values that lie inside it, or write through db.WithScopeValue for the row's own scope.");
}
