using System.Text.Json.Nodes;

namespace OrmGen.Postgres;

/// <summary>Reads PostgreSQL's catalogue. Lists come as JSON, since names can hold any character.</summary>
internal sealed class PostgresCatalog(SqlDialect sql) : SchemaCatalog
{
    private const string NameOfC = "c.relname::text, CASE WHEN NOT pg_table_is_visible(c.oid) THEN (SELECT nspname::text FROM pg_namespace WHERE oid = c.relnamespace) END";
    private const string IsTable = "c.relkind IN ('r', 'p', 'f', 'v', 'm')";
    private const string IsView = "(c.relkind IN ('v', 'm'))::text";

    public override StringComparer Names => StringComparer.Ordinal;

    public override bool IsSameTable(TableName expected, TableName actual) => expected.Name == actual.Name && (actual.Schema is null || expected.Schema == actual.Schema);

    public override async Task<List<(TableName Name, bool IsView)>> ListAsync(SchemaConnection connection) => (await connection.QueryAsync(
        $"""
        SELECT {NameOfC}, {IsView} FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE {IsTable} AND NOT c.relispartition AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
          AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
        ORDER BY NOT pg_table_is_visible(c.oid), n.nspname, c.relname
        """).ConfigureAwait(false)).ConvertAll(row => (new TableName(row[0]!, row[1]), row[2] == "true"));

    public override async Task<TableDescription?> DescribeAsync(SchemaConnection connection, TableName table) => (await DescribeAllAsync(connection, [table]).ConfigureAwait(false))[0];

    public override async Task<List<TableDescription?>> DescribeAllAsync(SchemaConnection connection, IReadOnlyList<TableName> tables)
    {
        // Unlike to_regclass, this needs no right to use the schema.
        string Array(Func<TableName, string?> part) => $"ARRAY[{string.Join(", ", tables.Select(table => part(table) is { } text ? sql.Literal(text) : "NULL"))}]::name[]";
        var found = await connection.QueryAsync(
            $"""
            SELECT {NameOfC}, {IsView}, c.oid::text FROM unnest({Array(table => table.Name)}, {Array(table => table.Schema)}) WITH ORDINALITY AS wanted(name, schema, n)
            LEFT JOIN pg_class c ON c.relname = wanted.name AND {IsTable}
             AND CASE WHEN wanted.schema IS NULL THEN pg_table_is_visible(c.oid) ELSE c.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = wanted.schema) END
            ORDER BY wanted.n
            """).ConfigureAwait(false);
        var oids = $"ANY('{{{string.Join(',', found.Select(row => row[3]).OfType<string>())}}}'::oid[])";
        var columns = await ColumnsAsync(connection, oids).ConfigureAwait(false);
        var indexes = await PostgresIndexes.ReadAsync(connection, oids).ConfigureAwait(false);
        var constraints = await ConstraintsAsync(connection, oids).ConfigureAwait(false);
        return found.ConvertAll(table => table is not [{ } name, var schema, var isView, { } oid] ? null : new TableDescription(new(name, schema))
        {
            IsView = isView == "true",
            Columns = [.. columns[oid]],
            Indexes = [.. indexes[oid]],
            PrimaryKey = Items(constraints[oid].FirstOrDefault(row => row[0] == "p")?[2]),
            Checks = [.. constraints[oid].Where(row => row[0] == "c").Select(row => new CheckDescription(row[1], row[3]!) { IsEnforced = row[11] != "false", OtherOptions = Items(row[12]) })],
            ForeignKeys = [.. constraints[oid].Where(row => row[0] == "f").Select(ForeignKey)],
        });
    }

    public override async Task<string?> ExpectedTypeAsync(SchemaConnection connection, ColumnSchema expected, ColumnDescription actual)
    {
        static string Modifiers(string type) => string.Concat(type.SkipWhile(letter => letter != '(').TakeWhile(letter => letter != ')').Where(letter => letter != ' '));

        // The server knows the many spellings of a type, but forgets its length.
        var declared = PostgresSchemaDialect.TypeOf(expected);
        if (declared == actual.Type)
        {
            return null;
        }

        var name = expected.TypeName is null ? PostgresTypes.Name(expected.Storage) : await connection.ValueAsync($"SELECT to_regtype({sql.Literal(declared)})::text").ConfigureAwait(false);
        bool Is(string type) => NativeTypes.WithoutModifiers(type).Replace("character varying", "text") == name?.Replace("character varying", "text") && Modifiers(type) == Modifiers(declared);
        return Is(actual.Type) || (expected.TypeName is null && Is(actual.BaseType)) ? null : declared;
    }

    /// <summary>A plan spells the expression as the server understands it, and needs no right to the table's rows.</summary>
    public override async Task<string?> RespellAsync(SchemaConnection connection, TableName table, string expression)
    {
        var query = $"EXPLAIN (VERBOSE, COSTS OFF) SELECT ({DeclaredSql.Embedded(expression)}) FROM unnest(NULL::{sql.Table(table.Schema, table.Name)}[]) AS {SqlDialect.Quote(table.Name)}";
        try
        {
            // The savepoint keeps an expression that the server refuses from spoiling the caller's transaction.
            var plan = await connection.Database!.AtomicallyAsync(view => new SchemaConnection(connection.Token) { Database = view }.QueryAsync(query), connection.Token).ConfigureAwait(false);
            return string.Join('\n', plan.Select(row => row[0]).Where(line => !line!.StartsWith("Query Identifier", StringComparison.Ordinal)));
        }
        catch (DatabaseException error) when (error.InnerException is Npgsql.PostgresException { SqlState: ['4', '2', ..] or ['2', '2', ..] or ['0', 'A', ..] or ['3', 'F', ..] })
        {
            return null;
        }
    }

    public override async Task<bool> IsDefaultClassAsync(SchemaConnection connection, string name) =>
        await connection.ValueAsync($"SELECT 'yes' FROM pg_opclass WHERE opcname = {sql.Literal(name)} AND opcdefault").ConfigureAwait(false) is not null;

    public static string ColumnList(string table, string numbers) =>
        $"(SELECT json_agg(attname ORDER BY part.n) FROM unnest({numbers}) WITH ORDINALITY AS part(number, n) LEFT JOIN pg_attribute ON attrelid = {table} AND attnum = part.number)::text";

    public static string[] Items(string? json) => json is null ? [] : [.. JsonNode.Parse(json)!.AsArray().Select(item => (string)item!)];

    private static ForeignKeyDescription ForeignKey(string?[] row) => new(row[1]!, new(row[4]!, row[5]))
    {
        Columns = Items(row[2]),
        TargetColumns = Items(row[6]),
        OnDelete = Action(row[7]),
        OnUpdate = Action(row[8]),
        Deferrable = row[10] == "true" ? Deferrable.InitiallyDeferred : row[9] == "true" ? Deferrable.InitiallyImmediate : Deferrable.No,
        IsEnforced = row[11] != "false",
        OtherOptions = Items(row[12]),
    };

    private static ReferentialAction Action(string? code) => code switch
    {
        "r" => ReferentialAction.Restrict,
        "c" => ReferentialAction.Cascade,
        "n" => ReferentialAction.SetNull,
        "d" => ReferentialAction.SetDefault,
        _ => ReferentialAction.NoAction,
    };

    // Only PostgreSQL 18 has conenforced, so it is looked for in the whole row.
    private static async Task<ILookup<string, string?[]>> ConstraintsAsync(SchemaConnection connection, string oids) => (await connection.QueryAsync(
        $"""
        SELECT contype::text, conname::text, {ColumnList("conrelid", "conkey")}, pg_get_expr(conbin, conrelid, true), {NameOfC}, {ColumnList("confrelid", "confkey")},
               confdeltype::text, confupdtype::text, condeferrable::text, condeferred::text, to_json(k) ->> 'conenforced',
               to_json(array_remove(ARRAY[
                   CASE WHEN confmatchtype = 'f' THEN 'MATCH FULL' END,
                   CASE WHEN confdelsetcols IS NOT NULL THEN substring(pg_get_constraintdef(k.oid) FROM 'ON DELETE SET [A-Z]+ [(].*[)]') END,
                   CASE WHEN contype = 'c' AND connoinherit THEN 'NO INHERIT' END,
                   CASE WHEN NOT convalidated THEN 'NOT VALID' END], NULL))::text,
               conrelid::text
        FROM pg_constraint k LEFT JOIN pg_class c ON c.oid = confrelid WHERE conrelid = {oids} AND (contype IN ('p', 'c') OR (contype = 'f' AND conparentid = 0)) ORDER BY conname
        """).ConfigureAwait(false)).ToLookup(row => row[^1]!);

    // The walk goes down through domains and arrays to the type that the values really have.
    private static async Task<ILookup<string, ColumnDescription>> ColumnsAsync(SchemaConnection connection, string oids) => (await connection.QueryAsync(
        $"""
        WITH RECURSIVE walk(owner, number, id, modifier, brackets, required, depth) AS (
            SELECT attrelid, attnum, atttypid, atttypmod, CASE WHEN attndims > 1 THEN '[]' ELSE '' END, false, 0 FROM pg_attribute WHERE attrelid = {oids} AND attnum > 0 AND NOT attisdropped
            UNION ALL
            SELECT owner, number, CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END, greatest(modifier, typtypmod), brackets || CASE typtype WHEN 'd' THEN '' ELSE '[]' END,
                   required OR (typnotnull AND brackets = ''), depth + 1
            FROM walk JOIN pg_type t ON t.oid = id WHERE typtype = 'd' OR (typcategory = 'A' AND typelem <> 0))
        SELECT attname::text, format_type(atttypid, atttypmod), (attnotnull OR base.required)::text, pg_get_expr(adbin, adrelid), (attidentity <> '')::text, (attgenerated <> '')::text,
               format_type(base.id, base.modifier) || base.brackets, (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = base.id)::text,
               CASE WHEN attcollation <> t.typcollation THEN attcollation::regcollation::text END, attrelid::text
        FROM (SELECT DISTINCT ON (owner, number) * FROM walk ORDER BY owner, number, depth DESC) AS base
        JOIN pg_attribute ON attrelid = owner AND attnum = number JOIN pg_type t ON t.oid = atttypid LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
        ORDER BY attnum
        """).ConfigureAwait(false)).ToLookup(row => row[^1]!, row =>
        {
            var isComputed = row[5] == "true";
            var initial = isComputed || row[3]?.StartsWith("NULL::", StringComparison.Ordinal) == true ? null : row[3];
            return new ColumnDescription(row[0]!, row[1]!)
            {
                IsNullable = row[2] != "true",
                Default = initial,
                Constant = initial is null ? null : Constant(initial),
                IsIdentity = row[4] == "true" || initial?.StartsWith("nextval(", StringComparison.Ordinal) == true,
                IsComputed = isComputed,
                BaseType = row[6]!,
                Labels = row[7] is null ? null : Items(row[7]),
                Collation = row[8],
            };
        });

    /// <summary>The server writes a constant as a bare number or truth value, or as quoted text with a cast. Anything longer has parentheses.</summary>
    private static string? Constant(string sql)
    {
        if (sql[0] != '\'')
        {
            return sql is "true" or "false" || sql.All(letter => char.IsAsciiDigit(letter) || letter == '.') ? sql : null;
        }

        return sql.LastIndexOf("'::", StringComparison.Ordinal) is > 0 and var end ? sql[1..end].Replace("''", "'") : null;
    }
}
