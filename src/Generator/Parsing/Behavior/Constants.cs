using Microsoft.CodeAnalysis.CSharp;

namespace OrmGen.Generator.Parsing;

/// <summary>Spells constants as C# of exactly their own type, so that the same overload is chosen again.</summary>
internal static class Constants
{
    public static string Spell(TypedConstant constant) => constant.Kind switch
    {
        _ when constant.IsNull => constant.Type is null ? "null!" : $"({constant.Type.NonNullable().FullName()})null!",
        TypedConstantKind.Array => $"new {constant.Type!.NonNullable().FullName()} {{ {string.Join(", ", constant.Values.Select(Spell))} }}",
        TypedConstantKind.Type => $"typeof({((ITypeSymbol)constant.Value!).NonNullable().FullName()})",
        _ => Spell(constant.Value, constant.Type!),
    };

    public static string Spell(object? value, ITypeSymbol type) => value switch
    {
        null => "default",
        string or char or bool => SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false)!,
        int when type.SpecialType == SpecialType.System_Int32 => Number(value),
        double number when double.IsInfinity(number) || double.IsNaN(number) => $"double.{(double.IsNaN(number) ? "NaN" : number > 0 ? "Positive" : "Negative")}{(double.IsNaN(number) ? "" : "Infinity")}",
        double => Number(value) + "D",
        float => Number(value) + "F",
        decimal => Number(value) + "M",
        _ => $"({type.NonNullable().FullName()})({Number(value)})",
    };

    public static bool IsComplete(TypedConstant constant) => constant.Kind switch
    {
        TypedConstantKind.Error => false,
        TypedConstantKind.Array => constant.IsNull || constant.Values.All(IsComplete),
        _ => constant.Value is not ITypeSymbol type || !type.IsUnresolved(),
    };

    private static string Number(object value) => SymbolDisplay.FormatPrimitive(value, quoteStrings: false, useHexadecimalNumbers: false)!;
}
