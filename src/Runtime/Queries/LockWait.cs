namespace OrmGen;

/// <summary>What a locking query does about rows that another transaction has locked.</summary>
public enum LockWait
{
    /// <summary>Waits for them.</summary>
    Wait,

    /// <summary>Leaves them out.</summary>
    SkipLocked,

    /// <summary>Throws <see cref="LockUnavailableException"/>.</summary>
    NoWait,
}
