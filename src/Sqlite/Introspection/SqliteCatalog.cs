using System.Globalization;

namespace OrmGen.Sqlite;

/// <summary>Reads SQLite's pragmas, and the stored SQL for what they leave out: names, checks and conditions.</summary>
internal sealed class SqliteCatalog(SqlDialect sql) : SchemaCatalog
{
    public override StringComparer Names => StringComparer.OrdinalIgnoreCase;

    /// <summary>What SQLite converts the values of a column to, which it works out from the declared type.</summary>
    public static string Affinity(string type)
    {
        bool Has(params string[] parts) => parts.Any(part => type.Contains(part, StringComparison.OrdinalIgnoreCase));
        return Has("INT") ? "INTEGER" : Has("CHAR", "CLOB", "TEXT") ? "TEXT" : Has("BLOB") || type.Length == 0 ? "BLOB" : Has("REAL", "FLOA", "DOUB") ? "REAL" : "NUMERIC";
    }

    public override bool Supports(IndexMethod method) => method is IndexMethod.BTree or IndexMethod.Prefix;

    public override bool IsSameTable(TableName expected, TableName actual) => Names.Equals(expected.ToString(), actual.ToString());

    public override async Task<List<(TableName Name, bool IsView)>> ListAsync(SchemaConnection connection) => (await connection.QueryAsync(
        @"SELECT name, type FROM pragma_table_list WHERE schema = 'main' AND type <> 'shadow' AND name NOT LIKE 'sqlite\_%' ESCAPE '\' ORDER BY name").ConfigureAwait(false))
        .ConvertAll(row => (new TableName(row[0]!), row[1] == "view"));

    /// <summary>A column with numeric or no affinity can hold any of the formats, and a blob is never converted.</summary>
    public override Task<string?> ExpectedTypeAsync(SchemaConnection connection, ColumnSchema expected, ColumnDescription actual)
    {
        var (type, affinity) = (SqliteSchemaDialect.TypeOf(expected.Storage), Affinity(actual.Type));
        var fits = expected.Storage.Format == StorageFormat.Untyped || affinity == type || affinity == "NUMERIC" || actual.Type is "" or "ANY" || (expected.Storage.Kind, affinity) is (ValueKind.Decimal, "REAL") or (ValueKind.Guid, _)
            || (affinity == "BLOB" && expected.Storage.Kind != ValueKind.Text) || (type == "BLOB" && affinity == "TEXT");
        return Task.FromResult(fits ? null : type);
    }

    /// <summary>SQLite keeps an expression's text, but changes its quotes in a rename, and a rebuild takes the table's name off its columns.</summary>
    public override Task<string?> RespellAsync(SchemaConnection connection, TableName table, string expression)
    {
        string Respell(List<SqlToken> tokens) => string.Join(' ', tokens
            .Where((token, i) => !(i + 1 < tokens.Count && tokens[i + 1].Is(".") && token.Names(table.ToString())) && !(i > 0 && token.Is(".") && tokens[i - 1].Names(table.ToString())))
            .Select(token => token.IsGroup ? $"({Respell(SqlToken.Split(token.Inside))})" : token.IsString ? token.Text : token.Name.ToUpperInvariant()));

        return SqlToken.Split(expression) is [{ IsGroup: true } whole] ? RespellAsync(connection, table, whole.Inside) : Task.FromResult<string?>(Respell(SqlToken.Split(ColumnUses.WithoutCasts(expression))));
    }

    /// <summary>The stored name and SQL of a table or view.</summary>
    public async Task<(string Name, string Sql, bool IsView)?> FindAsync(SchemaConnection connection, TableName table) => await connection.QueryAsync(
        $"SELECT name, sql, type FROM sqlite_master WHERE type IN ('table', 'view') AND name = {sql.Literal(table.ToString())} COLLATE NOCASE").ConfigureAwait(false) is [var row]
        ? (row[0]!, row[1]!, row[2] == "view")
        : null;

    public override async Task<TableDescription?> DescribeAsync(SchemaConnection connection, TableName table)
    {
        if (await FindAsync(connection, table).ConfigureAwait(false) is not var (name, text, isView))
        {
            return null;
        }

        var definition = TableDefinition.Parse(text);
        var clauses = definition?.AllClauses.ToList() ?? [];
        var rows = await connection.QueryAsync($"SELECT name, type, \"notnull\", dflt_value, pk, hidden FROM pragma_table_xinfo({sql.Literal(name)}) WHERE hidden <> 1 ORDER BY cid").ConfigureAwait(false);
        return new(table.Schema is null ? name : table)
        {
            IsView = isView,
            Columns = rows.ConvertAll(row => Column(row, definition)),
            PrimaryKey = [.. rows.Where(row => row[4] != "0").OrderBy(row => int.Parse(row[4]!, CultureInfo.InvariantCulture)).Select(row => row[0]!)],
            Indexes = await IndexesAsync(connection, table with { Name = table.Schema is null ? name : table.Name }, clauses).ConfigureAwait(false),
            ForeignKeys = await ForeignKeysAsync(connection, name, table.Name, clauses).ConfigureAwait(false),
            Checks = [.. clauses.Where(clause => clause.Is("CHECK")).Select(clause => clause.AsCheck())],
        };
    }

    private static ColumnDescription Column(string?[] row, TableDefinition? table)
    {
        var initial = "NULL".Equals(row[3], StringComparison.OrdinalIgnoreCase) ? null : row[3];
        return new(row[0]!, row[1]!)
        {
            // SQLite lets a key be NULL unless told otherwise, but only as a mistake that it cannot take back.
            IsNullable = row[2] == "0" && row[4] == "0",
            Default = initial,
            Constant = initial is null ? null : Constant(initial),
            IsIdentity = table?.RowIdColumn?.Name == row[0],
            IsComputed = row[5] != "0",
            Collation = table?.Column(row[0]!)?.Clauses.FindLast(clause => clause.Is("COLLATE"))?.Tokens[^1].Name,
        };
    }

    private static string? Constant(string text) => SqlToken.Split(text) switch
    {
        [{ IsString: true } only] => only.Name,
        [var only] when only.Is("TRUE") || only.Is("FALSE") => only.Is("TRUE") ? "1" : "0",
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? text : null,
    };

    private static ReferentialAction Action(string? text) => text switch
    {
        "RESTRICT" => ReferentialAction.Restrict,
        "CASCADE" => ReferentialAction.Cascade,
        "SET NULL" => ReferentialAction.SetNull,
        "SET DEFAULT" => ReferentialAction.SetDefault,
        _ => ReferentialAction.NoAction,
    };

    private static Deferrable Timing(Clause? clause) => clause is null || !clause.Has("DEFERRABLE") || clause.Has("NOT") ? Deferrable.No
        : clause.Has("DEFERRED") ? Deferrable.InitiallyDeferred
        : Deferrable.InitiallyImmediate;

    /// <summary>The text between an index's parentheses, unless it only lists columns and their directions.</summary>
    private static string? OwnSql(List<SqlToken> definition, string?[] columns)
    {
        var terms = definition.Where(token => token.IsGroup).Take(1).SelectMany(group => SqlToken.Split(group.Inside)).ToList();
        return columns.Contains(null) || terms.Exists(token => token.Is("COLLATE")) ? SqlToken.Join(terms) : null;
    }

    /// <summary>Finds the constraint behind an index. Several may be on the same columns, with different collations.</summary>
    private static Clause? TakeUnique(List<Clause> unique, string[] columns, string[] collations)
    {
        int Agreement(Clause clause) => clause.Column is not null ? 0 : clause.Group.Items().Zip(collations)
            .Sum(part => part.First.FindIndex(token => token.Is("COLLATE")) is >= 0 and var at ? (part.First[at + 1].Names(part.Second) ? 1 : -columns.Length) : 0);

        var found = unique.Where(clause => clause.IsOn(columns)).MaxBy(Agreement);
        unique.Remove(found!);
        return found;
    }

    private async Task<List<IndexDescription>> IndexesAsync(SchemaConnection connection, TableName table, List<Clause> clauses)
    {
        var rows = await connection.QueryAsync(
            $"""
            SELECT i.name, i."unique", (SELECT sql FROM sqlite_master WHERE type = 'index' AND name = i.name), c.name, c."desc", upper(c.coll)
            FROM pragma_index_list({sql.Literal(table.ToString())}) i, pragma_index_xinfo(i.name) c WHERE i.origin <> 'pk' AND c."key" ORDER BY i.name, c.seqno
            """).ConfigureAwait(false);
        List<IndexDescription> indexes = [];
        var unique = clauses.FindAll(clause => clause.Is("UNIQUE"));
        foreach (var parts in rows.GroupBy(row => row[0]!))
        {
            var (first, columns) = (parts.First(), parts.Select(row => row[3]).ToArray());
            var tokens = SqlToken.Split(first[2] ?? "");
            var constraint = first[2] is null ? TakeUnique(unique, columns!, [.. parts.Select(row => row[5]!)]) : null;
            var name = first[2] is null ? constraint?.NameIn(table.Name) ?? parts.Key
                : table.Schema is not null && parts.Key.StartsWith($"{table.Schema}.", StringComparison.Ordinal) ? parts.Key[(table.Schema.Length + 1)..]
                : parts.Key;

            // The companion of an index on decimals is a part of that index.
            if (!(columns.Contains(null) && rows.Exists(row => $"{row[0]}{SqliteSchemaDialect.RangeSuffix}" == parts.Key)))
            {
                indexes.Add(new(name)
                {
                    Columns = columns,
                    Descending = [.. parts.Where(row => row[4] == "1").Select(row => row[3]).OfType<string>()],
                    IsUnique = first[1] == "1",
                    Sql = OwnSql(constraint?.Tokens ?? tokens, columns),
                    OtherOptions = constraint?.Has("CONFLICT") == true ? [$"ON CONFLICT {constraint.Tokens[^1].Text.ToUpperInvariant()}"] : [],
                    Where = tokens.FindIndex(token => token.Is("WHERE")) is >= 0 and var at ? SqlToken.Join(tokens[(at + 1)..]) : null,
                });
            }
        }

        return [.. indexes.OrderBy(index => index.Name, StringComparer.Ordinal)];
    }

    // A key may spell its target in another case, and may leave out the columns of the target's primary key.
    private async Task<List<ForeignKeyDescription>> ForeignKeysAsync(SchemaConnection connection, string stored, string table, List<Clause> clauses)
    {
        var rows = await connection.QueryAsync(
            $"""
            SELECT k.id, coalesce((SELECT name FROM sqlite_master WHERE type = 'table' AND name = k."table" COLLATE NOCASE), k."table"), k."from",
                   coalesce((SELECT name FROM pragma_table_xinfo(k."table") WHERE name = k."to" COLLATE NOCASE OR (k."to" IS NULL AND pk = k.seq + 1)), k."to", ''), k.on_delete, k.on_update
            FROM pragma_foreign_key_list({sql.Literal(stored)}) k ORDER BY k.id DESC, k.seq
            """).ConfigureAwait(false);
        return [.. rows.GroupBy(row => row[0]).Select(parts =>
        {
            var (first, columns) = (parts.First(), parts.Select(row => row[2]!).ToArray());
            var clause = clauses.Find(clause => clause.IsForeignKey && clause.IsOn(columns) && Names.Equals(clause.Target, first[1]));
            return new ForeignKeyDescription(clause?.Name ?? SchemaNames.For(table, columns, "fkey"), first[1]!)
            {
                Columns = columns,
                TargetColumns = [.. parts.Select(row => row[3]!)],
                OnDelete = Action(first[4]),
                OnUpdate = Action(first[5]),
                Deferrable = Timing(clause),
            };
        })];
    }
}
