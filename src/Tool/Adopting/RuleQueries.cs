using static OrmGen.Tool.Adopting.CatalogQuery;

namespace OrmGen.Tool.Adopting;

/// <summary>What is added to PostgreSQL's tables once they exist: constraints, indexes, triggers, rules, policies and comments.</summary>
internal static class RuleQueries
{
    private const string Indexes = "FROM pg_index JOIN pg_class i ON i.oid = indexrelid JOIN pg_class t ON t.oid = indrelid AND t.relkind IN ('r', 'p', 'm')";

    public static CatalogQuery[] All =>
    [
        Keys, Checks, OwnIndexes, IndexSettings, ForeignKeys, Statistics, StatisticsTargets, Triggers, TriggerStates, Rules, RuleStates, Policies, TableSettings, Comments,
    ];

    // Each partition gets its keys and indexes by itself, so that they keep their names.
    private static CatalogQuery Keys => Constraints("ONLY ", "contype IN ('p', 'u', 'x')");

    private static CatalogQuery Checks => Constraints("", $"""
        conislocal AND conrelid <> 0 AND CASE contype
            WHEN 'c' THEN {TableQueries.IsLateCheck}
            WHEN 'n' THEN NOT convalidated OR EXISTS (SELECT FROM pg_attribute JOIN pg_class c ON c.oid = attrelid WHERE attrelid = conrelid AND attnum = conkey[1] AND NOT (attislocal OR relispartition)) END
        """);

    private static CatalogQuery ForeignKeys => Constraints("", "contype = 'f' AND conparentid = 0");

    // An index that is not valid was left by a build that failed.
    private static CatalogQuery OwnIndexes => Detail($"SELECT i.tableoid, i.oid, CASE WHEN indisvalid OR i.relkind = 'I' THEN pg_get_indexdef(i.oid) END {Indexes}");

    private static CatalogQuery IndexSettings => Alter($"""
        SELECT i.tableoid, i.oid, statement {Indexes}, unnest(ARRAY[
            (SELECT format('ALTER INDEX %s ATTACH PARTITION %s', inhparent::regclass, i.oid::regclass) FROM pg_inherits WHERE inhrelid = i.oid),
            (SELECT format('ALTER INDEX %s SET (%s)', i.oid::regclass, {Options("i.reloptions")}) FROM pg_constraint WHERE conindid = i.oid AND contype IN ('p', 'u') AND i.reloptions IS NOT NULL),
            CASE WHEN indisclustered THEN format('ALTER TABLE %s CLUSTER ON %I', t.oid::regclass, i.relname) END,
            CASE WHEN indisreplident THEN format('ALTER TABLE ONLY %s REPLICA IDENTITY USING INDEX %I', t.oid::regclass, i.relname) END]
            || ARRAY(SELECT format('ALTER INDEX %s ALTER COLUMN %s SET STATISTICS %s', i.oid::regclass, attnum, attstattarget) FROM pg_attribute WHERE attrelid = i.oid AND attstattarget >= 0)) AS statement
        WHERE statement IS NOT NULL
        """);

    private static CatalogQuery Statistics => Create("SELECT tableoid, oid, pg_get_statisticsobjdef(oid) FROM pg_statistic_ext");

    private static CatalogQuery StatisticsTargets => Alter("""
        SELECT tableoid, oid, format('ALTER STATISTICS %s.%I SET STATISTICS %s', stxnamespace::regnamespace, stxname, stxstattarget) FROM pg_statistic_ext WHERE stxstattarget >= 0
        """);

    // A partition gets a copy of its parent's trigger.
    private static CatalogQuery Triggers => Create("SELECT tableoid, oid, pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal AND tgparentid = 0");

    private static CatalogQuery TriggerStates => Alter($"""
        SELECT tableoid, oid, format('ALTER TABLE ONLY %s %s TRIGGER %I', tgrelid::regclass, {State("tgenabled")}, tgname) FROM pg_trigger WHERE NOT tgisinternal AND tgenabled <> 'O'
        """);

    private static CatalogQuery Rules => Create("SELECT tableoid, oid, rtrim(pg_get_ruledef(oid), ';') FROM pg_rewrite WHERE rulename <> '_RETURN'");

    private static CatalogQuery RuleStates => Alter($"""
        SELECT tableoid, oid, format('ALTER TABLE %s %s RULE %I', ev_class::regclass, {State("ev_enabled")}, rulename) FROM pg_rewrite WHERE ev_enabled <> 'O'
        """);

    private static CatalogQuery Policies => Create("""
        SELECT tableoid, oid, concat_ws(' ', 'CREATE POLICY', quote_ident(polname), 'ON', polrelid::regclass, CASE WHEN NOT polpermissive THEN 'AS RESTRICTIVE' END,
            'FOR ' || CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' END,
            'TO ' || (SELECT string_agg(role::regrole::text, ', ') FROM unnest(polroles) AS role WHERE role <> 0),
            'USING (' || pg_get_expr(polqual, polrelid) || ')', 'WITH CHECK (' || pg_get_expr(polwithcheck, polrelid) || ')')
        FROM pg_policy
        """);

    private static CatalogQuery TableSettings => Alter("""
        SELECT tableoid, oid, format('ALTER TABLE ONLY %s %s', oid::regclass, setting) FROM pg_class, unnest(ARRAY[
            CASE WHEN relrowsecurity THEN 'ENABLE ROW LEVEL SECURITY' END,
            CASE WHEN relforcerowsecurity THEN 'FORCE ROW LEVEL SECURITY' END,
            'REPLICA IDENTITY ' || CASE relreplident WHEN 'f' THEN 'FULL' WHEN 'n' THEN 'NOTHING' END]) AS setting
        WHERE relkind IN ('r', 'p', 'm') AND setting IS NOT NULL
        """);

    // An extension brings its own comment, which only its owner could set again.
    private static CatalogQuery Comments => Alter("""
        SELECT classoid, objoid, format('COMMENT ON %s IS %L', CASE
            WHEN objsubid <> 0 THEN 'COLUMN ' || identity
            WHEN type = 'table constraint' THEN 'CONSTRAINT ' || identity
            WHEN type = 'domain constraint' THEN (SELECT format('CONSTRAINT %I ON DOMAIN %s', conname, contypid::regtype) FROM pg_constraint WHERE oid = objoid)
            WHEN type = 'statistics object' THEN 'STATISTICS ' || identity
            WHEN type = 'aggregate' THEN 'AGGREGATE ' || replace(identity, '()', '(*)')
            ELSE upper(type) || ' ' || identity END, description)
        FROM pg_description, pg_identify_object(classoid, objoid, objsubid)
        WHERE type <> 'large object' AND (type, identity) <> ('schema', 'public')
          AND NOT (type = 'extension' AND description IN (SELECT comment FROM pg_available_extensions WHERE comment IS NOT NULL))
        """);

    public static string State(string code) => $"CASE {code} WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' ELSE 'ENABLE ALWAYS' END";

    private static CatalogQuery Constraints(string only, string condition) => Detail(
        $"SELECT k.tableoid, k.oid, format('ALTER TABLE {only}%s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(k.oid)) FROM pg_constraint k WHERE {condition}");
}
