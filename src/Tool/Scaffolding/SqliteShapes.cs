namespace OrmGen.Tool.Scaffolding;

/// <summary>Finds which forms the values of each column have, in one pass over all rows. A declared type promises nothing on SQLite.</summary>
internal static class SqliteShapes
{
    public const string Flag = "flag", Int = "int", Long = "long", Huge = "huge", Real = "real", Blob = "blob", Blob16 = "blob16";
    public const string UpperGuid = "upper", LowerGuid = "lower", EitherGuid = "either";
    public const string Date = "date", Time = "time", Span = "span", Decimal = "decimal", Number = "number", Json = "json", Text = "text";
    public const string Plain = "plain", Sequelize = "sequelize", Iso = "iso", ZeroOffset = "zero-offset", OtherOffset = "other-offset", OtherInstant = "other-instant";

    private const string Day = "[0-9][0-9][0-9][0-9]-[01][0-9]-[0-3][0-9]";
    private const string Clock = "[0-2][0-9]:[0-5][0-9]:[0-5][0-9]";
    private const string Milliseconds = ".[0-9][0-9][0-9]";

    public static async Task<string[][]> ReadAsync(SchemaConnection connection, TableDescription table)
    {
        var columns = table.Columns.Select(column => $"group_concat(DISTINCT {Shape(SqlDialect.Quote(column.Name))})");
        var row = (await connection.QueryAsync($"SELECT {string.Join(", ", columns)} FROM {SqlDialect.Quote(table.Name.Name)}"))[0];
        return Array.ConvertAll(row, shapes => shapes?.Split(',') ?? []);
    }

    private static string Guid(string digit) => string.Join('-', ((int[])[8, 4, 4, 4, 12]).Select(count => string.Concat(Enumerable.Repeat(digit, count))));

    /// <summary>A date and time with no trailing zeros and at most microseconds, which is the only spelling that an equal value is sent in.</summary>
    private static string IsTrimmed(string x) =>
        $"({x} GLOB '{Day} {Clock}' OR ({x} GLOB '{Day} {Clock}.*[1-9]' AND substr({x}, 21) NOT GLOB '*[^0-9]*' AND length({x}) <= 26))";

    private static string Shape(string x) => $"""
        CASE typeof({x})
        WHEN 'integer' THEN CASE WHEN {x} IN (0, 1) THEN '{Flag}' WHEN {x} BETWEEN -2147483648 AND 2147483647 THEN '{Int}' WHEN {x} BETWEEN -1e11 AND 1e11 THEN '{Long}' ELSE '{Huge}' END
        WHEN 'real' THEN '{Real}'
        WHEN 'blob' THEN CASE length({x}) WHEN 16 THEN '{Blob16}' ELSE '{Blob}' END
        WHEN 'text' THEN CASE
            WHEN {x} GLOB '{Guid("[0-9]")}' THEN '{EitherGuid}'
            WHEN {x} GLOB '{Guid("[0-9A-F]")}' THEN '{UpperGuid}'
            WHEN {x} GLOB '{Guid("[0-9a-f]")}' THEN '{LowerGuid}'
            WHEN {x} GLOB '{Day}*' AND julianday({x}) IS NOT NULL THEN CASE
                WHEN length({x}) = 10 THEN '{Date}'
                WHEN {IsTrimmed(x)} THEN '{Plain}'
                WHEN {x} GLOB '{Day} {Clock}{Milliseconds} +00:00' THEN '{Sequelize}'
                WHEN {x} GLOB '{Day}T{Clock}{Milliseconds}Z' THEN '{Iso}'
                WHEN {x} GLOB '*+00:00' AND {IsTrimmed($"substr({x}, 1, length({x}) - 6)")} THEN '{ZeroOffset}'
                WHEN {x} GLOB '*[0-9][+-][0-9][0-9]:[0-9][0-9]' THEN '{OtherOffset}'
                ELSE '{OtherInstant}' END
            WHEN ({x} GLOB '{Clock}' OR {x} GLOB '{Clock}{Milliseconds}[0-9][0-9][0-9][0-9]') AND {x} < '24' THEN '{Time}'
            WHEN ({x} GLOB '-{Clock}*' OR {x} GLOB '*[0-9].{Clock}*') AND {x} NOT GLOB '*[^0-9:.-]*' THEN '{Span}'
            WHEN NOT json_valid({x}) THEN '{Text}'
            WHEN {x} GLOB '*[^0-9.-]*' THEN '{Json}'
            WHEN {x} GLOB '*.0' OR {x} GLOB '*.*[1-9]' THEN '{Decimal}'
            ELSE '{Number}' END
        END
        """;
}
