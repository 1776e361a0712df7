using static OrmGen.Tool.Adopting.CatalogQuery;

namespace OrmGen.Tool.Adopting;

/// <summary>What PostgreSQL's tables are made of: schemas, extensions, collations, types and text search.</summary>
internal static class TypeQueries
{
    public static CatalogQuery[] All =>
    [
        // The schema may have been made beforehand, to hold the history.
        Create("SELECT tableoid, oid, format('CREATE SCHEMA IF NOT EXISTS %I', nspname) FROM pg_namespace WHERE nspname <> 'public'"),
        Create("SELECT tableoid, oid, format('CREATE EXTENSION IF NOT EXISTS %I WITH SCHEMA %s', extname, extnamespace::regnamespace) FROM pg_extension"),
        Collations, Enums, Domains, Composites, Ranges, DomainChecks, Dictionaries, SearchConfigurations,
    ];

    // The column that holds the locale has another name in each version.
    private static CatalogQuery Collations => Create("""
        SELECT tableoid, oid, format('CREATE COLLATION %s (%s)', oid::regcollation, concat_ws(', ',
            'provider = ' || CASE collprovider WHEN 'i' THEN 'icu' WHEN 'b' THEN 'builtin' ELSE 'libc' END,
            coalesce('locale = ' || quote_literal(coalesce(to_json(c) ->> 'colllocale', to_json(c) ->> 'colliculocale')), format('lc_collate = %L, lc_ctype = %L', collcollate, collctype)),
            'rules = ' || quote_literal(to_json(c) ->> 'collicurules'),
            CASE WHEN NOT collisdeterministic THEN 'deterministic = false' END))
        FROM pg_collation c WHERE collnamespace <> 'pg_catalog'::regnamespace
        """);

    private static CatalogQuery Enums => Create("""
        SELECT tableoid, oid, format('CREATE TYPE %s AS ENUM (%s)', oid::regtype, (SELECT string_agg(quote_literal(enumlabel), ', ' ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid))
        FROM pg_type t WHERE typtype = 'e'
        """);

    private static CatalogQuery Domains => Create($"""
        SELECT tableoid, oid, concat_ws(' ', 'CREATE DOMAIN', oid::regtype, 'AS', format_type(typbasetype, typtypmod), {Collate("t.typcollation", "t.typbasetype")},
            'DEFAULT ' || pg_get_expr(typdefaultbin, 0),
            (SELECT format('CONSTRAINT %I', conname) FROM pg_constraint WHERE contypid = t.oid AND contype = 'n' AND conname <> typname || '_not_null'),
            CASE WHEN typnotnull THEN 'NOT NULL' END)
        FROM pg_type t WHERE typtype = 'd'
        """);

    // A check stands apart, since it may call a function that takes the domain.
    private static CatalogQuery DomainChecks => Detail("""
        SELECT tableoid, oid, format('ALTER DOMAIN %s ADD CONSTRAINT %I %s', contypid::regtype, conname, pg_get_constraintdef(oid)) FROM pg_constraint WHERE contypid <> 0 AND contype = 'c'
        """);

    private static CatalogQuery Composites => Create($"""
        SELECT t.tableoid, t.oid, format('CREATE TYPE %s AS (%s)', t.oid::regtype, (
            SELECT string_agg(concat_ws(' ', quote_ident(attname), format_type(atttypid, atttypmod), {Collate("attcollation", "atttypid")}), ', ' ORDER BY attnum)
            FROM pg_attribute WHERE attrelid = typrelid AND NOT attisdropped))
        FROM pg_type t JOIN pg_class c ON c.oid = typrelid WHERE relkind = 'c'
        """);

    // A canonical function is written in C, and needs the type before the type is whole.
    private static CatalogQuery Ranges => Create($"""
        SELECT 'pg_type'::regclass, rngtypid, CASE WHEN rngcanonical::oid = 0 THEN format('CREATE TYPE %s AS RANGE (%s)', rngtypid::regtype, concat_ws(', ',
            'subtype = ' || rngsubtype::regtype,
            'multirange_type_name = ' || rngmultitypid::regtype,
            (SELECT format('subtype_opclass = %s.%I', opcnamespace::regnamespace, opcname) FROM pg_opclass WHERE oid = rngsubopc AND NOT opcdefault),
            (SELECT 'collation = ' || rngcollation::regcollation FROM pg_type WHERE oid = rngsubtype AND typcollation <> rngcollation),
            {Function("subtype_diff", "rngsubdiff")})) END
        FROM pg_range
        """);

    private static CatalogQuery Dictionaries => Create("""
        SELECT d.tableoid, d.oid, format('CREATE TEXT SEARCH DICTIONARY %s (TEMPLATE = %s.%I%s)', d.oid::regdictionary, tmplnamespace::regnamespace, tmplname, ', ' || dictinitoption)
        FROM pg_ts_dict d JOIN pg_ts_template t ON t.oid = dicttemplate
        """);

    private static CatalogQuery SearchConfigurations => Create("""
        SELECT c.tableoid, c.oid, format('CREATE TEXT SEARCH CONFIGURATION %s (PARSER = %s.%I)', c.oid::regconfig, prsnamespace::regnamespace, prsname) || coalesce((
            SELECT string_agg(format(E';\nALTER TEXT SEARCH CONFIGURATION %s ADD MAPPING FOR %I WITH %s', c.oid::regconfig, alias, dictionaries), '' ORDER BY tokid)
            FROM ts_token_type(cfgparser), LATERAL (
                SELECT string_agg(mapdict::regdictionary::text, ', ' ORDER BY mapseqno) FROM pg_ts_config_map WHERE mapcfg = c.oid AND maptokentype = tokid) AS mapped(dictionaries)
            WHERE dictionaries IS NOT NULL), '')
        FROM pg_ts_config c JOIN pg_ts_parser p ON p.oid = cfgparser
        """);
}
