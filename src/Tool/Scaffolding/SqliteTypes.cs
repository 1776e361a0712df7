using System.Globalization;
using System.Text.RegularExpressions;
using static OrmGen.Tool.Scaffolding.SqliteShapes;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Chooses a column's type and format from its declared type and the shapes of its values.</summary>
/// <param name="inFile">The shapes in the whole file, whose habits an empty column is taken to share.</param>
internal sealed partial class SqliteTypes(HashSet<string> inFile)
{
    private static readonly string[] Integers = [Flag, Int, Long, Huge];
    private static readonly string[] Instants = [Plain, Sequelize, Iso, ZeroOffset, OtherOffset, OtherInstant];

    public static bool IsJudgedByValues(ColumnDescription column, PropertyType type) => IsPlainText(column.Type.ToUpperInvariant()) && type.Name == "decimal";

    /// <summary>Null if no type can read every value.</summary>
    public PropertyType? Of(ColumnDescription column, string[] shapes)
    {
        var declared = column.Type.ToUpperInvariant();
        int[] size = [.. Digits().Matches(declared).Select(match => int.Parse(match.Value, CultureInfo.InvariantCulture))];
        bool Has(params string[] parts) => parts.Any(part => declared.Contains(part, StringComparison.Ordinal));
        bool All(params string[] allowed) => shapes.All(allowed.Contains);

        var type = true switch
        {
            _ when (Has("BOOL", "TINYINT(1)") || declared == "BIT") && All(Flag) => new("bool"),
            _ when Has("UUID", "GUID", "UNIQUEIDENTIFIER") => Guid(shapes),
            _ when Has("DATETIME", "TIMESTAMP") => Instant(shapes),
            _ when declared == "DATE" => All(Date) ? new("DateOnly") : Instant(shapes),
            _ when declared == "TIME" => All(Time) ? new("TimeOnly") : null,
            _ when Has("JSON") && All([Json, SqliteShapes.Decimal, Number, Real, .. Integers]) => new("JsonNode"),
            _ when Has("DEC", "NUMERIC", "MONEY") && All([Real, SqliteShapes.Decimal, Number, .. Integers]) => Exact(size),
            _ when Has("INT") => All(Integers) ? new(Has("BIG", "INT8") || !All(Flag, Int) ? "long" : "int") : null,
            _ when Has("REAL", "FLOA", "DOUB") => All([Real, .. Integers]) ? new("double") : null,
            _ when Has("BLOB") && shapes is [Blob16] && column.Name.EndsWith("id", StringComparison.OrdinalIgnoreCase) => Guid(shapes),
            _ when Has("BLOB") && All(Blob, Blob16) => new("byte[]"),
            _ when shapes.Length > 0 && IsPlainText(declared) => FromText(shapes),
            _ when shapes.Length > 0 && size is [36] => Guid(shapes),
            _ => null,
        };
        type ??= shapes.Length > 0 && All(Integers) ? new("long")
            : shapes.Length > 0 && All([Real, .. Integers]) ? new("double")
            : shapes.Length > 0 && All(Blob, Blob16) ? new("byte[]")
            : shapes.Intersect([Blob, Blob16]).Any() ? null
            : new PropertyType("string") { MaxLength = Has("CHAR") && size is [var length] ? length : 0 };
        return type is null ? null : type with { IsGuess = shapes.Length == 0 };
    }

    /// <summary>EF Core declares dates, Guids and decimals as TEXT, and a view's expressions have no declared type.</summary>
    private static bool IsPlainText(string declared) => declared is "TEXT" or "";

    private static PropertyType Exact(int[] size) => new("decimal")
    {
        Precision = size is [>= 1 and <= 1000 and var digits, ..] && size.ElementAtOrDefault(1) is var scale && scale <= Math.Min(digits, 28) ? (digits, scale) : null,
    };

    [GeneratedRegex(@"(?<=[(,]\s*)[0-9]{1,9}(?=\s*[,)])")]
    private static partial Regex Digits();

    private PropertyType? FromText(string[] shapes) => shapes switch
    {
        [Date] => new("DateOnly"),
        [Time] => new("TimeOnly"),
        [SqliteShapes.Decimal] => new("decimal"),
        _ when shapes.All(shape => shape is Span or Time) => new("TimeSpan") { Format = StorageFormat.TimeSpanText },
        _ when shapes.All(Instants.Contains) => Instant(shapes),
        _ => shapes.Contains(Blob16) ? null : Guid(shapes),
    };

    /// <summary>Null for a mix of cases, in which no filter on a Guid could find every row.</summary>
    private PropertyType? Guid(string[] shapes) => shapes.Except([EitherGuid]).ToArray() switch
    {
        [] => new("Guid") { Format = inFile.Contains(LowerGuid) || inFile.Contains(Sequelize) ? StorageFormat.GuidLowerCase : StorageFormat.Default },
        [UpperGuid] => new("Guid"),
        [LowerGuid] => new("Guid") { Format = StorageFormat.GuidLowerCase },
        [Blob16] when shapes.Length == 1 => new("Guid") { Format = StorageFormat.GuidBlob },
        _ => null,
    };

    private PropertyType? Instant(string[] shapes) => (shapes.Length > 0 ? shapes : [Array.Find([Sequelize, Iso], inFile.Contains) ?? Plain]) switch
    {
        [Plain] => new("DateTime"),
        [Sequelize] => new("DateTime") { Format = StorageFormat.DateTimeSequelize },
        [Iso] => new("DateTime") { Format = StorageFormat.DateTimeIso },
        [ZeroOffset] => new("DateTimeOffset"),
        _ when shapes.All(shape => shape is ZeroOffset or OtherOffset) => new("DateTimeOffset") { Format = StorageFormat.DateTimeMixed },
        _ when shapes.All(shape => shape == Date || Instants.Contains(shape)) => new("DateTime") { Format = StorageFormat.DateTimeMixed },
        _ when shapes.All(Integers.Contains) => new("DateTime") { Format = shapes.Contains(Huge) ? StorageFormat.UnixMilliseconds : StorageFormat.UnixSeconds },
        _ => null,
    };
}
