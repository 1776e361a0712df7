namespace OrmGen.Internal;

/// <summary>Where the holes of raw SQL stand among its words. A quoted name is a token that starts with its quote.</summary>
internal sealed class RawLayout
{
    private const string HoleToken = "{}";

    private readonly List<string> _tokens = [];
    private readonly Place[] _places;
    private HashSet<string>? _names;

    public RawLayout(RawNode raw)
    {
        var lexer = new SqlLexer { Tokens = _tokens };
        _places = new Place[raw.Holes.Length];
        for (var i = 0; i < _places.Length; i++)
        {
            lexer.Read(raw.Texts[i]);
            _places[i] = lexer.IsInCode ? new(_tokens.Count) : throw new InvalidQueryException(
                $"A hole in raw SQL stands inside quotes or a comment, after \"{raw.Texts[i]}\", where it would not be a value. "
                + "Put the whole value in the hole, as in like {\"%\" + text + \"%\"}.");
            _tokens.Add(raw.Holes[i] is IdentifierNode identifier ? $"\"{identifier.Name.ToUpperInvariant()}" : HoleToken);
        }

        lexer.Read(raw.Texts[^1]);
        FollowStatement();
    }

    /// <summary>The token that many places before a hole; empty at the start.</summary>
    public string Before(int hole, int places = 1) => At(_places[hole].At - places);

    /// <summary>The token that many places after a hole; empty at the end.</summary>
    public string After(int hole, int places = 1) => At(_places[hole].At + places);

    /// <summary>Whether a query in the hole would be the statement's own, or the one that it inserts or creates from.</summary>
    public bool IsBody(int hole) => _places[hole].IsBody;

    /// <summary>Whether the hole is one whole value in the VALUES of an INSERT.</summary>
    public bool IsInserted(int hole) => _places[hole].IsInValues && IsListed(hole);

    /// <summary>The column that an inserted hole goes into; null if the statement lists none.</summary>
    public string? InsertedInto(int hole)
    {
        var (place, values) = (_places[hole], _tokens.IndexOf("VALUES"));
        var (position, depth) = (0, 0);
        for (var i = place.Opener + 1; i < place.At; i++)
        {
            depth += At(i) is "(" or "[" ? 1 : At(i) is ")" or "]" ? -1 : 0;
            position += depth == 0 && At(i) == "," ? 1 : 0;
        }

        return At(values - 1) == ")" ? Name(_tokens.LastIndexOf("(", values) + 1 + (2 * position)) : null;
    }

    /// <summary>Whether two holes are whole items of one list, such as the arguments of a function.</summary>
    public bool AreInOneList(int hole, int other) => _places[hole].Opener >= 0 && _places[hole].Opener == _places[other].Opener && IsListed(hole) && IsListed(other);

    /// <summary>Whether the hole is next to an operator that compares sizes.</summary>
    public bool IsLimit(int hole) => ComparesSizes(Before(hole)) || ComparesSizes(After(hole)) || (Before(hole) == "AND" && _places[hole].Between >= 0);

    public bool Mentions(string name) => (_names ??= [.. _tokens.Select(token => token.TrimStart('"'))]).Contains(name.ToUpperInvariant());

    /// <summary>Whether the SQL has <c>alias.name</c>, with the alias that it gives to the query in this hole.</summary>
    public bool MentionsResult(int hole, string name)
    {
        var next = After(hole) == ")" ? 2 : 1;
        var isNamedBefore = Before(hole) == "AS" || Before(hole, 2) == "AS";
        var alias = isNamedBefore ? Before(hole, next + 1) : After(hole, After(hole, next) == "AS" ? next + 1 : next);
        return Enumerable.Range(0, _tokens.Count).Any(i => At(i) == "." && Name(i - 1) == alias.TrimStart('"') && Name(i + 1).Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The names that follow FROM, JOIN, INTO or USING.</summary>
    public IEnumerable<string> Sources() => Enumerable.Range(1, _tokens.Count)
        .Where(i => At(i - 1) is "FROM" or "JOIN" or "INTO" or "USING" && At(i) is not ("(" or HoleToken))
        .Select(Name);

    /// <summary>The last token of what the hole by itself is compared with or assigned to; null if it is not.</summary>
    public string? ComparedWith(int hole) => OtherSide(hole) is >= 0 and var at ? Name(at) : null;

    /// <summary>The hole that this one is compared with, if each is the whole of its side; otherwise -1.</summary>
    public int HoleComparedWith(int hole)
    {
        var at = OtherSide(hole);
        var isWhole = At(at) == HoleToken && !SqlLexer.IsOperator(At(at < _places[hole].At ? at - 1 : at + 1));
        return isWhole ? Array.BinarySearch(_places, new(at), Comparer<Place>.Create((a, b) => a.At - b.At)) : -1;
    }

    private static bool Compares(string token) => token is "=" or "<>" or "!=" or "<" or "<=" or ">" or ">=";

    private static bool ComparesSizes(string token) => token is "<" or "<=" or ">" or ">=" or "BETWEEN";

    private string At(int index) => index >= 0 && index < _tokens.Count ? _tokens[index] : "";

    private string Name(int index) => At(index).TrimStart('"');

    private bool IsListed(int hole) => Before(hole) is "(" or "," && After(hole) is ")" or ",";

    private int OtherSide(int hole)
    {
        var place = _places[hole];
        if (Compares(After(hole)) && !SqlLexer.IsOperator(Before(hole)))
        {
            // The name, and not the alias of its table.
            return place.At + (After(hole, 3) == "." ? 4 : 2);
        }

        var sign = Before(hole) switch
        {
            _ when SqlLexer.IsOperator(After(hole)) || After(hole) == "AT" => -1,
            "IN" or "BETWEEN" => place.At - 1,
            "AND" when place.Between >= 0 => place.Between,
            "FROM" when Before(hole, 2) == "DISTINCT" => place.At - (Before(hole, 3) == "NOT" ? 4 : 3),
            _ when IsListed(hole) && At(place.Opener - 1) == "IN" => place.Opener - 1,
            "(" when Before(hole, 2) is "ANY" or "ALL" && Compares(Before(hole, 3)) => place.At - 3,
            var token => Compares(token) ? place.At - 1 : -1,
        };
        return sign < 0 ? -1 : sign - (At(sign - 1) == "NOT" ? 2 : 1);
    }

    private void FollowStatement()
    {
        var openers = new Stack<int>();
        var (hasBody, hasWith, inserts, isInValues, between, hole) = (false, false, false, false, -1, 0);
        for (var i = 0; hole < _places.Length; i++)
        {
            var token = _tokens[i];
            if (_places[hole].At == i)
            {
                var follows = i == 0 || (inserts ? At(i - 1) is not ("AS" or "MATERIALIZED") : hasWith ? At(i - 1) is ")" or HoleToken : At(i - 1) == "AS");
                _places[hole++] = new(i)
                {
                    IsBody = follows && !hasBody && openers.Count == 0,
                    IsInValues = isInValues && openers.Count == 1,
                    Opener = openers.TryPeek(out var opener) ? opener : -1,
                    Between = between,
                };
            }

            between = token == "BETWEEN" ? i : At(i - 1) == "AND" ? -1 : between;
            if (token == "(")
            {
                openers.Push(i);
            }
            else if (token == ")")
            {
                openers.TryPop(out _);
            }
            else if (openers.Count == 0)
            {
                hasBody |= token is "SELECT" or "VALUES" or "UPDATE" or "DELETE";
                hasWith |= token == "WITH";
                inserts |= token is "INSERT" or "REPLACE" && At(0) != "CREATE";
                isInValues = token == "VALUES" ? inserts : isInValues && token == ",";
            }
        }
    }

    private sealed record Place(int At)
    {
        public bool IsBody { get; init; }

        public bool IsInValues { get; init; }

        /// <summary>Where the innermost open parenthesis is, or -1.</summary>
        public int Opener { get; init; }

        /// <summary>Where the BETWEEN is that still lacks its second bound, or -1.</summary>
        public int Between { get; init; }
    }
}
