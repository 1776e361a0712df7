using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;
using static System.FormattableString;

namespace OrmGen.Generator.Parsing;

/// <summary>Converts a <c>[Default]</c> to its property's type at compile time, so that a bad one cannot fail at start-up.</summary>
internal static class DefaultParser
{
    private const DateTimeStyles AsUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;

    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    private static readonly string[] InstantFormats =
        ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];

    private static readonly string[] TimeFormats = ["HH:mm", "HH:mm:ss.FFFFFFF"];

    public static DefaultSpec? Parse(Property property, ParsedValue value, Problems problems)
    {
        if (property.Attributes.Find(AttributeNames.Default) is not { AttributeConstructor: not null } attribute)
        {
            return null;
        }

        var sql = attribute.Argument("Sql").Text();
        var constant = attribute.Argument();
        if (string.IsNullOrWhiteSpace(sql) == constant is null)
        {
            problems.Add(Rules.InvalidDefault, attribute, property.Description, "Give either a value or Sql");
            return null;
        }

        if (constant is not { } given)
        {
            return new("DefaultSql", Identifiers.Literal(sql));
        }

        if (given.Kind == TypedConstantKind.Error || (given.IsNull && value.Spec.Type.IsNullable))
        {
            return null;
        }

        var spec = given.Type.Is("OrmGen.DatabaseDefault")
            ? Computed(constant.EnumMember(), value)
            : Constant(given, value) is { } expression ? new("DefaultValue", expression) : null;
        if (spec is null)
        {
            problems.Add(Rules.InvalidDefault, attribute, property.Description, $"Give a value that fits '{property.Type.ShortName()}', or use Sql");
        }

        return spec;
    }

    private static DefaultSpec? Computed(string? member, ParsedValue value) =>
        (member, BuiltInTypes.SystemName((value.Converter is null ? value : value.Inner!).Symbol))
            is ("Now", "DateTime" or "DateTimeOffset" or "DateOnly" or "TimeOnly") or ("NewGuid", "Guid")
            ? new("DatabaseDefault", $"{RuntimeNames.Api}.DatabaseDefault.{member}")
            : null;

    /// <summary>A C# expression of the value's type for a constant; null if it does not fit.</summary>
    public static string? Constant(TypedConstant constant, ParsedValue value)
    {
        if (constant.IsNull)
        {
            return value.Spec.Type.IsNullable ? "null" : null;
        }

        // With a converter, the constant is of the property's type if it can be, and otherwise of the stored type.
        if (value.Converter is { } converter)
        {
            var contract = $"{RuntimeNames.Api}.IValueConverter<{value.Spec.Type.Name}, {value.Inner!.Spec.Type.Name}>";
            return (constant.Kind == TypedConstantKind.Array ? null : Scalar(constant, value.Symbol))
                ?? (Constant(constant, value.Inner) is { } stored ? $"(({contract})new {converter.FullName()}()).FromStored({stored})" : null);
        }

        if (constant.Kind != TypedConstantKind.Array)
        {
            return value.IsSerialized ? null : Scalar(constant, value.Symbol);
        }

        var items = constant.Values.Select(item =>
            value.Inner is { } inner ? Constant(item, inner) : BuiltInTypes.IsBytes(value.Symbol) ? Integer(item, byte.MinValue, byte.MaxValue) : null).ToList();
        return items.Contains(null) || (value.Inner is null && !BuiltInTypes.IsBytes(value.Symbol)) ? null : $"[{string.Join(", ", items)}]";
    }

    private static string? Scalar(TypedConstant constant, ITypeSymbol type)
    {
        if (type.TypeKind == TypeKind.Enum || constant.Kind == TypedConstantKind.Enum)
        {
            return !type.IsSameAs(constant.Type) ? null
                : AttributeExtensions.EnumMember(constant) is { } member ? $"{type.FullName()}.{Identifiers.Escape(member)}"
                : type.Has(AttributeNames.Flags) ? Invariant($"({type.FullName()})({constant.Value})")
                : null;
        }

        return (BuiltInTypes.SystemName(type), constant.Value) switch
        {
            ("Boolean", bool flag) => flag ? "true" : "false",
            ("String", string text) => Identifiers.Literal(text),
            ("Char", char letter) => SymbolDisplay.FormatLiteral(letter, quote: true),
            ("Byte", _) => Integer(constant, byte.MinValue, byte.MaxValue),
            ("SByte", _) => Integer(constant, sbyte.MinValue, sbyte.MaxValue),
            ("Int16", _) => Integer(constant, short.MinValue, short.MaxValue),
            ("UInt16", _) => Integer(constant, ushort.MinValue, ushort.MaxValue),
            ("Int32", _) => Integer(constant, int.MinValue, int.MaxValue),
            ("UInt32", _) => Integer(constant, uint.MinValue, uint.MaxValue),
            ("Int64", _) => Integer(constant, long.MinValue, long.MaxValue),
            ("UInt64", _) => Integer(constant, ulong.MinValue, ulong.MaxValue),
            ("Single", var number) => Real(number, float.MaxValue, "F"),
            ("Double", var number) => Real(number, double.MaxValue, "D"),
            ("Decimal", var number) =>
                decimal.TryParse(number as string ?? NumberText(number), NumberStyles.Float, Culture, out var exact) ? Invariant($"{exact}M") : null,
            (_, string text) when BuiltInTypes.AddressSqlName(type) is { } kind => IsAddress(text, kind == "cidr") ? $"{type.FullName()}.Parse({Identifiers.Literal(text)})" : null,
            (var name, string text) => FromText(name, text),
            _ => null,
        };
    }

    private static string? FromText(string? type, string text) => type switch
    {
        "Guid" when Guid.TryParse(text, out var guid) => $"new global::System.Guid(\"{guid:D}\")",
        "DateTime" when DateTime.TryParseExact(text, InstantFormats, Culture, AsUtc, out var instant) =>
            Invariant($"new global::System.DateTime({instant.Ticks}, global::System.DateTimeKind.Utc)"),
        "DateTimeOffset" when DateTime.TryParseExact(text, InstantFormats, Culture, AsUtc, out var instant) =>
            Invariant($"new global::System.DateTimeOffset({instant.Ticks}, global::System.TimeSpan.Zero)"),
        "DateOnly" when DateTime.TryParseExact(text, "yyyy-MM-dd", Culture, DateTimeStyles.None, out var date) =>
            Invariant($"new global::System.DateOnly({date.Year}, {date.Month}, {date.Day})"),
        "TimeOnly" when DateTime.TryParseExact(text, TimeFormats, Culture, DateTimeStyles.NoCurrentDateDefault, out var time) =>
            Invariant($"new global::System.TimeOnly({time.TimeOfDay.Ticks})"),
        "TimeSpan" when TimeSpan.TryParseExact(text, "c", Culture, out var span) => Invariant($"new global::System.TimeSpan({span.Ticks})"),
        _ => null,
    };

    private static bool IsAddress(string text, bool isNetwork)
    {
        var parts = text.Split('/');
        if (parts.Length != (isNetwork ? 2 : 1) || text.Contains('%') || !System.Net.IPAddress.TryParse(parts[0], out var address))
        {
            return false;
        }

        // A network has no bits after its mask.
        var bytes = address.GetAddressBytes();
        var (bits, mask) = (bytes.Length * 8, 0);
        return (bytes.Length > 4 || address.ToString() == parts[0]) && (!isNetwork || (int.TryParse(parts[1], NumberStyles.None, Culture, out mask) && mask <= bits
            && Enumerable.Range(mask, bits - mask).All(bit => (bytes[bit / 8] & (128 >> (bit % 8))) == 0)));
    }

    private static string? Integer(TypedConstant constant, decimal least, decimal most) =>
        constant is { Kind: TypedConstantKind.Primitive, Value: not (float or double) }
        && decimal.TryParse(NumberText(constant.Value), NumberStyles.Integer, Culture, out var number) && number >= least && number <= most
            ? number.ToString(Culture)
            : null;

    private static string? Real(object? value, double most, string suffix) =>
        NumberText(value) is { } text && double.TryParse(text, NumberStyles.Float, Culture, out var number) && Math.Abs(number) <= most ? text + suffix : null;

    private static string? NumberText(object? value) => value switch
    {
        float or double => ((IFormattable)value).ToString("R", Culture),
        byte or sbyte or short or ushort or int or uint or long or ulong => Convert.ToString(value, Culture),
        _ => null,
    };
}
