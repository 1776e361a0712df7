using System.Data;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Takes turns with other runners through an advisory lock.</summary>
internal sealed class PostgresMigrationDialect(SqlDialect sql, PostgresSchemaDialect schema) : MigrationDialect(sql)
{
    /// <summary>Not the lock of <c>SyncAsync</c>, whose waiters would deadlock with a concurrent index build.</summary>
    private const long Key = 0x4F726D47656F;

    /// <summary>Otherwise the server finishes a long statement, holding its locks, before it notices a killed runner. Not every server can do it.</summary>
    private const string WatchClient = "DO $$ BEGIN PERFORM set_config('client_connection_check_interval', '1s', true); EXCEPTION WHEN OTHERS THEN NULL; END $$";

    /// <summary>Whatever the server's default, the history must be read as of the moment that the lock was won.</summary>
    private static readonly TransactionSettings Settings = new() { Isolation = IsolationLevel.ReadCommitted };

    private readonly PostgresSteps _steps = new(sql, schema);

    public override DatabaseEngine Engine => DatabaseEngine.Postgres;

    public override string StopOnError => @"\set ON_ERROR_STOP on";

    public override string[] ScriptSettings => ["SET client_encoding = 'UTF8'"];

    public override string Now => "now()";

    // IF NOT EXISTS looks only in the first schema of the search path, which a migration may since have created.
    public override string CreateIfMissing(string table, string columns) =>
        PostgresSteps.Block($"IF to_regclass({Sql.Literal(table)}) IS NULL THEN CREATE TABLE {table} ({columns}); END IF;");

    public override string[] StopUnlessZero(string count, string problem) => [PostgresSteps.Block($"IF ({count}) <> 0 THEN {_steps.Raise(problem)} END IF;")];

    public override string InstantText(string column) => $"to_char(timezone('UTC', {column}), 'YYYY-MM-DD HH24:MI:SS')";

    public override async Task<bool> ExistsAsync(SchemaConnection connection, string table) => await connection.ValueAsync(
        $"SELECT 'yes' FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE c.relname = {Sql.Literal(table)} AND n.nspname = ANY(current_schemas(false))").ConfigureAwait(false) is not null;

    public override StepRunner StartSteps(SchemaConnection connection) => new Runner(_steps, connection);

    public override Task ExclusivelyAsync(SchemaConnection connection, bool inTransaction, Func<Task> work) => connection.Session is not { } session
        ? ScriptAsync(connection, inTransaction, work)
        : inTransaction ? InTransactionAsync(connection, session, work) : WithoutTransactionAsync(connection, work);

    public override async Task RefreshAsync(SchemaConnection connection)
    {
        try
        {
            await connection.Session!.ReloadTypesAsync(connection.Token).ConfigureAwait(false);
        }
        catch (NpgsqlException error)
        {
            throw new ConnectionException($"The schema was changed, but its types could not be loaded afterwards: {error.Message.TrimEnd('.')}. Connect again.", error);
        }
    }

    private static async Task ScriptAsync(SchemaConnection connection, bool inTransaction, Func<Task> work)
    {
        await connection.ExecuteAsync(inTransaction ? ["BEGIN", $"SELECT pg_advisory_xact_lock({Key})"] : []).ConfigureAwait(false);
        await work().ConfigureAwait(false);
        await connection.ExecuteAsync(inTransaction ? ["COMMIT"] : []).ConfigureAwait(false);
    }

    // The lock is polled for, not waited for: a waiting statement holds a snapshot, which a concurrent index build waits for in turn.
    private static async Task InTransactionAsync(SchemaConnection connection, Session session, Func<Task> work)
    {
        for (var attempt = 0; ; attempt++)
        {
            await session.BeginAsync(Settings, connection.Token).ConfigureAwait(false);
            try
            {
                if (await TryLockAsync(connection, "pg_try_advisory_xact_lock").ConfigureAwait(false))
                {
                    await connection.ExecuteAsync(WatchClient).ConfigureAwait(false);
                    await work().ConfigureAwait(false);

                    // Left to the commit, deferred checks would have the driver's command timeout.
                    await connection.ExecuteAsync("SET CONSTRAINTS ALL IMMEDIATE").ConfigureAwait(false);
                    await session.CommitAsync().ConfigureAwait(false);
                    return;
                }
            }
            finally
            {
                await session.RollbackAsync().ConfigureAwait(false);
            }

            await PauseAsync(connection, attempt).ConfigureAwait(false);
        }
    }

    private static async Task WithoutTransactionAsync(SchemaConnection connection, Func<Task> work)
    {
        connection.Session!.RequireOneConnection("A migration that runs outside a transaction");
        try
        {
            for (var attempt = 0; !await TryLockAsync(connection, "pg_try_advisory_lock").ConfigureAwait(false); attempt++)
            {
                await PauseAsync(connection, attempt).ConfigureAwait(false);
            }

            await work().ConfigureAwait(false);
        }
        finally
        {
            // The pool would keep the connection, and the lock with it. A connection that is lost holds no lock.
            if (!connection.Session.IsLost)
            {
                await connection.RestoreAsync($"SELECT pg_advisory_unlock({Key})").ConfigureAwait(false);
            }
        }
    }

    private static async Task<bool> TryLockAsync(SchemaConnection connection, string function) => await connection.ValueAsync($"SELECT {function}({Key})::text").ConfigureAwait(false) == "true";

    private static Task PauseAsync(SchemaConnection connection, int attempt)
    {
        if (attempt == 0)
        {
            connection.Waiting?.Invoke();
        }

        return Task.Delay(8 << Math.Min(attempt, 6), connection.Token);
    }

    private sealed class Runner(PostgresSteps statements, SchemaConnection connection) : StepRunner
    {
        public override Task ApplyAsync(SchemaStep step) => connection.ExecuteAsync(statements.Statements(step));

        public override async Task<bool> RequireNothingBrokenAsync(IReadOnlyList<SchemaStep> steps, LaterSteps later)
        {
            var isWhole = true;
            foreach (var lost in LostName.In(steps))
            {
                // A script cannot ask, so it always has the check.
                if (connection.Session is null || await connection.ValueAsync($"SELECT 'yes' {statements.TriggersThatUse(lost)}").ConfigureAwait(false) is not null)
                {
                    isWhole = false;
                    await connection.ExecuteAsync(later.MayMend(lost.Column ?? lost.Table.Name) ? [] : [statements.RequireNoTriggerUses(lost, later)]).ConfigureAwait(false);
                }
            }

            return isWhole;
        }
    }
}
