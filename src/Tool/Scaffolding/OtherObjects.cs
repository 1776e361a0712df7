namespace OrmGen.Tool.Scaffolding;

/// <summary>Lists what a database has besides tables, which no model says.</summary>
internal static class OtherObjects
{
    private const int MostNamed = 20;

    private const string OnSqlite = """
        SELECT 'triggers', name, tbl_name FROM sqlite_master WHERE type = 'trigger'
        UNION ALL SELECT 'queries of views', name, name FROM sqlite_master WHERE type = 'view'
        UNION ALL SELECT 'virtual tables', name, name FROM sqlite_master WHERE type = 'table' AND rootpage = 0
        UNION ALL SELECT 'collations in tables', name, name FROM sqlite_master WHERE type = 'table' AND sql LIKE '%collate%'
        UNION ALL SELECT 'ON CONFLICT clauses in tables', name, name FROM sqlite_master WHERE type = 'table' AND sql LIKE '%on conflict%'
        UNION ALL SELECT 'WITHOUT ROWID or STRICT on tables', name, name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND (wr OR strict)
        """;

    private const string OnPostgres = """
        WITH own AS (SELECT oid FROM pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'),
        objects(kind, name, owner, id) AS (
            SELECT 'triggers', tgname::text, tgrelid, oid FROM pg_trigger WHERE NOT tgisinternal
            UNION ALL SELECT 'rules', rulename::text, ev_class, oid FROM pg_rewrite WHERE rulename <> '_RETURN'
            UNION ALL SELECT 'row security policies', polname::text, polrelid, oid FROM pg_policy
            UNION ALL SELECT 'queries of views', relname::text, oid, oid FROM pg_class WHERE relkind IN ('v', 'm')
            UNION ALL SELECT 'partitions and child tables', inhrelid::regclass::text, inhparent, inhrelid FROM pg_inherits
            UNION ALL SELECT 'collations of columns', attname::text, attrelid, attrelid
                FROM pg_attribute JOIN pg_type t ON t.oid = atttypid WHERE attcollation <> typcollation AND attnum > 0
            UNION ALL SELECT 'types', typname::text, 0, oid FROM pg_type t WHERE typnamespace IN (TABLE own)
                AND (typtype IN ('d', 'e', 'r') OR EXISTS (SELECT FROM pg_class WHERE oid = typrelid AND relkind = 'c'))
            UNION ALL SELECT 'functions', proname::text, 0, oid FROM pg_proc WHERE pronamespace IN (TABLE own)
            UNION ALL SELECT 'sequences', relname::text, 0, oid FROM pg_class c WHERE relkind = 'S' AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = c.oid AND deptype = 'a')
            UNION ALL SELECT 'extensions', extname::text, 0, oid FROM pg_extension WHERE extname <> 'plpgsql')
        SELECT kind, name, (SELECT relname::text FROM pg_class WHERE oid = owner) FROM objects
        WHERE NOT EXISTS (SELECT FROM pg_depend WHERE objid = id AND deptype IN ('e', 'i') AND kind IN ('types', 'functions', 'sequences'))
        ORDER BY kind, name
        """;

    /// <summary>A sentence for each kind of object. Those of a table count only if it has a model.</summary>
    public static async Task<IEnumerable<string>> DescribeAsync(SchemaConnection connection, bool isSqlite, List<ModelDraft> models)
    {
        var tables = models.Select(model => model.Table.Name.Name).ToHashSet();
        var found = (await connection.QueryAsync(isSqlite ? OnSqlite : OnPostgres)).Where(row => row[2] is null || tables.Contains(row[2]!));
        return found.GroupBy(row => row[0], row => $"\"{row[1]}\"").Select(kind => $"No model says these {kind.Key}: {Some([.. kind.Distinct()])}.");
    }

    private static string Some(string[] names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Length > MostNamed ? FormattableString.Invariant($" and {names.Length - MostNamed} more") : "");
}
