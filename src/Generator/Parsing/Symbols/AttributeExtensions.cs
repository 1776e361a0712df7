using System.Collections.Immutable;

namespace OrmGen.Generator.Parsing;

/// <summary>Reads attributes. In half-typed code any argument can be missing or of another type, and then reads as null.</summary>
internal static class AttributeExtensions
{
    public static bool Is(this AttributeData attribute, string name) => attribute.AttributeClass.Is(name);

    public static bool Has(this ISymbol symbol, string name) => symbol.Find(name) is not null;

    public static AttributeData? Find(this ISymbol symbol, string name) => symbol.GetAttributes().Find(name);

    public static AttributeData? Find(this ImmutableArray<AttributeData> attributes, string name)
    {
        foreach (var attribute in attributes)
        {
            if (attribute.Is(name))
            {
                return attribute;
            }
        }

        return null;
    }

    /// <summary>The name as it is written between brackets.</summary>
    public static string ShortName(this AttributeData attribute)
    {
        var name = attribute.AttributeClass?.Name ?? "";
        return name.EndsWith("Attribute", StringComparison.Ordinal) ? name.Substring(0, name.Length - "Attribute".Length) : name;
    }

    public static TypedConstant? Argument(this AttributeData? attribute, int index = 0) =>
        attribute is not null && index < attribute.ConstructorArguments.Length ? attribute.ConstructorArguments[index] : null;

    public static TypedConstant? Argument(this AttributeData? attribute, string name)
    {
        foreach (var argument in attribute?.NamedArguments ?? [])
        {
            if (argument.Key == name)
            {
                return argument.Value;
            }
        }

        return null;
    }

    public static object? Scalar(this TypedConstant? constant) => constant is { Kind: not TypedConstantKind.Array } scalar ? scalar.Value : null;

    public static string? Text(this TypedConstant? constant) => constant.Scalar() as string;

    public static ImmutableArray<TypedConstant> Items(this TypedConstant? constant) =>
        constant is { Kind: TypedConstantKind.Array, IsNull: false } array ? array.Values : [];

    public static string[] Texts(this TypedConstant? constant) => [.. constant.Items().Select(item => Text(item) ?? "")];

    /// <summary>The name of the enum member that the constant is.</summary>
    public static string? EnumMember(this TypedConstant? constant) => constant is { Kind: TypedConstantKind.Enum, Type: { } type } member
        ? type.EnumMembers().FirstOrDefault(field => Equals(field.ConstantValue, member.Value))?.Name
        : null;
}
