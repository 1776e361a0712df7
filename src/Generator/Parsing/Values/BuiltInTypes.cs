namespace OrmGen.Generator.Parsing;

/// <summary>The framework's types that a column can hold.</summary>
internal static class BuiltInTypes
{
    /// <summary>The PostgreSQL type of a value type that <c>SqlTypes.Scalar</c> takes; null for any other.</summary>
    public static string? ScalarSqlName(ITypeSymbol type) => type.SpecialType switch
    {
        SpecialType.System_Boolean => "boolean",
        SpecialType.System_Byte or SpecialType.System_SByte or SpecialType.System_Int16 => "smallint",
        SpecialType.System_UInt16 or SpecialType.System_Int32 => "integer",
        SpecialType.System_UInt32 or SpecialType.System_Int64 => "bigint",
        SpecialType.System_UInt64 => "numeric(20,0)",
        SpecialType.System_Single => "real",
        SpecialType.System_Double => "double precision",
        SpecialType.System_Decimal => "numeric",
        SpecialType.System_Char => "varchar(1)",
        _ => SystemName(type) switch
        {
            "Guid" => "uuid",
            "DateTime" or "DateTimeOffset" => "timestamptz",
            "DateOnly" => "date",
            "TimeOnly" => "time",
            "TimeSpan" => "interval",
            _ => null,
        },
    };

    public static string? RangeSqlName(ITypeSymbol bound) => SystemName(bound) switch
    {
        "Int32" => "int4range",
        "Int64" => "int8range",
        "Decimal" => "numrange",
        "DateOnly" => "daterange",
        "DateTime" or "DateTimeOffset" => "tstzrange",
        _ => null,
    };

    /// <summary>The name of a type directly in the System namespace.</summary>
    public static string? SystemName(ITypeSymbol type) =>
        type.ContainingSymbol is INamespaceSymbol { Name: "System", ContainingNamespace.IsGlobalNamespace: true } ? type.Name : null;

    public static bool IsBytes(ITypeSymbol type) => type is IArrayTypeSymbol { IsSZArray: true, ElementType.SpecialType: SpecialType.System_Byte };

    /// <summary>The PostgreSQL type of an IP address or network; null for any other.</summary>
    public static string? AddressSqlName(ITypeSymbol type) => type.Is("System.Net.IPAddress") ? "inet" : type.Is("System.Net.IPNetwork") ? "cidr" : null;

    /// <summary>The type of the values of a <c>Dictionary&lt;string, string&gt;</c>; null for any other.</summary>
    public static ITypeSymbol? ValueOfPairs(ITypeSymbol type) => type.Is("System.Collections.Generic.Dictionary")
        && type is INamedTypeSymbol { TypeArguments: [{ SpecialType: SpecialType.System_String }, { SpecialType: SpecialType.System_String } value] } ? value : null;

    public static bool IsJsonNode(ITypeSymbol type) =>
        type.Is("System.Text.Json.Nodes.JsonNode") || type.Is("System.Text.Json.Nodes.JsonObject") || type.Is("System.Text.Json.Nodes.JsonArray");

    public static bool IsJsonElement(ITypeSymbol type) => type.Is("System.Text.Json.JsonElement");

    /// <summary>The item type of a <c>T[]</c> or <c>List&lt;T&gt;</c>.</summary>
    public static ITypeSymbol? ItemOf(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol { IsSZArray: true } array => array.ElementType,
        INamedTypeSymbol { TypeArguments: [var item] } when type.Is("System.Collections.Generic.List") => item,
        _ => null,
    };
}
