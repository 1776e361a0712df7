using static OrmGen.Internal.SqlDialect;

namespace OrmGen.Sqlite;

/// <summary>One table's definition, and the rebuild that makes edits to it real, which ALTER TABLE mostly cannot.</summary>
internal sealed class TableEditor
{
    private const string Scratch = "ormgen_rebuild";

    private readonly SqlDialect _sql;
    private readonly SchemaConnection _connection;
    private readonly string _text;
    private readonly TableDefinition _original;

    private TableEditor(SqlDialect sql, SchemaConnection connection, string name, string text) =>
        (_sql, _connection, Name, _text, _original, Definition) = (sql, connection, name, text, TableDefinition.Parse(text)!, TableDefinition.Parse(text)!);

    public string Name { get; }

    public TableDefinition Definition { get; }

    /// <summary>SQL for the values of the columns that are not copied as they are.</summary>
    public Dictionary<string, string> Values { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>SQL for the indexes, by name, that are not made again as they were.</summary>
    public Dictionary<string, string> Indexes { get; } = [];

    public static async Task<TableEditor> OpenAsync(SqlDialect sql, SqliteCatalog catalog, SchemaConnection connection, TableName table) =>
        await catalog.FindAsync(connection, table).ConfigureAwait(false) is not var (name, text, _) ? throw new MigrationException($"There is no table \"{table}\".")
        : TableDefinition.Parse(text) is null ? throw new MigrationException($"\"{table}\" is a view or a virtual table. Change it with SQL.")
        : new(sql, connection, name, text);

    public ColumnDefinition Column(string name) => Definition.Column(name) ?? throw new MigrationException($"It has no column \"{name}\".");

    /// <summary>The table's indexes that were made by CREATE INDEX.</summary>
    public async Task<List<(string Name, List<SqlToken> Tokens)>> IndexesAsync() =>
        (await AttachedAsync("'index'").ConfigureAwait(false)).ConvertAll(row => (row[0]!, SqlToken.Split(row[1]!)));

    /// <summary>The names of the indexes whose columns, expressions or condition mention a column.</summary>
    public async Task<List<string>> IndexesOnAsync(string column) =>
        [.. (await IndexesAsync().ConfigureAwait(false)).Where(index => SqlToken.Mention(index.Tokens[index.Tokens.FindIndex(token => token.IsGroup)..], column)).Select(index => index.Name)];

    /// <summary>Copies the rows into a table with the edited definition, which then takes this one's place. Nothing happens if nothing was edited.</summary>
    public async Task RebuildAsync()
    {
        if (Values.Count == 0 && Definition.ToSql(Name) == _original.ToSql(Name))
        {
            return;
        }

        var attached = await AttachedAsync("'index', 'trigger'").ConfigureAwait(false);
        await RequireAsKnownAsync().ConfigureAwait(false);
        await _connection.ExecuteAsync(WithoutOwnName(Definition.ToSql(Scratch))).ConfigureAwait(false);
        if (Definition.HasSequence)
        {
            await _connection.ExecuteAsync($"INSERT INTO sqlite_sequence (name, seq) SELECT '{Scratch}', seq FROM sqlite_sequence WHERE name = {_sql.Literal(Name)}").ConfigureAwait(false);
        }

        await _connection.ExecuteAsync(Copy(), $"DROP TABLE {Quote(Name)}").ConfigureAwait(false);
        try
        {
            // Otherwise the rename checks views and triggers, which name a table that is missing just now.
            await _connection.ExecuteAsync("PRAGMA legacy_alter_table = ON", $"ALTER TABLE {Scratch} RENAME TO {Quote(Name)}").ConfigureAwait(false);
        }
        finally
        {
            await RestoreRenamingAsync().ConfigureAwait(false);
        }

        await _connection.ExecuteAsync(attached.Select(row => Indexes.GetValueOrDefault(row[0]!) ?? row[1]!)).ConfigureAwait(false);
    }

    public Task RenameAsync(Clause clause, string name)
    {
        if (Definition.AllClauses.Any(other => other.Name == name))
        {
            throw new MigrationException($"It already has a constraint named \"{name}\".");
        }

        Replace(clause, $"CONSTRAINT {Quote(name)} {SqlToken.Join(clause.Tokens[(clause.Name is null ? 0 : 2)..])}");
        return RebuildAsync();
    }

    public void Replace(Clause clause, string sql)
    {
        var clauses = clause.Column is null ? Definition.Constraints : Column(clause.Column).Clauses;
        clauses[clauses.IndexOf(clause)] = Clause.Of(sql, clause.Column);
    }

    /// <summary>A script may be run on a table with columns, indexes or triggers that it was not written for, and would lose.</summary>
    public async Task RequireAsKnownAsync()
    {
        if (_connection.Script is not null)
        {
            await RequireNothingUnknownAsync((await AttachedAsync("'index', 'trigger'").ConfigureAwait(false)).Select(row => row[1]!).Append(_text)).ConfigureAwait(false);
        }
    }

    private Task RequireNothingUnknownAsync(IEnumerable<string> definitions) => SqliteMigrationDialect.RequireNoneAsync(
        _connection,
        $"SELECT count(*) FROM sqlite_master WHERE tbl_name = {_sql.Literal(Name)} COLLATE NOCASE "

            // The shell drops the carriage returns of a script.
            + $"AND replace(sql, char(13), '') NOT IN ({string.Join(", ", definitions.Select(text => _sql.Literal(text.Replace("\r", "", StringComparison.Ordinal))))})",
        $"Table {Name} is not as this script expects. Write the script from this database, with --sqlite.");

    /// <summary>If SQLite has dropped the transaction, the session refuses statements until it is told so.</summary>
    private async Task RestoreRenamingAsync()
    {
        const string Restore = "PRAGMA legacy_alter_table = OFF";
        try
        {
            await _connection.RestoreAsync(Restore).ConfigureAwait(false);
        }
        catch (TransactionStateException)
        {
            await _connection.Session!.RollbackAsync().ConfigureAwait(false);
            await _connection.RestoreAsync(Restore).ConfigureAwait(false);
        }
    }

    // OR ABORT overrides an ON CONFLICT clause of the table, which would drop or replace rows without a word.
    private string Copy()
    {
        var copied = Definition.Columns.Where(column => !column.IsComputed && (Values.ContainsKey(column.Name) || _original.Column(column.Name) is not null))
            .Select(column => (Target: Quote(column.Name), Source: Values.GetValueOrDefault(column.Name) ?? Quote(column.Name))).ToList();

        // Full-text indexes and other programs may know a row by its id.
        if (Definition is { HasRowId: true, RowIdColumn: null })
        {
            copied.Add(("_rowid_", "_rowid_"));
        }

        return $"INSERT OR ABORT INTO {Scratch} ({string.Join(", ", copied.Select(pair => pair.Target))}) SELECT {string.Join(", ", copied.Select(pair => pair.Source))} FROM {Quote(Name)}";
    }

    /// <summary>A check may write <c>table.column</c>, which would not hold under the scratch name.</summary>
    private string WithoutOwnName(string sql)
    {
        var tokens = SqlToken.Split(sql);
        for (var i = tokens.Count - 1; i >= 0; i--)
        {
            var token = tokens[i];
            sql = token.IsGroup ? $"{sql[..token.Start]}({WithoutOwnName(token.Inside)}){sql[token.End..]}"
                : i + 1 < tokens.Count && tokens[i + 1].Is(".") && token.Names(Name) && !char.IsAsciiDigit(token.Text[0]) ? sql[..token.Start] + sql[tokens[i + 1].End..]
                : sql;
        }

        return sql;
    }

    private Task<List<string?[]>> AttachedAsync(string types) =>
        _connection.QueryAsync($"SELECT name, sql FROM sqlite_master WHERE type IN ({types}) AND tbl_name = {_sql.Literal(Name)} COLLATE NOCASE AND sql IS NOT NULL ORDER BY rowid");
}
