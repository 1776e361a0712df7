using static OrmGen.Internal.SqlDialect;

namespace OrmGen.Sqlite;

/// <summary>Finds the views and triggers that the steps of one migration break, or give another meaning, which SQLite would let pass.</summary>
internal sealed class Dependents(SqlDialect sql, SchemaConnection connection)
{
    /// <summary>Those that the migration must still drop or replace, with the reason.</summary>
    private readonly List<(Dependent Dependent, string Problem)> _outdated = [];

    /// <summary>Notes what computes with a column whose values are now stored in another form.</summary>
    public async Task NoteNewFormAsync(string table, string column)
    {
        var all = await ListAsync().ConfigureAwait(false);
        var tables = await connection.QueryAsync("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')").ConfigureAwait(false);
        List<string> sources = [table];
        ColumnReach ReachIn(Dependent reader) => new(reader.Sql, reader.Table, column, sources, [.. tables.Select(row => row[0]!)]);

        // A view that hands the column on is a source of it too.
        while (all.Find(view => view.Type == "view" && !sources.Contains(view.Name) && sources.Exists(view.Names) && ReachIn(view).IsSelected) is { } next)
        {
            sources.Add(next.Name);
        }

        foreach (var reader in all.Where(dependent => sources.Exists(dependent.Names) && ReachIn(dependent).IsUsed))
        {
            _outdated.Add((reader, $"uses column \"{column}\" of \"{table}\", whose values are stored in another form now, so its results would change"));
        }
    }

    public async Task NoteRenamedIndexAsync(string index) => _outdated.AddRange((await ListAsync().ConfigureAwait(false))
        .Where(dependent => dependent.Names("INDEXED") && dependent.Names(index)).Select(dependent => (dependent, $"names index \"{index}\", which has another name now")));

    public async Task<bool> RequireWorkingAsync(IReadOnlyList<SchemaStep> steps, LaterSteps later)
    {
        var lost = LostName.In(steps).Select(name => name.Column ?? name.Table.ToString());
        var reshaped = steps.Where(step => step is AddColumn or DropColumn).Select(step => ((TableStep)step).Table.ToString());
        List<string> names = [.. lost, .. reshaped];
        if (_outdated.Count + names.Count == 0)
        {
            return true;
        }

        var isWhole = true;
        var all = await ListAsync().ConfigureAwait(false);
        foreach (var (old, problem) in _outdated)
        {
            // A later rename rewrites its SQL too, so only a Sql step that names it counts as mending it.
            var isNamedInSql = steps.OfType<RawSql>().Any(step => step.Engine != DatabaseEngine.Postgres && step.Text.Contains(old.Name, StringComparison.OrdinalIgnoreCase));
            if (!isNamedInSql && all.Exists(dependent => (dependent.Type, dependent.Name) == (old.Type, old.Name)))
            {
                if (!later.MayMend(old.Name))
                {
                    throw Refusal(old, problem);
                }

                isWhole = false;
            }
        }

        foreach (var triggers in all.Where(dependent => dependent.Type == "trigger" && names.Exists(dependent.MayName)).GroupBy(trigger => trigger.Table))
        {
            isWhole &= await RequireWritableAsync(triggers.Key, [.. triggers], names, later).ConfigureAwait(false);
        }

        return isWhole;
    }

    private static MigrationException Refusal(Dependent dependent, string problem, Exception? inner = null) =>
        new($"The {dependent.Type} \"{dependent.Name}\" {problem}. Replace or drop it in a Sql step of the same migration.", inner: inner);

    /// <summary>SQLite compiles a trigger only as part of a statement that would fire it.</summary>
    private async Task<bool> RequireWritableAsync(string table, List<Dependent> triggers, List<string> names, LaterSteps later)
    {
        var isWhole = true;
        var columns = await connection.QueryAsync($"SELECT name FROM pragma_table_info({sql.Literal(table)})").ConfigureAwait(false);
        var update = $"UPDATE {Quote(table)} SET {string.Join(", ", columns.Select(row => $"{Quote(row[0]!)} = NULL"))}";
        foreach (var write in new[] { $"INSERT INTO {Quote(table)} DEFAULT VALUES", update, $"DELETE FROM {Quote(table)}" })
        {
            try
            {
                // A cached EXPLAIN would not notice that the schema has changed.
                await connection.QueryAsync($"EXPLAIN /* {Guid.NewGuid()} */ {write}").ConfigureAwait(false);
            }
            catch (DatabaseException error) when (error.InnerException is Microsoft.Data.Sqlite.SqliteException { SqliteErrorCode: 1 } cause)
            {
                // Other errors are not the migration's doing, such as a function that only the application has.
                string[] signs = ["no such column", "no column named", "no such table", "values were supplied"];
                if (Array.Exists(signs, cause.Message.Contains) && names.Find(name => cause.Message.Contains(name, StringComparison.OrdinalIgnoreCase)) is { } name)
                {
                    if (!later.MayMend(name) && !later.MayMend(table) && !triggers.Exists(trigger => later.MayMend(trigger.Name)))
                    {
                        throw Refusal(triggers.Find(trigger => trigger.MayName(name)) ?? triggers[0], $"would fail every time it fires ({cause.Message.TrimEnd('.')})", error);
                    }

                    isWhole = false;
                }
            }
        }

        return isWhole;
    }

    private async Task<List<Dependent>> ListAsync() =>
        (await connection.QueryAsync("SELECT type, name, tbl_name, sql FROM sqlite_master WHERE type IN ('view', 'trigger')").ConfigureAwait(false))
        .ConvertAll(row => new Dependent(row[0]!, row[1]!, row[2]!, row[3]!));

    private sealed record Dependent(string Type, string Name, string Table, string Sql)
    {
        public bool MayName(string name) => Sql.Contains(name, StringComparison.OrdinalIgnoreCase);

        public bool Names(string name) => Names(Sql, name);

        private static bool Names(string text, string name) => SqlToken.Split(text).Exists(token => token.IsGroup ? Names(token.Inside, name) : token.Names(name));
    }
}
