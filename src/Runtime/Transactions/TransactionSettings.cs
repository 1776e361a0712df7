using System.Data;

namespace OrmGen;

/// <summary>How a transaction runs.</summary>
public sealed record TransactionSettings
{
    internal static readonly TransactionSettings Default = new();

    /// <summary>Makes the statements of one call atomic. The application cannot give it retries, and cannot forget to end it.</summary>
    internal static readonly TransactionSettings Implicit = new();

    /// <summary>Lets several reads see the same data.</summary>
    internal static readonly TransactionSettings Snapshot = new() { Isolation = IsolationLevel.RepeatableRead, ReadOnly = true };

    /// <summary>The isolation level; by default read committed. SQLite is always serializable.</summary>
    public IsolationLevel Isolation
    {
        get;
        init => field = value != IsolationLevel.Chaos && Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Isolation), value, "Neither engine has this isolation level. Use ReadCommitted, RepeatableRead or Serializable.");
    } = IsolationLevel.Unspecified;

    /// <summary>Refuses writes. On SQLite it also lets the transaction run beside the writer.</summary>
    public bool ReadOnly { get; init; }

    /// <summary>Checks deferrable foreign keys when the transaction commits instead of after each statement.</summary>
    public bool DeferConstraints { get; init; }

    /// <summary>
    /// How many more times <c>TransactionAsync</c> runs its callback after a <see cref="TransactionConflictException"/>.
    /// Above 0, it also runs it again after a prepared statement has gone stale. Only the outermost transaction retries.
    /// </summary>
    public int Retries
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(Retries), value, "The number of retries cannot be negative. Use 0 for none.");
    }

    /// <summary>Ranks the levels as PostgreSQL runs them.</summary>
    internal int Strictness => Isolation switch
    {
        IsolationLevel.Serializable => 2,
        IsolationLevel.RepeatableRead or IsolationLevel.Snapshot => 1,
        _ => 0,
    };
}
