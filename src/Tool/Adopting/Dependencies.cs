namespace OrmGen.Tool.Adopting;

/// <summary>Which of PostgreSQL's objects need which, and which come into being with another. An object is named by its catalogue and its oid.</summary>
internal sealed class Dependencies
{
    // A sequence's tie to its column is left out, since the column's default needs the sequence. Defaults and checks count as parts ('p').
    private const string Query = $"""
        SELECT classid::regclass || ' ' || objid, refclassid::regclass || ' ' || refobjid,
               CASE WHEN deptype = 'a' AND (classid = 'pg_attrdef'::regclass OR k.contype IN ('c', 'n')) THEN 'p' ELSE deptype::text END
        FROM pg_depend LEFT JOIN pg_constraint k ON classid = k.tableoid AND objid = k.oid
        WHERE objid >= {CatalogQuery.FirstUserOid} AND refobjid >= {CatalogQuery.FirstUserOid} AND (classid, objid) <> (refclassid, refobjid)
          AND NOT (classid = 'pg_class'::regclass AND deptype = 'a' AND EXISTS (SELECT FROM pg_sequence WHERE seqrelid = objid))
        ORDER BY refobjid
        """;

    private readonly List<(string From, string To, string Kind)> _links;
    private readonly Dictionary<string, string> _wholes = [];
    private readonly HashSet<string> _implied = [];
    private readonly HashSet<string> _ofExtensions = [];

    private Dependencies(List<(string From, string To, string Kind)> links)
    {
        _links = links;
        foreach (var (from, to, kind) in links.Where(link => link.Kind is "i" or "e" or "p"))
        {
            _wholes.TryAdd(from, to);
            _implied.UnionWith(kind == "i" ? [from] : []);
            _ofExtensions.UnionWith(kind == "e" ? [from] : []);
        }

        // An extension's script also makes the keys, indexes and triggers of its tables, which are not listed as its members.
        _ofExtensions.UnionWith([.. links.Where(link => link.Kind is "a" or "p" && link.From.Split(' ')[0] != "pg_extension" && _ofExtensions.Contains(link.To)).Select(link => link.From)]);
    }

    public static async Task<Dependencies> ReadAsync(SchemaConnection connection) => new((await connection.QueryAsync(Query)).ConvertAll(row => (row[0]!, row[1]!, row[2]!)));

    /// <summary>Whether PostgreSQL makes it along with another object, as it does the index of a key.</summary>
    public bool IsImplied(string key) => _implied.Contains(key);

    public bool IsOfExtension(string key) => _ofExtensions.Contains(key) || (_wholes.TryGetValue(key, out var whole) && IsOfExtension(whole));

    /// <summary>The object whose statement makes this one: itself, if it has a statement.</summary>
    public string MakerOf(string key, Predicate<string> hasStatement) => !hasStatement(key) && _wholes.TryGetValue(key, out var whole) ? MakerOf(whole, hasStatement) : key;

    /// <summary>For each maker, the makers of what it needs.</summary>
    public ILookup<string, string> Needs(Predicate<string> hasStatement) => _links
        .Select(link => (From: MakerOf(link.From, hasStatement), To: MakerOf(link.To, hasStatement)))
        .Where(link => link.From != link.To).Distinct().ToLookup(link => link.From, link => link.To);
}
