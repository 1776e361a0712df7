using System.Runtime.CompilerServices;

namespace OrmGen.Postgres;

/// <summary>What raw SQL does, as far as its text tells.</summary>
internal enum RawKind
{
    /// <summary>One query that calls nothing that could write.</summary>
    Read,

    /// <summary>One query that calls a function which might write.</summary>
    Query,

    /// <summary>Changes rows, or is a script.</summary>
    Write,

    /// <summary>Any other statement, some of which refuse to run in a transaction.</summary>
    Utility,

    /// <summary>Runs code that may commit, which it can do only outside a transaction.</summary>
    Procedure,
}

/// <summary>Finds the <see cref="RawKind"/>, since PostgreSQL does not say beforehand whether a statement writes. In doubt, it does.</summary>
internal static class RawKinds
{
    /// <summary>The keywords, types and built-in functions that can stand before a parenthesis and leave nothing for a rollback to undo.</summary>
    private const string HarmlessWords = """
        ALL AND ANY ARRAY AS BETWEEN BY CASE CAST CUBE DISTINCT ELSE EXCEPT EXISTS FILTER FROM GROUP HAVING ILIKE IN INTERSECT JOIN LATERAL LIKE
        LIMIT MATERIALIZED NOT OFFSET ON OR OVER ROLLUP ROW SELECT SETS SOME THEN UNION USING VALUES WHEN WHERE
        CHAR DECIMAL NUMERIC TIMESTAMP VARCHAR VARYING
        ARRAY_AGG AVG BOOL_AND BOOL_OR COUNT JSON_AGG JSONB_AGG MAX MIN PERCENTILE_CONT PERCENTILE_DISC STDDEV STRING_AGG SUM
        DENSE_RANK FIRST_VALUE LAG LAST_VALUE LEAD NTILE RANK ROW_NUMBER COALESCE GREATEST LEAST NULLIF
        ABS CEIL CEILING EXP FLOOR LN LOG MOD POWER RANDOM ROUND SIGN SQRT TRUNC
        BTRIM CHAR_LENGTH CHR CONCAT CONCAT_WS DECODE ENCODE FORMAT LEFT LENGTH LOWER LPAD LTRIM MD5 POSITION REGEXP_REPLACE REPEAT REPLACE RIGHT
        RPAD RTRIM SPLIT_PART STRPOS SUBSTR SUBSTRING TO_CHAR TRIM UPPER PLAINTO_TSQUERY TO_TSQUERY TO_TSVECTOR TS_RANK WEBSEARCH_TO_TSQUERY
        AGE CLOCK_TIMESTAMP DATE DATE_PART DATE_TRUNC EXTRACT MAKE_INTERVAL NOW TIMEZONE TO_TIMESTAMP
        ARRAY_LENGTH ARRAY_TO_STRING CARDINALITY GENERATE_SERIES UNNEST JSON_BUILD_OBJECT JSONB_ARRAY_ELEMENTS JSONB_BUILD_OBJECT JSONB_EACH
        ROW_TO_JSON TO_JSON TO_JSONB CURRENT_SCHEMA CURRENT_SCHEMAS CURRENT_SETTING GEN_RANDOM_UUID NEXTVAL PG_BACKEND_PID PG_SLEEP TO_REGCLASS
        """;

    private static readonly HashSet<string> Harmless = [.. HarmlessWords.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)];
    private static readonly ConditionalWeakTable<Statement, Facts> Known = [];

    public static RawKind Of(Statement statement) => FactsOf(statement).Kind;

    public static bool IsScript(Statement statement) => statement.IsRaw && FactsOf(statement).IsScript;

    /// <summary>Whether it has a BEGIN ATOMIC body, which the driver would cut at each semicolon.</summary>
    public static bool HasAtomicBody(Command command) => command.Statement.IsRaw && command.ParameterCount == 0 && FactsOf(command.Statement).HasAtomicBody;

    private static Facts FactsOf(Statement statement) => Known.GetValue(statement, static key => Read(SqlTokens.Of(key.Text)));

    private static Facts Read(List<string> tokens)
    {
        var isScript = tokens.SkipWhile(token => token != ";").Any(token => token != ";");
        var places = Enumerable.Range(1, Math.Max(tokens.Count - 1, 0));
        var kind = tokens.Find(SqlTokens.IsWord) switch
        {
            _ when isScript => RawKind.Write,
            "INSERT" or "UPDATE" or "DELETE" or "MERGE" => RawKind.Write,
            "CALL" or "DO" => RawKind.Procedure,
            not ("SELECT" or "WITH" or "VALUES" or "TABLE") => RawKind.Utility,
            _ when places.Any(at => WritesAt(tokens, at)) => RawKind.Write,
            _ => places.Any(at => CallsAt(tokens, at)) ? RawKind.Query : RawKind.Read,
        };
        return new(kind, isScript, isScript && places.Any(at => tokens[at] == "ATOMIC" && tokens[at - 1] == "BEGIN"));
    }

    private static bool WritesAt(List<string> tokens, int at) =>
        tokens[at] is "INTO" or "DELETE" || (tokens[at] == "UPDATE" && tokens[at - 1] is not ("FOR" or "KEY"));

    private static bool CallsAt(List<string> tokens, int at)
    {
        var (name, before) = (tokens[at - 1], at > 1 ? tokens[at - 2] : "");

        // After these words, a name is that of a table with its list of columns.
        var isCall = tokens[at] == "(" && (SqlTokens.IsWord(name) || name == "\"") && before is not ("AS" or "WITH" or "RECURSIVE");
        return isCall && (before == "." || !Harmless.Contains(name));
    }

    private sealed record Facts(RawKind Kind, bool IsScript, bool HasAtomicBody);
}
