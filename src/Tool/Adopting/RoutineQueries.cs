using static OrmGen.Tool.Adopting.CatalogQuery;

namespace OrmGen.Tool.Adopting;

/// <summary>PostgreSQL's functions and procedures, and what is made of them.</summary>
internal static class RoutineQueries
{
    public static CatalogQuery[] All => [Functions, Aggregates, Operators, Casts];

    /// <summary>These come last, so that they do not fire for the rest.</summary>
    public static CatalogQuery[] EventTriggers =>
    [
        Create("""
            SELECT tableoid, oid, format('CREATE EVENT TRIGGER %I ON %I%s EXECUTE FUNCTION %s()', evtname, evtevent,
                (SELECT ' WHEN TAG IN (' || string_agg(quote_literal(tag), ', ') || ')' FROM unnest(evttags) AS tag), evtfoid::regproc)
            FROM pg_event_trigger
            """),
        Alter($"SELECT tableoid, oid, format('ALTER EVENT TRIGGER %I %s', evtname, {RuleQueries.State("evtenabled")}) FROM pg_event_trigger WHERE evtenabled <> 'O'"),
    ];

    // Without OR REPLACE, a run on a database that was not baselined can overwrite nothing.
    private static CatalogQuery Functions => Create("""
        SELECT tableoid, oid, regexp_replace(rtrim(pg_get_functiondef(oid), E'\n'), '^CREATE OR REPLACE', 'CREATE') FROM pg_proc WHERE prokind <> 'a'
        """);

    private static CatalogQuery Aggregates => Create($"""
        SELECT p.tableoid, p.oid, format('CREATE AGGREGATE %s.%I(%s) (%s)', pronamespace::regnamespace, proname, coalesce(nullif(pg_get_function_arguments(p.oid), ''), '*'), concat_ws(', ',
            {Function("SFUNC", "aggtransfn")}, 'STYPE = ' || aggtranstype::regtype, 'SSPACE = ' || nullif(aggtransspace, 0), 'INITCOND = ' || quote_literal(agginitval),
            {Function("FINALFUNC", "aggfinalfn")}, CASE WHEN aggfinalextra THEN 'FINALFUNC_EXTRA' END, {Modifies("FINALFUNC", "aggfinalfn", "aggfinalmodify")},
            {Function("COMBINEFUNC", "aggcombinefn")}, {Function("SERIALFUNC", "aggserialfn")}, {Function("DESERIALFUNC", "aggdeserialfn")},
            {Function("MSFUNC", "aggmtransfn")}, {Function("MINVFUNC", "aggminvtransfn")}, 'MSTYPE = ' || nullif(aggmtranstype, 0)::regtype,
            'MSSPACE = ' || nullif(aggmtransspace, 0), 'MINITCOND = ' || quote_literal(aggminitval),
            {Function("MFINALFUNC", "aggmfinalfn")}, CASE WHEN aggmfinalextra THEN 'MFINALFUNC_EXTRA' END, {Modifies("MFINALFUNC", "aggmfinalfn", "aggmfinalmodify")},
            {Operator("SORTOP", "aggsortop")}, CASE proparallel WHEN 's' THEN 'PARALLEL = SAFE' WHEN 'r' THEN 'PARALLEL = RESTRICTED' END, CASE aggkind WHEN 'h' THEN 'HYPOTHETICAL' END))
        FROM pg_proc p JOIN pg_aggregate ON aggfnoid = p.oid
        """);

    private static CatalogQuery Operators => Create($"""
        SELECT tableoid, oid, format('CREATE OPERATOR %s.%s (%s)', oprnamespace::regnamespace, oprname, concat_ws(', ',
            {Function("FUNCTION", "oprcode")}, 'LEFTARG = ' || nullif(oprleft, 0)::regtype, 'RIGHTARG = ' || oprright::regtype,
            {Operator("COMMUTATOR", "oprcom")}, {Operator("NEGATOR", "oprnegate")}, {Function("RESTRICT", "oprrest")}, {Function("JOIN", "oprjoin")},
            CASE WHEN oprcanhash THEN 'HASHES' END, CASE WHEN oprcanmerge THEN 'MERGES' END))
        FROM pg_operator WHERE oprcode::oid <> 0
        """);

    private static CatalogQuery Casts => Create("""
        SELECT tableoid, oid, format('CREATE CAST (%s AS %s) %s%s', castsource::regtype, casttarget::regtype,
            CASE castmethod WHEN 'f' THEN 'WITH FUNCTION ' || castfunc::regprocedure WHEN 'i' THEN 'WITH INOUT' ELSE 'WITHOUT FUNCTION' END,
            CASE castcontext WHEN 'a' THEN ' AS ASSIGNMENT' WHEN 'i' THEN ' AS IMPLICIT' END)
        FROM pg_cast
        """);

    private static string Operator(string setting, string oid) => $"'{setting} = OPERATOR(' || nullif({oid}, 0)::regoper || ')'";

    private static string Modifies(string setting, string function, string code) =>
        $"CASE WHEN {function}::oid <> 0 THEN '{setting}_MODIFY = ' || CASE {code} WHEN 'r' THEN 'READ_ONLY' WHEN 's' THEN 'SHAREABLE' ELSE 'READ_WRITE' END END";
}
