using static OrmGen.Tool.Scaffolding.SqliteShapes;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Chooses a column's type and format from its declared type and the shapes of its values.</summary>
internal sealed class SqliteTypes
{
    public const int DigitsOfDouble = 15;

    private static readonly string[] Integers = [Flag, Int, Long, Huge];
    private static readonly string[] Blobs = [Blob, Blob16, BigEndianGuid, DotNetGuid];
    private static readonly string[] Instants = [Plain, SixDigits, SixZeros, Sequelize, Iso, IsoSeconds, ZeroOffset, OtherOffset, OtherInstant];

    private readonly HashSet<string> _inFile;
    private readonly bool _isDjango;

    /// <summary>The format that most columns of a type have, which an empty one is taken to share.</summary>
    private readonly Dictionary<string, StorageFormat> _habits = [];

    public SqliteTypes(List<(ColumnDescription Column, string[] Shapes)> columns, bool isDjango)
    {
        (_inFile, _isDjango) = ([.. columns.SelectMany(column => column.Shapes)], isDjango);
        var known = columns.Where(column => column.Shapes.Length > 0).Select(column => Of(column.Column, column.Shapes)).ToList();
        foreach (var types in known.Where(type => type.Format != StorageFormat.DateTimeMixed).GroupBy(type => type.Name))
        {
            _habits[types.Key] = types.CountBy(type => type.Format).MaxBy(format => format.Value).Key;
        }
    }

    public static bool IsJudgedByValues(ColumnDescription column, PropertyType type) => IsPlainText(column.Type.ToUpperInvariant()) && type.Name == "decimal";

    /// <summary>Whether SQLite turns the column's decimals into doubles, which may have too few digits for them.</summary>
    public static bool MayRound(ColumnDescription column, PropertyType type) =>
        type is { Name: "decimal", Precision: null or ( > DigitsOfDouble, _) } && !IsPlainText(column.Type.ToUpperInvariant());

    /// <summary>A view's sum is whole in some rows and not in others, and no cell of it is saved back.</summary>
    public static string[] InView(string[] shapes) => shapes.Contains(Real) ? [.. shapes.Except(Integers)] : shapes;

    public PropertyType Of(ColumnDescription column, string[] shapes)
    {
        var size = shapes.Contains(Oversized) ? [] : SizeOf(column);
        shapes = [.. shapes.Except([Oversized])];
        var type = Declared(column, size, shapes) ?? Fallback(column.Type.ToUpperInvariant(), size, shapes);
        return type with { IsGuess = shapes.Length == 0 };
    }

    /// <summary>EF Core declares dates, Guids and decimals as TEXT, and a view's expressions have no declared type.</summary>
    private static bool IsPlainText(string declared) => declared is "TEXT" or "";

    private static PropertyType Exact(int[] size) => new("decimal")
    {
        Precision = size is [>= 1 and <= 1000 and var digits, ..] && size.ElementAtOrDefault(1) is var scale && scale <= Math.Min(digits, 28) ? (digits, scale) : null,
    };

    /// <summary>A type that reads every value, and saves each as it was.</summary>
    private static PropertyType Fallback(string declared, int[] size, string[] shapes)
    {
        var kinds = shapes.Select(shape => Integers.Contains(shape) ? Int : Blobs.Contains(shape) ? Blob : shape == Real ? Real : Text).Distinct().ToArray();
        var takesNumbers = Array.Exists(["INT", "REAL", "FLOA", "DOUB", "BLOB"], part => declared.Contains(part, StringComparison.Ordinal));
        return kinds switch
        {
            [Int] => new("long"),
            [Real] => new("double"),
            [Int, Real] or [Real, Int] when declared is not ("" or "ANY" or "BLOB") => new("double"),
            [Blob] => new("byte[]"),
            [] or [Text] when !takesNumbers => new("string") { MaxLength = declared.Contains("CHAR", StringComparison.Ordinal) && size is [var length] ? length : 0 },
            _ => new(kinds.Contains(Blob) ? "byte[]" : "string") { Format = StorageFormat.Untyped },
        };
    }

    /// <summary>The type that the declaration asks for; null if the values do not bear it out.</summary>
    private PropertyType? Declared(ColumnDescription column, int[] size, string[] shapes)
    {
        var declared = column.Type.ToUpperInvariant();
        bool Has(params string[] parts) => parts.Any(part => declared.Contains(part, StringComparison.Ordinal));
        bool All(params string[] allowed) => shapes.All(allowed.Contains);

        var isDuration = Has("INTERVAL", "DURATION") || (_isDjango && declared == "BIGINT" && column.Name.Contains("duration", StringComparison.OrdinalIgnoreCase));
        var isNamedAsId = column.Name.EndsWith("id", StringComparison.OrdinalIgnoreCase);
        return true switch
        {
            _ when (Has("BOOL", "TINYINT(1)") || declared == "BIT") && (All(Flag) || All(Letter)) =>
                shapes is [] ? AsUsual("bool") : new("bool") { Format = shapes is [Letter] ? StorageFormat.BooleanLetters : StorageFormat.Default },
            _ when Has("UUID", "GUID", "UNIQUEIDENTIFIER") => Guid([.. shapes.Select(shape => shape == Hash ? DigitsGuid : shape).Distinct()]),
            _ when Has("DATETIME", "TIMESTAMP") => Instant(shapes),
            _ when declared == "DATE" => All(Date) ? new("DateOnly") : Instant(shapes),
            _ when declared == "TIME" => All(Time, OtherTime) ? new("TimeOnly") : null,
            _ when isDuration && All(Integers) => new("TimeSpan") { Format = StorageFormat.TimeSpanMicroseconds },
            _ when Has("JSON") && All([Json, SqliteShapes.Decimal, Number, Real, .. Integers]) => new("JsonNode"),
            _ when Has("DEC", "NUMERIC", "MONEY") && All([Real, SqliteShapes.Decimal, Number, .. Integers]) => Exact(size),
            _ when Has("INT") => All(Integers) ? new(Has("BIG", "INT8") || !All(Flag, Int) ? "long" : "int") : null,
            _ when Has("REAL", "FLOA", "DOUB") => All([Real, .. Integers]) ? new("double") : null,
            _ when Has("BLOB", "BINARY(16)") && shapes.Length > 0 && All(Blob16, BigEndianGuid, DotNetGuid) && isNamedAsId => Guid(shapes),
            _ when Has("BLOB") && All(Blobs) => new("byte[]"),
            _ when _isDjango && declared == "TEXT" => null,
            _ when shapes.Length > 0 && IsPlainText(declared) => FromText(shapes),
            _ when shapes.Length > 0 && size is [36] => Guid(shapes),
            _ when size is [32] && (shapes is [DigitsGuid] || (_isDjango && declared == "CHAR(32)" && All(DigitsGuid, Hash))) => Guid([DigitsGuid]),
            _ => null,
        };
    }

    private PropertyType AsUsual(string name, StorageFormat otherwise = StorageFormat.Default) => new(name) { Format = _habits.GetValueOrDefault(name, otherwise) };

    private PropertyType? FromText(string[] shapes) => shapes switch
    {
        [Date] => new("DateOnly"),
        [Time] => new("TimeOnly"),
        [SqliteShapes.Decimal] => new("decimal"),
        _ when shapes.All(shape => shape is Span or Time) => new("TimeSpan") { Format = StorageFormat.TimeSpanText },
        _ when shapes.All(Instants.Contains) => Instant(shapes),
        _ => shapes.Intersect(Blobs).Any() ? null : Guid(shapes),
    };

    /// <summary>Null for a mix of cases, in which no filter on a Guid could find every row.</summary>
    private PropertyType? Guid(string[] shapes) => shapes.Except([EitherGuid]).ToArray() switch
    {
        [] when shapes is [] => AsUsual("Guid", _inFile.Contains(Sequelize) ? StorageFormat.GuidLowerCase : StorageFormat.Default),
        [] => new("Guid") { Format = _inFile.Contains(LowerGuid) || _inFile.Contains(Sequelize) ? StorageFormat.GuidLowerCase : StorageFormat.Default },
        [UpperGuid] => new("Guid"),
        [LowerGuid] => new("Guid") { Format = StorageFormat.GuidLowerCase },
        _ when shapes is [DigitsGuid] => new("Guid") { Format = StorageFormat.GuidDigits },

        // Only where a Guid has its version tells the order of its bytes.
        _ when shapes.All(shape => shape is Blob16 or BigEndianGuid or DotNetGuid) =>
            new("Guid") { Format = shapes.Contains(BigEndianGuid) && !shapes.Contains(DotNetGuid) ? StorageFormat.GuidBlobBigEndian : StorageFormat.GuidBlob },
        _ => null,
    };

    private PropertyType? Instant(string[] shapes)
    {
        bool All(params string[] allowed) => shapes.All(allowed.Contains);

        // Six digits show only in a value that ends in a zero, so the whole file has a say.
        var unzoned = _inFile.Contains(SixZeros) ? StorageFormat.DateTimeSixDigits
            : _inFile.Contains(SixDigits) || _isDjango ? StorageFormat.DateTimeSixDigitsOrNone
            : StorageFormat.Default;
        return shapes switch
        {
            [] => AsUsual("DateTime", unzoned),
            [Sequelize] => new("DateTime") { Format = StorageFormat.DateTimeSequelize },
            [Iso] => new("DateTime") { Format = StorageFormat.DateTimeIso },
            [IsoSeconds] => new("DateTime") { Format = StorageFormat.DateTimeIsoSeconds },
            [ZeroOffset] => new("DateTimeOffset"),
            _ when All(Plain, SixDigits, SixZeros) => new("DateTime") { Format = unzoned },
            _ when All(ZeroOffset, OtherOffset) => new("DateTimeOffset") { Format = StorageFormat.DateTimeMixed },
            _ when All([Date, .. Instants]) => new("DateTime") { Format = StorageFormat.DateTimeMixed },
            _ when All(Integers) => new("DateTime") { Format = shapes.Contains(Huge) ? StorageFormat.UnixMilliseconds : StorageFormat.UnixSeconds },
            _ => null,
        };
    }
}
