using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Finds which forms the values of each column have, in one pass over all rows. A declared type promises nothing on SQLite.</summary>
internal static partial class SqliteShapes
{
    public const string Flag = "flag", Int = "int", Long = "long", Huge = "huge", Real = "real";
    public const string Blob = "blob", Blob16 = "blob16", BigEndianGuid = "big-endian", DotNetGuid = "dotnet";
    public const string UpperGuid = "upper", LowerGuid = "lower", EitherGuid = "either", DigitsGuid = "digits", Hash = "hash";
    public const string Date = "date", Time = "time", OtherTime = "other-time", Span = "span";
    public const string Decimal = "decimal", Number = "number", Json = "json", Letter = "letter", Text = "text";
    public const string Plain = "plain", SixDigits = "six", SixZeros = "six-zeros", Sequelize = "sequelize", Iso = "iso", IsoSeconds = "iso-seconds";
    public const string ZeroOffset = "zero-offset", OtherOffset = "other-offset", OtherInstant = "other-instant";

    /// <summary>Stands beside the shape of a value that is longer, larger or finer than its column is declared to be.</summary>
    public const string Oversized = "oversized";

    private const string Digit = "[0-9]";
    private const string Day = "[0-9][0-9][0-9][0-9]-[01][0-9]-[0-3][0-9]";
    private const string Minute = "[0-2][0-9]:[0-5][0-9]";
    private const string Clock = $"{Minute}:[0-5][0-9]";
    private const string Milliseconds = $".{Digit}{Digit}{Digit}";

    public static async Task<string[][]> ReadAsync(SchemaConnection connection, TableDescription table)
    {
        var columns = table.Columns.Select(column => $"group_concat(DISTINCT {Shape(SqlDialect.Quote(column.Name))}{Excess(column)})");
        var row = (await connection.QueryAsync($"SELECT {string.Join(", ", columns)} FROM {SqlDialect.Quote(table.Name.Name)}"))[0];
        return Array.ConvertAll(row, shapes => shapes?.Split(',').Distinct().ToArray() ?? []);
    }

    /// <summary>The numbers in the parentheses of a declared type.</summary>
    public static int[] SizeOf(ColumnDescription column) => [.. Size().Matches(column.Type).Select(match => int.Parse(match.Value, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"(?<=[(,]\s*)[0-9]{1,9}(?=\s*[,)])")]
    private static partial Regex Size();

    private static string Excess(ColumnDescription column)
    {
        if (SizeOf(column) is not [var size, .. var rest])
        {
            return "";
        }

        // Floating point leaves noise in the last digits, which nobody meant to store.
        var (x, scale) = (SqlDialect.Quote(column.Name), rest.FirstOrDefault());
        var exceeds = column.Type.Contains("CHAR", StringComparison.OrdinalIgnoreCase)
            ? Invariant($"length({x}) > {size}")
            : Invariant($"abs({x} + 0.0) >= 1e{size - scale} OR abs({x} - round({x}, {scale})) > max(abs({x} + 0.0), 1) * 1e-12");
        return $" || CASE WHEN {exceeds} THEN ',{Oversized}' ELSE '' END";
    }

    private static string Repeat(string pattern, int count) => string.Concat(Enumerable.Repeat(pattern, count));

    private static string Guid(string digit) => string.Join('-', ((int[])[8, 4, 4, 4, 12]).Select(count => Repeat(digit, count)));

    /// <summary>Whether 32 hex digits have a Guid's version at this place, and its variant after that.</summary>
    private static string HasVersion(string digits, int at) => $"upper({digits}) GLOB '{Repeat("?", at)}[1-8]{Repeat("?", 15 - at)}[89AB]*'";

    private static string HasFraction(string x, string start) => $"({x} GLOB '{start}.{Digit}*' AND substr({x}, instr({x}, '.') + 1) NOT GLOB '*[^0-9]*')";

    private static string IsUnzoned(string x) => $"({x} GLOB '{Day} {Clock}' OR {HasFraction(x, $"{Day} {Clock}")})";

    private static string Shape(string x) => $"""
        CASE typeof({x})
        WHEN 'integer' THEN CASE
            WHEN {x} IN (0, 1) THEN '{Flag}'
            WHEN {x} BETWEEN -2147483648 AND 2147483647 THEN '{Int}'
            WHEN {x} BETWEEN -1e11 AND 1e11 THEN '{Long}'
            ELSE '{Huge}' END
        WHEN 'real' THEN '{Real}'
        WHEN 'blob' THEN CASE
            WHEN length({x}) <> 16 THEN '{Blob}'
            WHEN ({HasVersion($"hex({x})", 12)}) = ({HasVersion($"hex({x})", 14)}) THEN '{Blob16}'
            WHEN {HasVersion($"hex({x})", 12)} THEN '{BigEndianGuid}'
            ELSE '{DotNetGuid}' END
        WHEN 'text' THEN CASE
            WHEN {x} IN ('t', 'f') THEN '{Letter}'
            WHEN {x} GLOB '{Guid(Digit)}' THEN '{EitherGuid}'
            WHEN {x} GLOB '{Guid("[0-9A-F]")}' THEN '{UpperGuid}'
            WHEN {x} GLOB '{Guid("[0-9a-f]")}' THEN '{LowerGuid}'
            WHEN {x} GLOB '{Repeat("[0-9a-f]", 32)}' THEN CASE WHEN {HasVersion(x, 12)} THEN '{DigitsGuid}' ELSE '{Hash}' END
            WHEN {x} GLOB '{Day}*' AND julianday({x}) IS NOT NULL THEN {InstantShape(x)}
            WHEN ({x} GLOB '{Clock}' OR {x} GLOB '{Clock}.{Repeat(Digit, 7)}') AND substr({x}, 1, 2) < '24' THEN '{Time}'
            WHEN ({x} GLOB '{Minute}' OR {HasFraction(x, Clock)}) AND substr({x}, 1, 2) < '24' THEN '{OtherTime}'
            WHEN ({x} GLOB '-{Clock}*' OR {x} GLOB '*[0-9].{Clock}*') AND {x} NOT GLOB '*[^0-9:.-]*' THEN '{Span}'
            WHEN NOT json_valid({x}) THEN '{Text}'
            WHEN {x} GLOB '*[^0-9.-]*' THEN '{Json}'
            WHEN {x} GLOB '*.0' OR {x} GLOB '*.*[1-9]' THEN '{Decimal}'
            ELSE '{Number}' END
        END
        """;

    private static string InstantShape(string x) => $"""
        CASE
        WHEN length({x}) = 10 THEN '{Date}'
        WHEN {x} GLOB '{Day} {Clock}.000000' THEN '{SixZeros}'
        WHEN {x} GLOB '{Day} {Clock}.{Repeat(Digit, 5)}0' THEN '{SixDigits}'
        WHEN {IsUnzoned(x)} THEN '{Plain}'
        WHEN {x} GLOB '{Day} {Clock}{Milliseconds} +00:00' THEN '{Sequelize}'
        WHEN {x} GLOB '{Day}T{Clock}{Milliseconds}Z' THEN '{Iso}'
        WHEN {x} GLOB '{Day}T{Clock}Z' THEN '{IsoSeconds}'
        WHEN {x} GLOB '*+00:00' AND {IsUnzoned($"substr({x}, 1, length({x}) - 6)")} THEN '{ZeroOffset}'
        WHEN {x} GLOB '*[0-9][+-][0-9][0-9]:[0-9][0-9]' THEN '{OtherOffset}'
        ELSE '{OtherInstant}' END
        """;
}
