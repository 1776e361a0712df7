using System.Data;

namespace OrmGen;

/// <summary>How a transaction runs.</summary>
public sealed record TransactionSettings
{
    internal static readonly TransactionSettings Default = new();

    /// <summary>Lets several reads see the same data.</summary>
    internal static readonly TransactionSettings Snapshot = new() { Isolation = IsolationLevel.RepeatableRead, ReadOnly = true };

    /// <summary>The isolation level; by default read committed. SQLite is always serializable.</summary>
    public IsolationLevel Isolation { get; init; } = IsolationLevel.Unspecified;

    /// <summary>Refuses writes. On SQLite it also lets the transaction run beside the writer.</summary>
    public bool ReadOnly { get; init; }

    /// <summary>Checks deferrable foreign keys when the transaction commits instead of after each statement.</summary>
    public bool DeferConstraints { get; init; }

    /// <summary>
    /// How many more times <c>TransactionAsync</c> runs its callback after a <see cref="TransactionConflictException"/>.
    /// Only the outermost transaction retries.
    /// </summary>
    public int Retries { get; init; }
}
