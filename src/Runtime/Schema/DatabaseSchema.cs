namespace OrmGen;

/// <summary>Creates, changes, migrates and describes a database's tables.</summary>
public sealed partial class DatabaseSchema
{
    private readonly Database _database;

    internal DatabaseSchema(Database database) => _database = database;

    /// <summary>
    /// Creates the tables that are missing, with their foreign keys, and any declared index or check that is missing. It changes
    /// no existing column or row, is atomic, and is safe to repeat or to run from several processes at once. When nothing is
    /// missing, it only reads.
    /// </summary>
    public async Task SyncAsync(CancellationToken cancellationToken = default)
    {
        var tables = ModelSchemas.Of(_database.Models);
        var missing = await MissingSchema.FindAsync(_database, tables, cancellationToken).ConfigureAwait(false);
        while (missing.Checks.Count > 0)
        {
            try
            {
                // SQLite rebuilds a table to give it a check, which only a schema change does safely.
                await ChangeAsync(schema => schema.Steps.AddRange([.. missing.Checks, .. missing.Statements.Select(text => new RawSql(text, null))]), cancellationToken).ConfigureAwait(false);
                return;
            }
            catch (MigrationException)
            {
                // Another process may have been quicker.
                var before = missing.Count;
                missing = await MissingSchema.FindAsync(_database, tables, cancellationToken).ConfigureAwait(false);
                if (missing.Count >= before)
                {
                    throw;
                }
            }
        }

        if (missing.Count > 0)
        {
            await _database.AtomicallyAsync(view => CreateMissingAsync(view, tables, cancellationToken), cancellationToken).ConfigureAwait(false);
        }
    }

    private static async Task<bool> CreateMissingAsync(Database database, TableSchema[] tables, CancellationToken cancellationToken)
    {
        await database.Dialect.Schema.LockAsync(database, cancellationToken).ConfigureAwait(false);
        var missing = await MissingSchema.FindAsync(database, tables, cancellationToken).ConfigureAwait(false);
        foreach (var text in missing.Statements)
        {
            await database.ExecuteAsync(new Command(new(text) { Writes = true }), cancellationToken).ConfigureAwait(false);
        }

        return true;
    }
}
