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
}
