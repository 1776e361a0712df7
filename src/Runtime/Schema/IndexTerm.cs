namespace OrmGen.Internal;

/// <summary>One of the comma-separated parts of an index's SQL, taken apart because the engines spell it differently.</summary>
/// <param name="Value">The column or expression, with any collation.</param>
/// <param name="OperatorClass">PostgreSQL's operator class, with any options.</param>
/// <param name="Direction">ASC or DESC.</param>
/// <param name="Nulls">NULLS FIRST or NULLS LAST.</param>
internal sealed record IndexTerm(string Value, string? OperatorClass, string? Direction, string? Nulls)
{
    private static readonly string[] Keywords = ["AND", "OR", "NOT", "IN", "IS", "LIKE", "ILIKE", "GLOB", "ISNULL", "NOTNULL", "COLLATE", "ZONE", "FROM", "TO", "ESCAPE"];

    /// <summary>The column, if the value is just that with at most a collation.</summary>
    public string? Column => SqlPiece.Split(Value) is [var first, .. var rest] && IsName(first) && (rest.Count == 0 || (rest is [var word, _] && word.Is("COLLATE"))) ? first.Name : null;

    public static List<IndexTerm> Parse(string sql)
    {
        List<List<SqlPiece>> terms = [[]];
        var brackets = 0;
        foreach (var piece in SqlPiece.Split(DeclaredSql.WithLineFeeds(sql)))
        {
            brackets += piece.Is("[") ? 1 : piece.Is("]") ? -1 : 0;
            if (brackets == 0 && piece.Is(","))
            {
                terms.Add([]);
            }
            else
            {
                terms[^1].Add(piece);
            }
        }

        return terms.ConvertAll(Parse);
    }

    public override string ToString() => string.Join(' ', new[] { Value, OperatorClass, Direction, Nulls }.OfType<string>());

    private static IndexTerm Parse(List<SqlPiece> pieces)
    {
        var nulls = TakeLast(pieces, pieces is [_, .., var word, var place] && word.Is("NULLS") && (place.Is("FIRST") || place.Is("LAST")) ? 2 : 0);
        var direction = TakeLast(pieces, pieces is [_, .., var last] && (last.Is("ASC") || last.Is("DESC")) ? 1 : 0);
        var operatorClass = TakeLast(pieces, OperatorClassLength(pieces));
        return new(TakeLast(pieces, pieces.Count) ?? "", operatorClass, direction, nulls);
    }

    /// <summary>A class is a name that follows a finished value. After a longer expression, as in <c>a::double precision</c>, only the usual ending tells it from a keyword.</summary>
    private static int OperatorClassLength(List<SqlPiece> pieces)
    {
        var name = pieces.Count - (pieces is [.., { IsGroup: true }] ? 2 : 1);
        var start = name >= 2 && pieces[name - 1].Is(".") ? name - 2 : name;
        if (start < 1 || !IsName(pieces[name]) || pieces[start - 1] is var before && !(IsName(before) || before.IsGroup || before.Is("]") || before.Text.EndsWith('\'')))
        {
            return 0;
        }

        var followsOneValue = pieces[..start] is [_] or [_, { IsGroup: true }] || (start >= 3 && pieces[start - 2].Is("COLLATE"));
        return followsOneValue || pieces[name].Name.EndsWith("_ops", StringComparison.OrdinalIgnoreCase) ? pieces.Count - start : 0;
    }

    private static bool IsName(SqlPiece piece) => piece.IsQuotedName || (piece.IsWord && !Array.Exists(Keywords, piece.Is));

    private static string? TakeLast(List<SqlPiece> pieces, int count)
    {
        var text = count == 0 ? null : (pieces[^count] with { End = pieces[^1].End }).Text;
        pieces.RemoveRange(pieces.Count - count, count);
        return text;
    }
}
