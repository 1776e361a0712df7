using static OrmGen.Tool.Adopting.CatalogQuery;

namespace OrmGen.Tool.Adopting;

/// <summary>PostgreSQL's sequences, tables and views. A partition is made as a table of its own and then attached, which keeps its own order of columns.</summary>
internal static class TableQueries
{
    private const string Unlogged = "CASE relpersistence WHEN 'u' THEN 'UNLOGGED' END";

    private const string SequenceOptions = """
        nullif(concat_ws(' ',
            CASE WHEN seqstart <> 1 OR seqmin <> 1 OR seqincrement < 0 THEN format('START WITH %s MINVALUE %s', seqstart, seqmin) END,
            'INCREMENT BY ' || nullif(seqincrement, 1),
            CASE WHEN seqincrement < 0 OR seqmax <> CASE seqtypid WHEN 'int2'::regtype THEN 32767 WHEN 'int4'::regtype THEN 2147483647 ELSE 9223372036854775807 END THEN 'MAXVALUE ' || seqmax END,
            'CACHE ' || nullif(seqcache, 1),
            CASE WHEN seqcycle THEN 'CYCLE' END), '')
        """;

    private const string Identity = $"""
        (SELECT format('GENERATED %s AS IDENTITY (%s)', CASE attidentity WHEN 'a' THEN 'ALWAYS' ELSE 'BY DEFAULT' END, concat_ws(' ', 'SEQUENCE NAME', seqrelid::regclass, {SequenceOptions}))
         FROM pg_depend JOIN pg_sequence ON seqrelid = objid
         WHERE classid = 'pg_class'::regclass AND refclassid = classid AND refobjid = attrelid AND refobjsubid = attnum AND deptype = 'i')
        """;

    /// <summary>From PostgreSQL 18 on, NOT NULL is a constraint with a name, which may be inherited or not yet valid.</summary>
    private const string NotNull = """
        CASE WHEN n.oid IS NULL THEN CASE WHEN attnotnull THEN 'NOT NULL' END
             WHEN n.convalidated AND (n.conislocal OR c.relispartition) THEN concat_ws(' ',
                 CASE WHEN n.conname <> format('%s_%s_not_null', c.relname, attname) THEN format('CONSTRAINT %I', n.conname) END, 'NOT NULL', CASE WHEN n.connoinherit THEN 'NO INHERIT' END) END
        """;

    public static CatalogQuery[] All => [Sequences, Tables, Partitions, OwnedSequences, Views, InheritedColumns, LateDefaults, ColumnSettings];

    /// <summary>Whether the check <c>k</c> is added after its table.</summary>
    public static string IsLateCheck => $"(NOT k.convalidated OR {NeedsMore("k", "conrelid")})";

    /// <summary>Whether the default <c>d</c> of the column <c>a</c> of the table <c>c</c> is set after its table.</summary>
    private static string IsLateDefault => $"(attgenerated = '' AND (c.relkind = 'v' OR NOT (attislocal OR c.relispartition) OR {NeedsMore("d", "adrelid")}))";

    private static string Storage => $"""
        'WITH (' || nullif(concat_ws(', ', {Options("c.reloptions")}, {Options("(SELECT reloptions FROM pg_class toast WHERE toast.oid = c.reltoastrelid)", "toast.")}), '') || ')'
        """;

    private static string Method => "(SELECT format('USING %I', amname) FROM pg_am WHERE oid = relam AND amname <> 'heap')";

    private static CatalogQuery Sequences => Create($"""
        SELECT c.tableoid, c.oid, concat_ws(' ', 'CREATE', {Unlogged}, 'SEQUENCE', c.oid::regclass, 'AS ' || nullif(seqtypid, 'int8'::regtype)::regtype, {SequenceOptions})
        FROM pg_sequence JOIN pg_class c ON c.oid = seqrelid
        """);

    private static CatalogQuery OwnedSequences => Alter("""
        SELECT refclassid, refobjid, format('ALTER SEQUENCE %s OWNED BY %s.%I', objid::regclass, refobjid::regclass, attname)
        FROM pg_depend JOIN pg_sequence ON seqrelid = objid JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
        WHERE classid = 'pg_class'::regclass AND refclassid = classid AND deptype = 'a'
        """);

    private static CatalogQuery Tables => Create($"""
        SELECT c.tableoid, c.oid, concat_ws(' ', 'CREATE', {Unlogged}, 'TABLE', c.oid::regclass, 'OF ' || nullif(reloftype, 0)::regtype,
            coalesce(E'(\n    ' || (SELECT string_agg(line, E',\n    ' ORDER BY number, line) FROM (
                SELECT attnum, concat_ws(' ', quote_ident(attname),
                    CASE WHEN reloftype = 0 THEN concat_ws(' ', format_type(atttypid, atttypmod), {Collate("attcollation", "atttypid")}) END,
                    CASE WHEN attgenerated <> '' THEN format('GENERATED ALWAYS AS (%s) %s', pg_get_expr(adbin, adrelid), CASE attgenerated WHEN 's' THEN 'STORED' ELSE 'VIRTUAL' END)
                         WHEN NOT {IsLateDefault} THEN 'DEFAULT ' || pg_get_expr(adbin, adrelid) END,
                    {NotNull}, {Identity})
                FROM pg_attribute a LEFT JOIN pg_attrdef d ON adrelid = attrelid AND adnum = attnum
                LEFT JOIN pg_constraint n ON n.conrelid = attrelid AND n.contype = 'n' AND n.conkey = ARRAY[attnum]
                WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND (attislocal OR c.relispartition)
                UNION ALL
                SELECT NULL, format('CONSTRAINT %I %s', conname, pg_get_constraintdef(k.oid)) FROM pg_constraint k
                WHERE conrelid = c.oid AND contype = 'c' AND (conislocal OR c.relispartition) AND NOT {IsLateCheck}) AS lines(number, line)) || E'\n)', '()'),
            (SELECT 'INHERITS (' || string_agg(inhparent::regclass::text, ', ' ORDER BY inhseqno) || ')' FROM pg_inherits WHERE inhrelid = c.oid AND NOT c.relispartition),
            'PARTITION BY ' || pg_get_partkeydef(c.oid), {Method}, {Storage})
        FROM pg_class c WHERE relkind IN ('r', 'p')
        """);

    private static CatalogQuery Partitions => Alter("""
        SELECT c.tableoid, c.oid, format('ALTER TABLE ONLY %s ATTACH PARTITION %s %s', inhparent::regclass, c.oid::regclass, pg_get_expr(relpartbound, c.oid))
        FROM pg_class c JOIN pg_inherits ON inhrelid = c.oid WHERE relispartition AND relkind IN ('r', 'p')
        """);

    private static CatalogQuery Views => Create($"""
        SELECT c.tableoid, c.oid, concat_ws(' ', CASE relkind WHEN 'm' THEN 'CREATE MATERIALIZED VIEW' ELSE 'CREATE VIEW' END, c.oid::regclass, {Method}, {Storage},
            E'AS\n' || rtrim(pg_get_viewdef(c.oid), ';'), CASE relkind WHEN 'm' THEN 'WITH NO DATA' END)
        FROM pg_class c WHERE relkind IN ('v', 'm')
        """);

    /// <summary>Where a child's column lacks its parent's default, or is stricter than its parent's.</summary>
    private static CatalogQuery InheritedColumns => Alter("""
        SELECT c.tableoid, c.oid, format('ALTER TABLE ONLY %s ALTER COLUMN %I %s', c.oid::regclass, a.attname, change)
        FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid, LATERAL (
            SELECT bool_or(p.atthasdef), bool_or(p.attnotnull) FROM pg_inherits JOIN pg_attribute p ON p.attrelid = inhparent AND p.attname = a.attname WHERE inhrelid = c.oid) AS parents(defaulted, required),
        unnest(ARRAY[
            CASE WHEN defaulted AND NOT a.atthasdef THEN 'DROP DEFAULT' END,
            CASE WHEN NOT required AND a.attnotnull AND NOT a.attislocal AND NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype = 'n') THEN 'SET NOT NULL' END]) AS change
        WHERE relkind = 'r' AND NOT relispartition AND a.attnum > 0 AND a.attinhcount > 0 AND change IS NOT NULL
        """);

    private static CatalogQuery LateDefaults => Detail($"""
        SELECT d.tableoid, d.oid, format('ALTER TABLE ONLY %s ALTER COLUMN %I SET DEFAULT %s', c.oid::regclass, attname, pg_get_expr(adbin, adrelid))
        FROM pg_attrdef d JOIN pg_attribute a ON attrelid = adrelid AND attnum = adnum JOIN pg_class c ON c.oid = adrelid WHERE {IsLateDefault}
        """);

    private static CatalogQuery ColumnSettings => Alter($"""
        SELECT c.tableoid, c.oid, format('ALTER TABLE ONLY %s ALTER COLUMN %I SET %s', c.oid::regclass, attname, setting)
        FROM pg_attribute JOIN pg_class c ON c.oid = attrelid JOIN pg_type t ON t.oid = atttypid, unnest(ARRAY[
            'STATISTICS ' || nullif(attstattarget, -1),
            'STORAGE ' || CASE nullif(attstorage, typstorage) WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END,
            'COMPRESSION ' || CASE attcompression WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END,
            '(' || {Options("attoptions")} || ')']) AS setting
        WHERE relkind IN ('r', 'p', 'm') AND attnum > 0 AND NOT attisdropped AND setting IS NOT NULL
        """);

    /// <summary>Whether a default or a check calls a function or names another table, which may in turn need its own table.</summary>
    private static string NeedsMore(string row, string table) => $"""
        EXISTS (SELECT FROM pg_depend WHERE classid = {row}.tableoid AND objid = {row}.oid AND (refclassid IN ('pg_proc'::regclass, 'pg_operator'::regclass)
            OR (refclassid = 'pg_class'::regclass AND refobjid <> {row}.{table} AND NOT EXISTS (SELECT FROM pg_sequence WHERE seqrelid = refobjid))))
        """;
}
