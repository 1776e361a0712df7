using System.Globalization;

namespace OrmGen.Sqlite;

/// <summary>Changes the schema with foreign keys off, since dropping a table to rebuild it would otherwise delete the rows that refer to it.</summary>
internal sealed class SqliteMigrationDialect(SqlDialect sql, SqliteSchemaDialect schema) : MigrationDialect(sql)
{
    private const string Violations = "SELECT count(*) FROM pragma_foreign_key_check";

    public override DatabaseEngine Engine => DatabaseEngine.Sqlite;

    public override string StopOnError => ".bail on";

    public override string Now => "datetime('now')";

    /// <summary>The transaction is also the lock, and no step needs to run outside one.</summary>
    public override bool CanSkipTransaction => false;

    /// <summary>Throws if the count is not zero. A script gets statements that do the same wherever it runs.</summary>
    public static async Task RequireNoneAsync(SchemaConnection connection, string count, string problem)
    {
        if (connection.Script is not null)
        {
            connection.Script.AddRange(Stop(count, problem));
        }
        else if (await connection.ValueAsync(count).ConfigureAwait(false) != "0")
        {
            throw new MigrationException(problem);
        }
    }

    public override string CreateIfMissing(string table, string columns) => $"CREATE TABLE IF NOT EXISTS {table} ({columns})";

    public override string[] StopUnlessZero(string count, string problem) => Stop(count, problem);

    public override string InstantText(string column) => column;

    public override async Task<bool> ExistsAsync(SchemaConnection connection, string table) => await schema.Catalog.FindAsync(connection, table).ConfigureAwait(false) is not null;

    public override StepRunner StartSteps(SchemaConnection connection) => new SqliteSteps(Sql, schema, connection);

    public override async Task ExclusivelyAsync(SchemaConnection connection, bool inTransaction, Func<Task> work)
    {
        var session = connection.Session!;
        var enforced = await connection.ValueAsync("PRAGMA foreign_keys").ConfigureAwait(false);
        try
        {
            // This pragma does nothing inside a transaction.
            await connection.ExecuteAsync("PRAGMA foreign_keys = OFF").ConfigureAwait(false);
            await BeginAsync(session, connection).ConfigureAwait(false);
            connection.Script?.Add("BEGIN IMMEDIATE");
            await work().ConfigureAwait(false);
            await session.CommitAsync().ConfigureAwait(false);
            connection.Script?.Add("COMMIT");
        }
        finally
        {
            await session.RollbackAsync().ConfigureAwait(false);
            await connection.RestoreAsync($"PRAGMA foreign_keys = {(enforced == "0" ? "OFF" : "ON")}").ConfigureAwait(false);
        }
    }

    /// <summary>Rows that were orphans before are not the migration's fault, and must not block it.</summary>
    public override async Task VerifiedAsync(SchemaConnection connection, Func<Task> steps)
    {
        const string Problem = "Some rows would refer to rows that do not exist. On SQLite, SQL in a migration does not cascade: delete or update such rows as well.";
        var before = connection.Script is null ? await CountViolationsAsync(connection).ConfigureAwait(false) : 0;
        await steps().ConfigureAwait(false);
        if (connection.Script is not null)
        {
            await RequireNoneAsync(connection, Violations, Problem).ConfigureAwait(false);
        }
        else if (long.Parse((await connection.ValueAsync(Violations).ConfigureAwait(false))!, CultureInfo.InvariantCulture) > before)
        {
            var tables = await connection.QueryAsync("SELECT DISTINCT \"table\", parent FROM pragma_foreign_key_check").ConfigureAwait(false);
            throw new MigrationException($"{Problem} Look at {string.Join(", ", tables.Select(row => $"\"{row[0]}\" to \"{row[1]}\""))}.");
        }
    }

    private static string[] Stop(string count, string problem) =>
        [$"CREATE TEMP TABLE ormgen_check (n CONSTRAINT {SqlDialect.Quote(problem)} CHECK (n = 0))", $"INSERT INTO ormgen_check {count}", "DROP TABLE ormgen_check"];

    private static async Task<long> CountViolationsAsync(SchemaConnection connection)
    {
        try
        {
            return long.Parse((await connection.ValueAsync(Violations).ConfigureAwait(false))!, CultureInfo.InvariantCulture);
        }
        catch (DatabaseException)
        {
            // A key refers to columns that are not unique. The migration gets its chance to put that right.
            return 0;
        }
    }

    private static async Task BeginAsync(Session session, SchemaConnection connection)
    {
        while (true)
        {
            try
            {
                await session.BeginAsync(TransactionSettings.Default, connection.Token).ConfigureAwait(false);
                return;
            }
            catch (TransactionConflictException)
            {
                // Another runner's migration may take far longer than any statement should.
                connection.Waiting?.Invoke();
                await Task.Delay(100, connection.Token).ConfigureAwait(false);
            }
        }
    }
}
