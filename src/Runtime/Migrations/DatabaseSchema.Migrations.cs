using System.ComponentModel;

namespace OrmGen;

public sealed partial class DatabaseSchema
{
    private Migrator Migrator => new(_database, _database.Migrations);

    /// <summary>
    /// Applies every migration that the database has not had, in the order of their names, and returns the names of those
    /// that this call applied. Several processes may call it at once: each migration is applied by one of them.
    /// </summary>
    /// <exception cref="MigrationException">A migration was refused or failed. Those before it stay applied.</exception>
    public Task<IReadOnlyList<string>> MigrateAsync(CancellationToken cancellationToken = default) => Migrator.MigrateAsync(null, cancellationToken);

    /// <summary>Undoes the migrations after the named one and applies those up to it. Returns the names of all that this call ran.</summary>
    /// <param name="name">A migration's name, with or without its timestamp.</param>
    /// <param name="cancellationToken">Stops the run, and rolls back the migration in progress.</param>
    public Task<IReadOnlyList<string>> MigrateToAsync(string name, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Migrator.MigrateAsync(name, cancellationToken);
    }

    /// <summary>Undoes the migration that was applied last, and returns its name; null if there was none to undo.</summary>
    /// <exception cref="MigrationException">The migration was baselined, has no <c>Down</c>, or could not be undone.</exception>
    public async Task<string?> UndoMigrationAsync(CancellationToken cancellationToken = default) =>
        await Migrator.UndoAsync(all: false, cancellationToken).ConfigureAwait(false) is [var name] ? name : null;

    /// <summary>Records the migrations up to the named one as applied without running them, for a database that already has their tables. Returns their names.</summary>
    /// <param name="name">A migration's name, with or without its timestamp.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public Task<IReadOnlyList<string>> BaselineAsync(string name, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Migrator.BaselineAsync(name, cancellationToken);
    }

    /// <summary>Each migration that the application or the database knows, in the order of their names. It changes nothing.</summary>
    public Task<IReadOnlyList<MigrationStatus>> ListMigrationsAsync(CancellationToken cancellationToken = default) => Migrator.ListAsync(cancellationToken);
}

public abstract partial class Database
{
    internal NamedMigration[] Migrations => [.. CreateMigrations().OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => new NamedMigration(entry.Key, entry.Value))];

    /// <summary>The models, on an object whose constructor the command-line tool has skipped.</summary>
    internal ModelMapping[] DeclaredModels => CreateModels();

    /// <summary>For generated code, not for applications.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual KeyValuePair<string, Migration>[] CreateMigrations() => [];
}
