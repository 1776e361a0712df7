namespace OrmGen;

/// <summary>Creates, changes, migrates and describes a database's tables.</summary>
public sealed partial class DatabaseSchema
{
    private readonly Database _database;

    internal DatabaseSchema(Database database) => _database = database;

    /// <summary>
    /// Creates the tables that are missing, with their foreign keys, and any declared index that is missing. It changes
    /// no existing column or row, is atomic, and is safe to repeat or to run from several processes at once.
    /// </summary>
    public async Task SyncAsync(CancellationToken cancellationToken = default)
    {
        var tables = ModelSchemas.Of(_database.Models);
        await _database.AtomicallyAsync(view => SyncAsync(view, tables, cancellationToken), cancellationToken).ConfigureAwait(false);
    }

    private static async Task<bool> SyncAsync(Database database, TableSchema[] tables, CancellationToken cancellationToken)
    {
        var dialect = database.Dialect.Schema;
        await dialect.LockAsync(database, cancellationToken).ConfigureAwait(false);
        List<string> statements = [], foreignKeys = [];
        foreach (var table in tables)
        {
            var isNew = !await dialect.ExistsAsync(database, table.Schema, table.Name, cancellationToken).ConfigureAwait(false);
            if (isNew)
            {
                statements.AddRange(dialect.CreateTable(table));
                foreignKeys.AddRange(dialect.AddForeignKeys(table));
            }

            // A table that was there may well have its foreign keys indexed under other names.
            statements.AddRange(table.Indexes.Where(index => isNew || !index.IsImplied).SelectMany(index => dialect.CreateIndex(table, index, "IF NOT EXISTS ")));
        }

        foreach (var text in statements.Concat(foreignKeys))
        {
            await database.ExecuteAsync(new Command(new(text) { Writes = true }), cancellationToken).ConfigureAwait(false);
        }

        return true;
    }
}
