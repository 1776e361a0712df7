namespace OrmGen.Tool.Adopting;

/// <summary>Reads PostgreSQL's catalogue, and puts the statements in an order in which each finds what it needs.</summary>
internal sealed class PostgresDump
{
    /// <summary>With no search path the server writes every name with its schema. The rest makes it write constants that any server reads back.</summary>
    private const string Settings = """
        SELECT set_config(name, value, true) FROM (VALUES ('search_path', ''), ('DateStyle', 'ISO'), ('IntervalStyle', 'postgres'), ('TimeZone', 'UTC'),
            ('extra_float_digits', '3'), ('standard_conforming_strings', 'on'), ('quote_all_identifiers', 'off'), ('jit', 'off')) AS settings(name, value)
        """;

    /// <summary>What is no part of the application's schema, along with all that needs it.</summary>
    private const string Foreign = $"""
        SELECT 'pg_namespace ' || oid FROM pg_namespace WHERE nspname ~ '^pg_' OR nspname = 'information_schema'
        UNION ALL SELECT 'pg_class ' || oid FROM pg_class WHERE relname = '{MigrationHistory.Table}'
        """;

    private const string Cautions = """
        SELECT DISTINCT format('The migration''s policies name the role %s, which must exist on the server that it runs on.', role::regrole) FROM pg_policy, unnest(polroles) AS role WHERE role <> 0
        UNION ALL SELECT format('The migration does not put %s in tablespace %I.', c.oid::regclass, spcname) FROM pg_class c JOIN pg_tablespace t ON t.oid = reltablespace WHERE NOT relisshared
        UNION ALL SELECT format('The migration does not rebuild subscription %I.', subname) FROM pg_subscription JOIN pg_database d ON d.oid = subdbid WHERE datname = current_database()
        UNION ALL SELECT format('The migration does not rebuild the security label of %s.', pg_describe_object(classoid, objoid, objsubid)) FROM pg_seclabel
        UNION ALL SELECT format('The migration does not give the database its setting of %s.', split_part(setting, '=', 1))
            FROM pg_db_role_setting JOIN pg_database d ON d.oid = setdatabase, unnest(setconfig) AS setting WHERE datname = current_database() AND setrole = 0
        """;

    private const string PublicComment = """
        SELECT format('COMMENT ON SCHEMA public IS %L', comment) FROM pg_namespace, obj_description(oid, 'pg_namespace') AS comment WHERE nspname = 'public' AND comment <> 'standard public schema'
        """;

    private const string FilledViews = "SELECT 'pg_class ' || oid, 'REFRESH MATERIALIZED VIEW ' || oid::regclass FROM pg_class WHERE relkind = 'm' AND relispopulated";

    private static readonly string[] UnknownCatalogs =
        ["pg_am", "pg_conversion", "pg_foreign_data_wrapper", "pg_foreign_server", "pg_language", "pg_opclass", "pg_opfamily", "pg_publication", "pg_transform", "pg_ts_parser", "pg_ts_template"];

    private readonly SchemaDump _dump = new();
    private readonly Dictionary<string, Entry> _makers;
    private readonly Dictionary<string, Outcome> _outcomes;
    private readonly ILookup<string, string> _needs;
    private readonly List<string> _made = [];

    private PostgresDump(List<Entry> entries, Dependencies dependencies, IEnumerable<string> foreign)
    {
        _makers = entries.Where(entry => entry.Query.Creates).ToDictionary(entry => entry.Key);
        _outcomes = foreign.ToDictionary(key => key, _ => Outcome.Ignored);
        _needs = dependencies.Needs(_makers.ContainsKey);

        // A function's body may name what comes later.
        _dump.Statements.AddRange(entries.Exists(entry => entry.Key.StartsWith("pg_proc ", StringComparison.Ordinal)) ? ["SET LOCAL check_function_bodies = off"] : []);
        foreach (var entry in entries)
        {
            if (Make(dependencies.MakerOf(entry.Key, _makers.ContainsKey)) == Outcome.Made && !entry.Query.Creates)
            {
                _dump.Statements.Add(entry.Sql!);
            }
        }
    }

    private enum Outcome
    {
        Made,
        Started,
        LeftOut,
        Ignored,
    }

    private static CatalogQuery Unknown => CatalogQuery.Create(string.Join(
        " UNION ALL ",
        UnknownCatalogs.Concat(["pg_class WHERE relkind = 'f'", "pg_type WHERE typtype IN ('b', 'p')"]).Select(source => $"SELECT tableoid, oid, NULL::text FROM {source}")));

    /// <summary>The database must be in a transaction, which the settings last for.</summary>
    public static async Task<SchemaDump> ReadAsync(SchemaConnection connection)
    {
        async Task<IEnumerable<string>> ColumnAsync(string query) => (await connection.QueryAsync(query)).Select(row => row[0]!);

        await connection.QueryAsync(Settings);
        var dependencies = await Dependencies.ReadAsync(connection);
        List<Entry> entries = [];
        foreach (var query in (CatalogQuery[])[.. TypeQueries.All, Unknown, .. RoutineQueries.All, .. TableQueries.All, .. RuleQueries.All, .. RoutineQueries.EventTriggers])
        {
            var rows = await connection.QueryAsync(
                $"SELECT catalog::regclass || ' ' || id, statement, pg_describe_object(catalog, id, 0) FROM ({query.Text}) AS found(catalog, id, statement) WHERE id >= {CatalogQuery.FirstUserOid} ORDER BY id, statement");
            entries.AddRange(rows.Select(row => new Entry(query, row[0]!, row[1], row[2]!))
                .Where(entry => !dependencies.IsOfExtension(entry.Key) && !(query.Creates && dependencies.IsImplied(entry.Key))));
        }

        var ordered = new PostgresDump(entries, dependencies, await ColumnAsync(Foreign));

        // A materialized view cannot be read until it has been filled.
        var refreshes = (await connection.QueryAsync(FilledViews)).ToLookup(row => row[0]!, row => row[1]!);
        ordered._dump.Statements.AddRange([.. await ColumnAsync(PublicComment), .. ordered._made.SelectMany(key => refreshes[key])]);
        ordered._dump.Warnings.AddRange(await ColumnAsync(Cautions));
        return ordered._dump;
    }

    /// <summary>Adds an object's statement after those of all that it needs, unless one of those is missing.</summary>
    private Outcome Make(string key)
    {
        if (!_outcomes.TryAdd(key, Outcome.Started))
        {
            return _outcomes[key];
        }

        var outcome = _needs[key].Select(Make).DefaultIfEmpty(Outcome.Made).Max();
        if (outcome != Outcome.Ignored && _makers.TryGetValue(key, out var entry))
        {
            outcome = Add(entry, outcome);
        }

        return _outcomes[key] = outcome == Outcome.Started ? Outcome.Made : outcome;
    }

    private Outcome Add(Entry entry, Outcome ofNeeds)
    {
        if (entry.Sql is null || ofNeeds == Outcome.LeftOut)
        {
            _dump.Warnings.Add($"The migration does not rebuild {entry.Description}{(entry.Sql is null ? "" : ", which needs something that is left out")}.");
            return Outcome.LeftOut;
        }

        _dump.Warnings.AddRange(ofNeeds == Outcome.Started ? [$"The step that makes {entry.Description} needs something that needs it in turn. Make one of them in two steps."] : []);
        _dump.Statements.Add(StableSql.Of(entry.Sql));
        _dump.Objects.AddRange(entry.Query.IsDetail ? [] : [entry.Description]);
        _made.Add(entry.Key);
        return Outcome.Made;
    }

    private sealed record Entry(CatalogQuery Query, string Key, string? Sql, string Description);
}
