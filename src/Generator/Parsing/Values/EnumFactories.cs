using System.Globalization;

namespace OrmGen.Generator.Parsing;

/// <summary>Builds the expressions for the two ways to store an enum.</summary>
internal static class EnumFactories
{
    public static string ByNumber(INamedTypeSymbol type) => $"{RuntimeNames.SqlTypes}.Enum<{type.FullName()}, {type.EnumUnderlyingType!.FullName()}>()";

    public static string ByName(INamedTypeSymbol type, Func<IFieldSymbol, string> nameOf)
    {
        var name = type.FullName();
        var members = type.EnumMembers().ToList();
        var values = members.Select(member => Rank(member.ConstantValue!).ToString(CultureInfo.InvariantCulture));
        return $"{RuntimeNames.SqlTypes}.EnumByName<{name}>({Identifiers.Literals(members.Select(nameOf))}, "
            + $"[{string.Join(", ", members.Select(member => $"{name}.{Identifiers.Escape(member.Name)}"))}], [{string.Join(", ", values)}])";
    }

    /// <summary>A long that sorts as the value does. A ulong is shifted into range.</summary>
    private static long Rank(object value) =>
        value is ulong large ? unchecked((long)large + long.MinValue) : Convert.ToInt64(value, CultureInfo.InvariantCulture);
}
