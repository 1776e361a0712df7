namespace OrmGen;

/// <summary>One change to a database's schema, for both engines. Mark it with <see cref="MigrationAttribute"/>.</summary>
public abstract class Migration
{
    /// <summary>
    /// False runs the steps one by one on PostgreSQL, as a concurrent index build needs. A failure then leaves the earlier
    /// steps in place, so keep such a migration to steps that can be repeated. SQLite always uses a transaction.
    /// </summary>
    protected virtual bool RunsInTransaction => true;

    internal SchemaChange Build(string name, bool isUp) =>
        SchemaChange.Build(name, isUp ? $"Migration {name}" : $"Undoing migration {name}", isUp ? Up : Down, RunsInTransaction);

    /// <summary>Lists the steps that apply the migration. They run after this method returns.</summary>
    protected abstract void Up(SchemaBuilder schema);

    /// <summary>Lists the steps that undo it. Unless this is overridden, it cannot be undone.</summary>
    protected virtual void Down(SchemaBuilder schema) => throw new NotSupportedException("It has no Down method. Write one, or add a new migration that reverses it.");
}

/// <summary>Makes a <see cref="Migration"/> one of a database's. Both classes must be in the same project.</summary>
/// <param name="database">The <c>[Database]</c> class.</param>
/// <param name="name">What the history records. Migrations are applied in the ordinal order of their names, so start it with a timestamp.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class MigrationAttribute(Type database, string name) : Attribute
{
    /// <summary>The <c>[Database]</c> class.</summary>
    public Type Database { get; } = database;

    /// <summary>What the history records.</summary>
    public string Name { get; } = name;
}

/// <summary>The database engines.</summary>
public enum DatabaseEngine
{
    /// <summary>SQLite.</summary>
    Sqlite,

    /// <summary>PostgreSQL.</summary>
    Postgres,
}
