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

    public override async Task<TableDescription?> DescribeAsync(SchemaConnection connection, TableName table)
    {
        var found = await connection.QueryAsync(
            $"SELECT {NameOfC}, {IsView}, c.oid::text FROM pg_class c WHERE c.oid = to_regclass({sql.Literal(sql.Table(table.Schema, table.Name))}) AND {IsTable}").ConfigureAwait(false);
        if (found is not [[var name, var schema, var isView, { } oid]])
        {
            return null;
        }

        var constraints = await connection.QueryAsync(
            $"""
            SELECT contype::text, conname::text, {ColumnList("conrelid", "conkey")}, pg_get_expr(conbin, conrelid, true), {NameOfC}, {ColumnList("confrelid", "confkey")},
                   confdeltype::text, confupdtype::text, condeferrable::text, condeferred::text
            FROM pg_constraint LEFT JOIN pg_class c ON c.oid = confrelid WHERE conrelid = {oid} AND (contype <> 'f' OR conparentid = 0) ORDER BY conname
            """).ConfigureAwait(false);
        return new(new(name!, schema))
        {
            IsView = isView == "true",
            Columns = await ColumnsAsync(connection, oid).ConfigureAwait(false),
            Indexes = await IndexesAsync(connection, oid).ConfigureAwait(false),
            PrimaryKey = Items(constraints.Find(row => row[0] == "p")?[2]),
            Checks = [.. constraints.Where(row => row[0] == "c").Select(row => new CheckDescription(row[1], row[3]!))],
            ForeignKeys = [.. constraints.Where(row => row[0] == "f").Select(ForeignKey)],
        };
    }

    public override async Task<string?> ExpectedTypeAsync(SchemaConnection connection, ColumnSchema expected, ColumnDescription actual)
    {
        static string Modifiers(string type) => string.Concat(type.SkipWhile(letter => letter != '(').TakeWhile(letter => letter != ')').Where(letter => letter != ' '));

        // The server knows the many spellings of a type, but forgets its length.
        var declared = PostgresSchemaDialect.TypeOf(expected);
        var name = expected.TypeName is null ? PostgresTypes.Name(expected.Storage) : await connection.ValueAsync($"SELECT to_regtype({sql.Literal(declared)})::text").ConfigureAwait(false);
        bool Is(string type) => NativeTypes.WithoutModifiers(type).Replace("character varying", "text") == name?.Replace("character varying", "text") && Modifiers(type) == Modifiers(declared);
        return Is(actual.Type) || (expected.TypeName is null && Is(actual.BaseType)) ? null : declared;
    }

    private static string ColumnList(string table, string numbers) =>
        $"(SELECT json_agg(attname ORDER BY k.n) FROM unnest({numbers}) WITH ORDINALITY AS k(number, n) LEFT JOIN pg_attribute ON attrelid = {table} AND attnum = k.number)::text";

    private static string[] Items(string? json) => json is null ? [] : [.. JsonNode.Parse(json)!.AsArray().Select(item => (string)item!)];

    private static ForeignKeyDescription ForeignKey(string?[] row) => new(row[1]!, new(row[4]!, row[5]))
    {
        Columns = Items(row[2]),
        TargetColumns = Items(row[6]),
        OnDelete = Action(row[7]),
        OnUpdate = Action(row[8]),
        Deferrable = row[10] == "true" ? Deferrable.InitiallyDeferred : row[9] == "true" ? Deferrable.InitiallyImmediate : Deferrable.No,
    };

    private static ReferentialAction Action(string? code) => code switch
    {
        "r" => ReferentialAction.Restrict,
        "c" => ReferentialAction.Cascade,
        "n" => ReferentialAction.SetNull,
        "d" => ReferentialAction.SetDefault,
        _ => ReferentialAction.NoAction,
    };

    private static async Task<List<IndexDescription>> IndexesAsync(SchemaConnection connection, string oid) => (await connection.QueryAsync(
        $"""
        SELECT c.relname::text, {ColumnList("indrelid", "indkey[0:indnkeyatts - 1]")}, indisunique::text, pg_get_expr(indpred, indrelid, true), amname::text, indoption::text,
               (indisexclusion OR pg_get_indexdef(indexrelid) LIKE '%) NULLS NOT DISTINCT%' OR EXISTS (SELECT FROM pg_collation WHERE oid = ANY(indcollation) AND collname <> 'default'))::text
        FROM pg_index JOIN pg_class c ON c.oid = indexrelid JOIN pg_am m ON m.oid = c.relam WHERE indrelid = {oid} AND indisvalid AND NOT indisprimary ORDER BY c.relname
        """).ConfigureAwait(false)).ConvertAll(row => new IndexDescription(row[0]!)
        {
            Columns = Items(row[1]),

            // The lowest bit of a column's options says that it is descending.
            Descending = [.. Items(row[1]).Zip(row[5]!.Split(' ')).Where(part => part.Second is "1" or "3").Select(part => part.First).OfType<string>()],
            IsUnique = row[2] == "true",
            Where = row[3],
            Method = row[4]!,
            HasOwnRules = row[6] == "true",
        });

    // The walk goes down through domains and arrays to the type that the values really have.
    private static async Task<List<ColumnDescription>> ColumnsAsync(SchemaConnection connection, string oid) => (await connection.QueryAsync(
        $"""
        SELECT attname::text, format_type(atttypid, atttypmod), (attnotnull OR base.required)::text, pg_get_expr(adbin, adrelid), (attidentity <> '')::text, (attgenerated <> '')::text,
               format_type(base.id, base.modifier) || base.brackets, (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = base.id)::text
        FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum, LATERAL (
            WITH RECURSIVE walk(id, modifier, brackets, required, depth) AS (
                SELECT atttypid, atttypmod, CASE WHEN attndims > 1 THEN '[]' ELSE '' END, false, 0
                UNION ALL
                SELECT CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END, greatest(modifier, typtypmod), brackets || CASE typtype WHEN 'd' THEN '' ELSE '[]' END,
                       required OR (typnotnull AND brackets = ''), depth + 1
                FROM walk JOIN pg_type t ON t.oid = id WHERE typtype = 'd' OR (typcategory = 'A' AND typelem <> 0))
            SELECT * FROM walk ORDER BY depth DESC LIMIT 1) AS base
        WHERE attrelid = {oid} AND attnum > 0 AND NOT attisdropped ORDER BY attnum
        """).ConfigureAwait(false)).ConvertAll(row =>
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
