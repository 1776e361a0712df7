using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;
using static OrmGen.Tool.CSharp;

namespace OrmGen.Tool.Scaffolding;

/// <summary>A column's default: the argument of <c>[Default]</c>, and what gives a new object the same value.</summary>
/// <param name="Argument">Null if the column has no default.</param>
/// <param name="Initializer">Null if the property needs none, or if C# cannot work the value out.</param>
/// <param name="IsRequired">Whether the application must give the value, since the property's own would be written in place of the default.</param>
internal sealed record DefaultDraft(string? Argument, string? Initializer = null, bool IsRequired = false);

/// <summary>Turns the defaults of a model's columns into C#.</summary>
/// <param name="model">The model.</param>
/// <param name="space">Its namespace.</param>
/// <param name="zone">The time zone of the database's sessions.</param>
internal sealed partial class Defaults(ModelDraft model, string space, string zone)
{
    public static bool IsUtc(string zone) => zone.ToUpperInvariant() is "UTC" or "ETC/UTC" or "GMT" or "ETC/GMT";

    /// <summary>Whether the default is the time or date where the session is.</summary>
    public static bool IsLocalNow(ColumnDescription column) => column.Default is { } sql && LocalNow().IsMatch(sql);

    public DefaultDraft Of(PropertyDraft property)
    {
        if (property.Column.Default is not { } sql)
        {
            return new(null);
        }

        var asSql = $"Sql = {Text(sql)}";
        var isKey = model.Key is [var key] && key == property;
        return Constant(property) ?? property.Type.Text switch
        {
            "Guid" when sql is "gen_random_uuid()" or "uuid_generate_v4()" => new("DatabaseDefault.NewGuid", isKey ? null : $"{System("Guid")}.NewGuid()"),
            "Guid" when isKey => new(asSql),
            "DateTime" or "DateTimeOffset" or "DateOnly" when LocalNow().IsMatch(sql) || UtcNow().IsMatch(sql) => Now(property, asSql),
            "JsonNode" when property.Column.Constant is { } json && json != "null" => new(asSql, $"{Qualified("System.Text.Json.Nodes", "JsonNode")}.Parse({Text(json)})!"),
            _ when property.Type.IsArray && (property.Column.Constant == "{}" || sql.StartsWith("ARRAY[]", StringComparison.Ordinal)) => new(asSql, "[]"),
            _ => new(asSql, IsRequired: true),
        };
    }

    [GeneratedRegex(@"^\(?(now\(\)|current_timestamp|localtimestamp|current_date|(transaction|statement|clock)_timestamp\(\))(\(\d\))?\)?(::date)?$", RegexOptions.IgnoreCase)]
    private static partial Regex LocalNow();

    [GeneratedRegex(@"^\(?(date(time)?\('now'\)|timezone\('utc'::text, now\(\)\)|(now\(\)|current_timestamp) at time zone 'utc'::text)\)?$", RegexOptions.IgnoreCase)]
    private static partial Regex UtcNow();

    private DefaultDraft? Constant(PropertyDraft property)
    {
        var (text, type) = (property.Column.Constant, property.Type);
        var constant = text is null ? null : type.Text switch
        {
            "bool" when text is "0" or "1" or "true" or "false" or "t" or "f" => text is "1" or "true" or "t" ? "true" : "false",
            "string" when type.MaxLength == 0 || text.Length <= type.MaxLength => Text(text),
            "short" or "int" or "long" when long.TryParse(text, CultureInfo.InvariantCulture, out var whole) && (type.Name == "long" || whole == (int)whole) => Invariant($"{whole}"),
            "decimal" or "float" or "double" when decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => Invariant($"{number}"),
            _ when !type.IsArray && type.Members?.GetValueOrDefault(text) is { } member => $"{EnumName(type)}.{member}",
            _ => null,
        };
        return (type.Text, constant) switch
        {
            (_, null) => null,
            ("decimal", _) => new(Text(constant), $"{constant}m"),
            ("float" or "double", _) => new($"{constant}{type.Name[0]}", $"{constant}{type.Name[0]}"),
            _ => new(constant, constant is "0" or "false" && !property.Column.IsNullable ? null : constant),
        };
    }

    private DefaultDraft Now(PropertyDraft property, string asSql)
    {
        var (type, sql) = (property.Type, property.Column.Default!);
        var isMidnight = type.Name != "DateOnly" && sql.Contains("date", StringComparison.OrdinalIgnoreCase) && !sql.Contains("datetime", StringComparison.OrdinalIgnoreCase);
        var isLocal = IsLocalNow(property.Column) && !IsUtc(zone) && (type.IsWallClock || type.Name == "DateOnly");
        if (isMidnight || (isLocal && !TimeZoneInfo.TryFindSystemTimeZoneById(zone, out _)))
        {
            return new(asSql, IsRequired: true);
        }

        var now = $"{System(type.Name == "DateTimeOffset" ? "DateTimeOffset" : "DateTime")}.UtcNow";
        now = isLocal ? $"{System("TimeZoneInfo")}.ConvertTimeBySystemTimeZoneId({now}, {Text(zone)})" : now;
        return new(isLocal ? asSql : "DatabaseDefault.Now", type.Name == "DateOnly" ? $"{System("DateOnly")}.FromDateTime({now})" : now);
    }

    private string System(string type) => Qualified("System", type);

    /// <summary>A property of the same name hides a type.</summary>
    private string Qualified(string home, string type) => model.Members.IsFree(type) ? type : $"global::{home}.{type}";

    /// <summary>It does not hide an enum that is exactly its own type.</summary>
    private string EnumName(PropertyType type) => model.Properties.Exists(other => other.Name == type.Name && other.Type.Text == type.Name && !other.Column.IsNullable)
        ? type.Name
        : Qualified(space, type.Name);
}
