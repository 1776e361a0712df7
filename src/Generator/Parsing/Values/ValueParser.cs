using System.Collections.Immutable;
using System.Text.RegularExpressions;
using static OrmGen.Generator.Names.RuntimeNames;

namespace OrmGen.Generator.Parsing;

/// <summary>Works out how one property, or one bare type, is stored.</summary>
/// <param name="site">The property or type, where diagnostics go.</param>
/// <param name="attributes">The property's attributes.</param>
internal sealed class ValueParser(ValueSite site, ImmutableArray<AttributeData> attributes)
{
    private static readonly Regex WallClockName = new(
        @"^\s*timestamp\s*(\(\s*\d\s*\))?(\s*without\s+time\s+zone)?\s*(\[\])?\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>The attributes that are an error unless some part of the type uses them.</summary>
    private static readonly (string Name, string Requirement)[] Facets =
    [
        (AttributeNames.Precision, "it is for decimals"),
        (AttributeNames.ByName, "it is for enums without a converter"),
        (AttributeNames.StoredAs, "the format is for another type"),
        (AttributeNames.Converter, "a [Json] property takes [JsonConverter] instead"),
    ];

    private readonly HashSet<string> _used = [];

    /// <summary>Whether <c>[Column(TypeName = ...)]</c> asked for wall-clock time.</summary>
    public static bool IsWallClock(string? typeName) => typeName is not null && WallClockName.IsMatch(typeName);

    /// <summary>How a type is stored when no property has a say; null if it cannot be.</summary>
    public static ParsedValue? ParseBare(ITypeSymbol type, Catalog catalog) =>
        new ValueParser(new(type, "", catalog.Compilation.Assembly, catalog, new(type)), []).Parse(type);

    public static ParsedValue? Parse(Property property, ITypeSymbol type, Catalog catalog, Problems problems)
    {
        var isPlain = property.Attributes.IsEmpty;
        if (isPlain && catalog.PlainValues.TryGetValue(type, out var known))
        {
            return known;
        }

        var value = new ValueParser(new(property.Symbol, property.Description, property.Owner, catalog, problems), property.Attributes).Parse(type);

        // Whether a converter is accessible depends on the model that asks, and unused names are reported for each.
        if (isPlain && value is { Converter: null, Inner: null } && !MemberNames.AreGiven(value.Symbol))
        {
            catalog.PlainValues.TryAdd(type, value);
        }

        return value;
    }

    public static ParsedValue Converted(ITypeSymbol type, ParsedValue stored, INamedTypeSymbol converter, Catalog catalog)
    {
        var name = catalog.Reference(type);
        var factory = $"{SqlTypes}.Converted<{name.Name}, {stored.Spec.Type.Name}>({stored.Spec.Factory}, new {converter.FullName()}())";
        return new(type, new(name, factory), stored.SqlName, stored.Kind) { Inner = stored, Converter = converter, TypeName = stored.TypeName };
    }

    private ParsedValue? Parse(ITypeSymbol type)
    {
        if (type.IsUnresolved())
        {
            return null;
        }

        var reported = site.Problems.Found.Count;
        var value = !type.FitsGenerics() ? null
            : attributes.Find(AttributeNames.Json) is { } json ? WithNullability(type, JsonContextParser.Parse(type.NonNullable(), json, site))
            : Map(type, attributes.Find(AttributeNames.Converter));
        if (value is null)
        {
            if (site.Problems.Found.Count == reported)
            {
                site.Problems.Add(Rules.UnsupportedType, site.Symbol, site.Description, type.ShortName(), Advice(type.NonNullable()));
            }

            return null;
        }

        foreach (var (name, requirement) in Facets)
        {
            if (attributes.Find(name) is { } unused && !_used.Contains(name))
            {
                site.Problems.Add(Rules.MisplacedAttribute, unused, unused.ShortName(), site.Description, requirement);
            }
        }

        return value;
    }

    private static string Advice(ITypeSymbol type)
    {
        var item = type is INamedTypeSymbol { TypeArguments: [var argument] } ? argument : BuiltInTypes.ItemOf(type);
        return type.Has(AttributeNames.Model) ? "Mark it [BelongsTo], [HasOne] or [NotMapped]"
            : item?.Has(AttributeNames.Model) == true ? "Mark it [HasMany], [BelongsToMany] or [NotMapped]"
            : type.Is("OrmGen.Range") ? "Use a range of int, long, decimal, DateOnly, DateTime or DateTimeOffset"
            : "Mark it [Json], [Converter] or [NotMapped]";
    }

    private static ParsedValue? WithNullability(ITypeSymbol type, ParsedValue? value) =>
        value is not null && type.AllowsNull() ? value with { Spec = value.Spec.OrNull() } : value;

    private ParsedValue? Map(ITypeSymbol type, AttributeData? converter, bool isItem = false, bool isStored = false)
    {
        var core = type.NonNullable();
        var item = isItem || BuiltInTypes.IsBytes(core) ? null : BuiltInTypes.ItemOf(core);
        if (converter is not null && (item is null || ConverterParser.Converts(converter, core)))
        {
            _used.Add(AttributeNames.Converter);
            return WithNullability(type, Converted(core, converter, isOnProperty: true));
        }

        if (!isStored && core.Find(AttributeNames.Converter) is { } own)
        {
            return WithNullability(type, Converted(core, own, isOnProperty: false));
        }

        return WithNullability(type, item is null ? Single(core, mayLimitLength: !isItem) : Collection(core, item, converter, isStored));
    }

    private ParsedValue? Converted(ITypeSymbol type, AttributeData attribute, bool isOnProperty)
    {
        if (ConverterParser.Parse(attribute, type, site, isOnProperty) is not var (converter, storedType))
        {
            return null;
        }

        if (Map(storedType.NonNullable(), converter: null, isStored: true) is not { } stored)
        {
            ConverterParser.Report(attribute, converter, site, isOnProperty, $"No column can hold '{storedType.ShortName()}': convert to a built-in type");
            return null;
        }

        return Converted(type, stored, converter, site.Catalog);
    }

    private ParsedValue? Collection(ITypeSymbol type, ITypeSymbol itemType, AttributeData? converter, bool isStored)
    {
        if (Map(itemType, converter, isItem: true, isStored) is not { Kind: StoredKind.Scalar or StoredKind.Identity } item)
        {
            return null;
        }

        var (name, method) = type is IArrayTypeSymbol
            ? ($"{item.Spec.Type.Text}[]", "Array")
            : ($"global::System.Collections.Generic.List<{item.Spec.Type.Text}>", "List");
        var spec = new ValueSpec(new(name, IsValueType: false, IsNullable: false), $"{SqlTypes}.{method}({item.Spec.Factory})");
        return new(type, spec, item.SqlName + "[]", StoredKind.Array) { Inner = item, TypeName = item.TypeName is null ? null : item.TypeName + "[]" };
    }

    private ParsedValue? Single(ITypeSymbol type, bool mayLimitLength) => type switch
    {
        { SpecialType: SpecialType.System_String } => Text(type, mayLimitLength),
        { SpecialType: SpecialType.System_Decimal } when Use(AttributeNames.Precision) is { } precision => Numeric(type, precision),
        INamedTypeSymbol { EnumUnderlyingType: not null } named => Enum(named),
        _ when BuiltInTypes.ScalarSqlName(type) is { } sqlName => Scalar(type, sqlName),
        _ when BuiltInTypes.IsBytes(type) => Value(type, IsUntyped() ? "UntypedBytes()" : "Bytes()", "bytea"),
        _ when BuiltInTypes.IsJsonNode(type) => Value(type, $"JsonNode<{type.FullName()}>()", "jsonb", StoredKind.Json),
        _ when BuiltInTypes.AddressSqlName(type) is { } name => Value(type, name == "inet" ? "Address()" : "Network()", "text") with { TypeName = name },
        _ when BuiltInTypes.ValueOfPairs(type) is { } value && IsHstore() =>
            Value(type, value.AllowsNull() ? "Pairs()" : "RequiredPairs()", "jsonb", StoredKind.Json) with { IsPairs = true },
        _ when BuiltInTypes.IsJsonElement(type) => Value(type, "JsonElement()", "jsonb", StoredKind.Json),
        INamedTypeSymbol { TypeArguments: [var bound] } when type.Is("OrmGen.Range") && BuiltInTypes.RangeSqlName(bound) is { } sqlName =>
            Value(type, $"Range<{bound.FullName()}>()", sqlName, StoredKind.Range),
        _ => null,
    };

    private ParsedValue Text(ITypeSymbol type, bool mayLimitLength)
    {
        // On an array these attributes count items, which is a matter for validation.
        var length = attributes.Where(attribute => mayLimitLength && (attribute.Is(AttributeNames.MaxLength) || attribute.Is(AttributeNames.StringLength)))
            .Select(attribute => attribute.Argument().Scalar() as int?)
            .Where(limit => limit is > 0 and < int.MaxValue)
            .Min();
        return length is null
            ? Value(type, mayLimitLength && IsUntyped() ? "UntypedText()" : "Text()", "text")
            : Value(type, FormattableString.Invariant($"Text({length})"), FormattableString.Invariant($"varchar({length})"));
    }

    private ParsedValue Numeric(ITypeSymbol type, AttributeData attribute)
    {
        if (attribute.Argument(0).Scalar() is int precision && attribute.Argument(1).Scalar() is int scale)
        {
            if (precision is >= 1 and <= 1000 && scale >= 0 && scale <= Math.Min(precision, 28))
            {
                return Value(type, FormattableString.Invariant($"Numeric({precision}, {scale})"), FormattableString.Invariant($"numeric({precision},{scale})"));
            }

            site.Problems.Add(Rules.InvalidAttributeValue, attribute, "Precision", site.Description, "Give a precision from 1 to 1000, and a scale from 0 to the precision or 28, whichever is less");
        }

        return Scalar(type, "numeric");
    }

    private ParsedValue Enum(INamedTypeSymbol type)
    {
        var onProperty = Use(AttributeNames.ByName);
        if (onProperty is not null || type.Has(AttributeNames.ByName))
        {
            if (!type.Has(AttributeNames.Flags))
            {
                return new(type, new(site.Catalog.Reference(type), EnumFactories.ByName(type, MemberNames.Of)), "text", StoredKind.Scalar);
            }

            site.Report(Rules.MisplacedAttribute, onProperty, "ByName", site.Description, "a combination of [Flags] has no name");
        }
        else if (MemberNames.AreGiven(type))
        {
            site.Problems.Add(Rules.StoredNameNotUsed, site.Symbol, site.Description, type.Name);
        }

        return new(type, new(site.Catalog.Reference(type), EnumFactories.ByNumber(type)), BuiltInTypes.ScalarSqlName(type.EnumUnderlyingType!)!, StoredKind.Scalar);
    }

    private ParsedValue Scalar(ITypeSymbol type, string sqlName)
    {
        var column = attributes.Find(AttributeNames.Column);
        if (type.Name is "DateTime" or "DateTimeOffset" && IsWallClock(column.Argument("TypeName").Text()))
        {
            if (type.Name == "DateTime")
            {
                return Value(type, $"WallClock({Format(type)})", "timestamp");
            }

            site.Report(Rules.MisplacedAttribute, column, "Column", site.Description, "wall-clock time has no offset, so it needs a DateTime");
        }

        var kind = type.Name is "Int16" or "Int32" or "Int64" or "Guid" ? StoredKind.Identity : StoredKind.Scalar;
        return Value(type, $"Scalar<{site.Catalog.Reference(type).Name}>({Format(type)})", sqlName, kind);
    }

    private bool IsUntyped() => attributes.Find(AttributeNames.StoredAs).Argument().EnumMember() == "Untyped" && Use(AttributeNames.StoredAs) is not null;

    private string Format(ITypeSymbol type)
    {
        var format = attributes.Find(AttributeNames.StoredAs).Argument().EnumMember();
        var fits = format switch
        {
            null => false,
            "Default" => true,
            "GuidLowerCase" or "GuidDigits" or "GuidBlob" or "GuidBlobBigEndian" => type.Name == "Guid",
            "TimeSpanText" or "TimeSpanMicroseconds" => type.Name == "TimeSpan",
            "BooleanLetters" => type.Name == "Boolean",
            "Untyped" => false,
            _ => type.Name is "DateTime" or "DateTimeOffset",
        };
        return fits && Use(AttributeNames.StoredAs) is not null ? $"{Api}.StorageFormat.{format}" : "";
    }

    private bool IsHstore() =>
        string.Equals(attributes.Find(AttributeNames.Column).Argument("TypeName").Text()?.Split('.').Last().Trim(' ', '"'), "hstore", StringComparison.OrdinalIgnoreCase);

    private AttributeData? Use(string name)
    {
        _used.Add(name);
        return attributes.Find(name);
    }

    private ParsedValue Value(ITypeSymbol type, string call, string sqlName, StoredKind kind = StoredKind.Scalar) =>
        new(type, new(site.Catalog.Reference(type), $"{SqlTypes}.{call}"), sqlName, kind);
}
