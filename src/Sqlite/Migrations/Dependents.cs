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
        List<string> sources = [table];
        for (var i = 0; i < sources.Count; i++)
        {
            foreach (var reader in all.Where(dependent => dependent.Names(sources[i])))
            {
                sources.AddRange(reader.Type == "view" && !sources.Contains(reader.Name) ? [reader.Name] : []);
                if (ColumnUses.In(reader.Sql, column, isList: true).Count > 0)
                {
                    _outdated.Add((reader, $"uses column \"{column}\" of \"{table}\", whose values are stored in another form now, so its results would change"));
                }
            }
        }
    }

    public async Task NoteRenamedIndexAsync(string index) => _outdated.AddRange((await ListAsync().ConfigureAwait(false))
        .Where(dependent => dependent.Names("INDEXED") && dependent.Names(index)).Select(dependent => (dependent, $"names index \"{index}\", which has another name now")));

    public async Task RequireWorkingAsync(IReadOnlyList<SchemaStep> steps)
    {
        var lost = LostName.In(steps).Select(name => name.Column ?? name.Table.ToString());
        var reshaped = steps.Where(step => step is AddColumn or DropColumn).Select(step => ((TableStep)step).Table.ToString());
        List<string> names = [.. lost, .. reshaped];
        if (_outdated.Count + names.Count == 0)
        {
            return;
        }

        var all = await ListAsync().ConfigureAwait(false);
        foreach (var (old, problem) in _outdated)
        {
            // A later rename rewrites its SQL too, so only a Sql step that names it counts as mending it.
            var isNamedInSql = steps.OfType<RawSql>().Any(step => step.Engine != DatabaseEngine.Postgres && step.Text.Contains(old.Name, StringComparison.OrdinalIgnoreCase));
            if (!isNamedInSql && all.Exists(dependent => (dependent.Type, dependent.Name) == (old.Type, old.Name)))
            {
                throw Refusal(old, problem);
            }
        }

        foreach (var triggers in all.Where(dependent => dependent.Type == "trigger" && names.Exists(dependent.MayName)).GroupBy(trigger => trigger.Table))
        {
            await RequireWritableAsync(triggers.Key, [.. triggers], names).ConfigureAwait(false);
        }
    }

    private static MigrationException Refusal(Dependent dependent, string problem, Exception? inner = null) =>
        new($"The {dependent.Type} \"{dependent.Name}\" {problem}. Replace or drop it in a Sql step of the same migration.", inner: inner);

    /// <summary>SQLite compiles a trigger only as part of a statement that would fire it.</summary>
    private async Task RequireWritableAsync(string table, List<Dependent> triggers, List<string> names)
    {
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
                    throw Refusal(triggers.Find(trigger => trigger.MayName(name)) ?? triggers[0], $"would fail every time it fires ({cause.Message.TrimEnd('.')})", error);
                }
            }
        }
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
