namespace OrmGen;

/// <summary>Whether a database has had a migration.</summary>
public sealed class MigrationStatus
{
    internal MigrationStatus(string name, MigrationState state, DateTime? appliedAt) => (Name, State, AppliedAt) = (name, state, appliedAt);

    /// <summary>The migration's name.</summary>
    public string Name { get; }

    /// <summary>Which of the application and the database know it.</summary>
    public MigrationState State { get; }

    /// <summary>When it was applied or baselined, in UTC.</summary>
    public DateTime? AppliedAt { get; }
}

/// <summary>The states of a migration.</summary>
public enum MigrationState
{
    /// <summary>The database has not had it.</summary>
    Pending,

    /// <summary>The database has had it.</summary>
    Applied,

    /// <summary>The database has had it, but the application lacks it: it comes from a newer version or another branch.</summary>
    Unknown,
}

/// <summary>A migration or schema change was refused or failed. The message says what, if anything, was changed.</summary>
public sealed class MigrationException : OrmGenException
{
    internal MigrationException(string message, string? migration = null, Exception? inner = null)
        : base(message, inner) => Migration = migration;

    /// <summary>The name of the migration at fault, if one is.</summary>
    public string? Migration { get; }
}
