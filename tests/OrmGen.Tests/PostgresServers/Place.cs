namespace OrmGen.Tests.PostgresServers;

/// <summary>Where a call runs.</summary>
public enum Place
{
    Alone,
    Transaction,
    Savepoint,
    BorrowedConnection,
    BorrowedTransaction,

    /// <summary>A borrowed connection whose owner has begun a transaction and has not passed it.</summary>
    UnnamedTransaction,
}
