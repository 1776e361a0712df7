using System.Globalization;
using OrmGen.Generator.Parsing;
using OrmGen.Internal;

namespace OrmGen.Generator.Migrations;

/// <summary>Tells how a property differs from its column's line in a snapshot.</summary>
internal static class ColumnDrift
{
    /// <param name="column">The property.</param>
    /// <param name="line">Its column in the snapshot.</param>
    /// <param name="isForeignKey">Whether it takes its value from another row, and so is not generated even as a key.</param>
    public static string? Describe(ParsedColumn column, SnapshotLine line, bool isForeignKey)
    {
        var (spec, value) = (column.Spec, column.Value);
        var isIdentity = spec.Generation == ValueGeneration.Key && !isForeignKey && value.SqlName != "uuid";
        return value.SqlName != line["type"] || spec.TypeName != line["type-name"]
                ? $"its type was {line["type-name"] ?? line["type"]} and is now {spec.TypeName ?? value.SqlName}"
            : value.Spec.Type.IsNullable != line.Has("null") ? (line.Has("null") ? "it is no longer nullable" : "it has become nullable")
            : isIdentity != line.Has("identity") ? (isIdentity ? "it has become a generated key" : "it is no longer a generated key")
            : FormatOf(column) != line["format"] ? "its stored format has changed"
            : !HasSameDefault(column, line) ? "its default has changed"
            : null;
    }

    public static string? DescribeEnum(ParsedColumn column, IEnumerable<SnapshotLine> members)
    {
        var changes = new EnumChanges([.. members.Select(line => (line["name"]!, line["number"]))], Members(column.Value), column.Spec.TypeName);
        return changes.Descriptions is [_, ..] descriptions ? $"in its enum, {string.Join(", ", descriptions)}" : null;
    }

    private static (string Name, string? Number)[] Members(ParsedValue value) => value switch
    {
        { Converter: not null } or { Kind: StoredKind.Json } => [],
        { Inner: { } item } => Members(item),
        { Symbol.TypeKind: not TypeKind.Enum } => [],
        { SqlName: "text" } => [.. value.Symbol.EnumMembers().Select(member => (MemberNames.Of(member), (string?)null))],
        _ => [.. value.Symbol.EnumMembers().Where(member => !value.Symbol.Has(AttributeNames.Flags) || EnumChanges.IsOneFlag(member.ConstantValue!))
            .Select(member => (member.Name, Convert.ToString(member.ConstantValue, CultureInfo.InvariantCulture)))],
    };

    private static ParsedValue Innermost(ParsedValue value) => value.Inner is { } inner ? Innermost(inner) : value;

    private static string? FormatOf(ParsedColumn column) => column.Property.Attributes.Find(AttributeNames.StoredAs).Argument().EnumMember() is { } declared and not "Default" ? declared
        : Innermost(column.Value) is { Kind: not StoredKind.Json, Symbol.Name: "DateTimeOffset" } ? "DateTimeWithOffset"
        : null;

    /// <summary>Only the runtime knows the stored form of most constants, so those count as the same as long as there is one.</summary>
    private static bool HasSameDefault(ParsedColumn column, SnapshotLine line)
    {
        var attribute = column.Property.Attributes.Find(AttributeNames.Default);
        var (constant, stored) = (attribute.Argument(), line["default"]);
        return column.Spec.Default?.Member switch
        {
            null => !line.Has("default") && !line.Has("default-sql") && !line.Has("default-function") && !line.Has("default-items"),
            "DefaultSql" => DeclaredSql.WithLineFeeds(attribute.Argument("Sql").Text()) == DeclaredSql.WithLineFeeds(line["default-sql"]),
            "DatabaseDefault" => constant.EnumMember() == line["default-function"],
            _ when stored is null => line.Has("default-items"),
            _ when column.Value.Converter is not null => true,
            _ => (constant.Scalar(), column.Value.SqlName.Split('(')[0]) switch
            {
                (bool flag, _) => stored == (flag ? "true" : "false"),
                ({ } text, "text" or "varchar") => stored == (MemberNames.Of(constant) ?? text.ToString()) || column.Value.TypeName is not null,
                ({ } number, "smallint" or "integer" or "bigint") => stored == Convert.ToString(number, CultureInfo.InvariantCulture),
                ({ } number, "numeric" or "real" or "double precision") => IsClose(Convert.ToDouble(number, CultureInfo.InvariantCulture), stored),
                _ => true,
            },
        };
    }

    /// <summary>A float has only this many digits that survive being written out.</summary>
    private static bool IsClose(double declared, string stored) =>
        double.TryParse(stored, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number - declared) <= Math.Abs(declared) * 1e-6;
}
