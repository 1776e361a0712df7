namespace OrmGen.Tool.Adopting;

/// <summary>A query of PostgreSQL's catalogue. Each row has an object's catalogue, its oid and a statement, which is NULL if it cannot be rebuilt.</summary>
/// <param name="Text">The query.</param>
/// <param name="Creates">True if the statement makes the object, and false if it adds to one that is made already.</param>
internal sealed record CatalogQuery(string Text, bool Creates)
{
    /// <summary>The lowest oid that PostgreSQL gives to what users make.</summary>
    public const string FirstUserOid = "16384";

    /// <summary>Whether its objects are parts of tables or types, too small to be noted by themselves.</summary>
    public bool IsDetail { get; init; }

    public static CatalogQuery Create(string text) => new(text, Creates: true);

    public static CatalogQuery Detail(string text) => new(text, Creates: true) { IsDetail = true };

    public static CatalogQuery Alter(string text) => new(text, Creates: false);

    /// <summary>SQL for an array of options as a list, or NULL if it has none.</summary>
    public static string Options(string array, string prefix = "") =>
        $"(SELECT string_agg(format('{prefix}%I = %L', option_name, option_value), ', ') FROM pg_options_to_table({array}))";

    /// <summary>SQL for a COLLATE clause, or NULL if the collation is the type's own.</summary>
    public static string Collate(string collation, string type) =>
        $"(SELECT 'COLLATE ' || {collation}::regcollation FROM pg_type own WHERE own.oid = {type} AND {collation} NOT IN (0, own.typcollation))";

    /// <summary>SQL for a setting that names a function, or NULL if there is no function.</summary>
    public static string Function(string setting, string function) => $"'{setting} = ' || nullif({function}::oid, 0)::regproc";
}
