using System.Globalization;
using System.Text.RegularExpressions;

namespace OrmGen.Tool.Scaffolding;

/// <summary>The C# type for each PostgreSQL type. One that has none is a string, which holds its text form.</summary>
internal static partial class PostgresTypes
{
    public static PropertyType Of(ColumnDescription column, Oddity oddity)
    {
        var isArray = column.BaseType.EndsWith("[]", StringComparison.Ordinal);
        var item = isArray ? column.BaseType[..^2] : column.BaseType;
        var type = item.EndsWith("[]", StringComparison.Ordinal) ? null : column.Labels is { } labels ? Enum(item, labels, column) : Single(item);
        if (type is null || oddity == Oddity.Unreadable || (isArray && !type.CanBeKey))
        {
            return new("string") { TypeName = column.Type };
        }

        // Only the word "timestamp" tells a model that the time has no zone, so a domain over it goes unnamed.
        var isWallClock = type.TypeName?.StartsWith("timestamp", StringComparison.Ordinal) == true && !item.EndsWith("with time zone", StringComparison.Ordinal);
        var name = isWallClock ? (item.Contains('(') ? column.BaseType : isArray ? "timestamp[]" : "timestamp")
            : type.TypeName is not null || column.Type != column.BaseType || (isArray && type.MaxLength > 0) ? column.Type
            : null;
        return type with { IsArray = isArray, HasNullItems = oddity == Oddity.NullItems, TypeName = name, MaxLength = isArray ? 0 : type.MaxLength };
    }

    /// <summary>A domain over an enum cannot be compared as it is, and so stays text.</summary>
    private static PropertyType Enum(string name, string[] labels, ColumnDescription column) =>
        labels.Length > 0 && column.Type == column.BaseType && !labels.Contains("")
            ? new(name) { Members = EnumWriter.Members(labels), TypeName = name }
            : new("string") { TypeName = name };

    private static PropertyType? Single(string type)
    {
        var size = Size().Match(type);
        int[] numbers = [.. size.Groups["n"].Captures.Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture))];
        PropertyType Named(string name) => new(name) { TypeName = type };
        PropertyType Sized(string name) => size.Success ? Named(name) : new(name);
        return Size().Replace(type, "") switch
        {
            "boolean" => new("bool"),
            "smallint" => new("short"),
            "integer" => new("int"),
            "bigint" => new("long"),
            "real" => new("float"),
            "double precision" => new("double"),
            "numeric" => numbers is [var digits, >= 0 and <= 28 and var scale] && scale <= digits ? new("decimal") { Precision = (digits, scale) } : Sized("decimal"),
            "text" => new("string"),
            "character varying" => numbers is [var length] ? new("string") { MaxLength = length } : Named("string"),
            "character" or "bpchar" => Named("string") with { MaxLength = numbers.FirstOrDefault() },
            "uuid" => new("Guid"),
            "bytea" => new("byte[]"),
            "timestamp with time zone" => Sized("DateTime"),
            "timestamp without time zone" => Named("DateTime"),
            "date" => new("DateOnly"),
            "time without time zone" => Sized("TimeOnly"),
            "interval" => Sized("TimeSpan"),
            "jsonb" => new("JsonNode"),
            "json" => Named("JsonNode"),
            "int4range" => new("Range<int>"),
            "int8range" => new("Range<long>"),
            "numrange" => new("Range<decimal>"),
            "daterange" => new("Range<DateOnly>"),
            "tstzrange" => new("Range<DateTime>"),
            "inet" => new("IPAddress"),
            "cidr" => new("IPNetwork"),
            var other when other.StartsWith("interval ", StringComparison.Ordinal) => Named("TimeSpan"),
            var other => other.Split('.')[^1] switch
            {
                "citext" => Named("string"),
                "hstore" => Named(PropertyType.Hstore),
                _ => null,
            },
        };
    }

    [GeneratedRegex(@"\((?<n>[0-9]+)(,(?<n>-?[0-9]+))?\)")]
    private static partial Regex Size();
}
