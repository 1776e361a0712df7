using System.Collections.Immutable;

namespace OrmGen.Generator.Parsing;

/// <summary>Follows the types under one model's <c>[Json]</c> properties as System.Text.Json would, to give them typed paths.</summary>
internal sealed class JsonShapeParser(Catalog catalog)
{
    /// <summary>Ends types that expand for ever, such as a <c>Node&lt;T&gt;</c> that holds a <c>Node&lt;List&lt;T&gt;&gt;</c>.</summary>
    private const int MaxNesting = 6;

    private readonly Dictionary<ITypeSymbol, string> _names = new(SymbolEqualityComparer.Default);
    private readonly List<JsonClassSpec> _classes = [];

    public EquatableArray<JsonClassSpec> Classes => [.. _classes.OrderBy(spec => spec.Name, StringComparer.Ordinal)];

    public JsonShape Root(ParsedValue value) =>
        (value.IsSerialized || value.IsPairs ? Structure(value.Symbol, depth: 0) : null) is { } shape ? shape with { Type = value.Spec.Type } : new(value.Spec.Type);

    private static AttributeData? ConverterIn(ImmutableArray<AttributeData> attributes) =>
        attributes.FirstOrDefault(attribute => attribute.AttributeClass.DerivesFrom(AttributeNames.JsonConverter));

    /// <summary>The attribute on a class counts for all the members that it is serialized with, inherited ones too.</summary>
    private static bool WritesNumbersAsText(ISymbol member, INamedTypeSymbol owner) =>
        (member.Find(AttributeNames.JsonNumberHandling) ?? owner.Find(AttributeNames.JsonNumberHandling)).Argument().Scalar() is int handling && (handling & 2) != 0;

    private static bool IsNumber(ITypeSymbol? type) => type?.NonNullable().SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double;

    private static int Nesting(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => 1 + Nesting(array.ElementType),
        INamedTypeSymbol { TypeArguments.IsEmpty: false } generic => 1 + generic.TypeArguments.Max(Nesting),
        _ => 0,
    };

    private static INamedTypeSymbol? Contract(ITypeSymbol type, string name) =>
        type.AllInterfaces.Prepend(type).OfType<INamedTypeSymbol>().FirstOrDefault(contract => contract.IsGenericType && contract.Is(name));

    private static bool IsSerialized(ISymbol member, ImmutableArray<AttributeData> attributes)
    {
        var isIgnored = attributes.Find(AttributeNames.JsonIgnore) is { } ignore && ignore.Argument("Condition").EnumMember() is null or "Always" or "WhenWriting";
        return !isIgnored && attributes.Find(AttributeNames.JsonExtensionData) is null
            && (member is IPropertySymbol || attributes.Find(AttributeNames.JsonInclude) is not null);
    }

    private JsonShape Shape(ITypeSymbol declared, bool numbersAsText, AttributeData? converter, int depth)
    {
        var type = declared.NonNullable();
        var name = catalog.Reference(type).OrNull();

        // Apart from its member, a value would be serialized without that member's attributes, so such a place is plain JSON.
        var untyped = new JsonShape(new("global::System.Text.Json.Nodes.JsonNode", IsValueType: false, IsNullable: true));
        var opaque = converter is null ? new JsonShape(name) : untyped;
        converter ??= ConverterIn(type.GetAttributes());
        if (type is INamedTypeSymbol { TypeKind: TypeKind.Enum } named)
        {
            var isByName = (converter.Argument().Scalar() as ITypeSymbol).Is("System.Text.Json.Serialization.JsonStringEnumConverter") && !type.Has(AttributeNames.Flags);
            return converter is null ? Leaf(name, EnumFactories.ByNumber(named))
                : isByName ? Leaf(name, EnumFactories.ByName(named, field => field.Find(AttributeNames.JsonStringEnumMemberName).Argument().Text() ?? field.Name))
                : opaque;
        }

        var isNumber = IsNumber(type);
        var holdsNumbers = isNumber || (!BuiltInTypes.IsBytes(type) && IsNumber(Contract(type, "System.Collections.Generic.IEnumerable")?.TypeArguments[0]));
        if (converter is not null || (holdsNumbers && numbersAsText))
        {
            return converter is null ? untyped : opaque;
        }

        if (isNumber || BuiltInTypes.SystemName(type) is "Boolean" or "Guid" or "DateTime" or "DateTimeOffset" or "DateOnly")
        {
            return Leaf(name, $"{RuntimeNames.SqlTypes}.Scalar<{name.Name}>()");
        }

        return type.SpecialType == SpecialType.System_String ? Leaf(name, $"{RuntimeNames.SqlTypes}.Text()") : Structure(type, depth, numbersAsText) ?? new JsonShape(name);
    }

    private static JsonLeafShape Leaf(TypeRef type, string factory) => new(type, new ValueSpec(type with { IsNullable = false }, factory).OrNull().Factory);

    private JsonShape? Structure(ITypeSymbol type, int depth, bool numbersAsText = false)
    {
        if (type.SpecialType == SpecialType.System_String || BuiltInTypes.IsBytes(type) || type.DerivesFrom("System.Text.Json.Nodes.JsonNode")
            || ConverterIn(type.GetAttributes()) is not null || depth + Nesting(type) > MaxNesting)
        {
            return null;
        }

        var name = catalog.Reference(type).OrNull();
        if ((Contract(type, "System.Collections.Generic.IDictionary") ?? Contract(type, "System.Collections.Generic.IReadOnlyDictionary")) is { } map)
        {
            return map.TypeArguments[0].SpecialType == SpecialType.System_String
                ? new JsonCollectionShape(name, IsMap: true, Shape(map.TypeArguments[1], numbersAsText, null, depth + 1))
                : null;
        }

        if (Contract(type, "System.Collections.Generic.IEnumerable") is { } list)
        {
            return new JsonCollectionShape(name, IsMap: false, Shape(list.TypeArguments[0], numbersAsText, null, depth + 1));
        }

        // The framework's own types, such as Uri and TimeSpan, have converters that no attribute shows.
        var isFramework = name.Name.StartsWith("global::System.", StringComparison.Ordinal) || !name.Name.StartsWith("global::", StringComparison.Ordinal);
        return type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct or TypeKind.Interface } named && !isFramework
            ? new JsonObjectShape(name, ClassFor(named))
            : null;
    }

    private string ClassFor(INamedTypeSymbol type)
    {
        if (_names.TryGetValue(type, out var name))
        {
            return name;
        }

        name = type.Name + "Paths";
        for (var number = 2; _names.ContainsValue(name); number++)
        {
            name = FormattableString.Invariant($"{type.Name}{number}Paths");
        }

        _names.Add(type, name);
        var properties = Property.AllOf(type).Where(property => property.IsPublic)
            .Select(property => (Symbol: (ISymbol)property.Symbol, property.Type, property.Attributes));
        var fields = type.AndBaseTypes().SelectMany(level => level.GetMembers()).OfType<IFieldSymbol>()
            .Where(field => field is { IsStatic: false, DeclaredAccessibility: Accessibility.Public })
            .Select(field => (Symbol: (ISymbol)field, field.Type, Attributes: field.GetAttributes()));

        var taken = new HashSet<string> { name, JsonClassSpec.TypeParameter, JsonClassSpec.PathField };
        var members = new List<JsonMemberSpec>();
        foreach (var (member, memberType, attributes) in properties.Concat(fields))
        {
            if (IsSerialized(member, attributes) && memberType.FitsGenerics() && taken.Add(member.Name))
            {
                var key = attributes.Find(AttributeNames.JsonPropertyName).Argument().Text() ?? NamingRules.JsonKey(member.Name);
                members.Add(new(member.Name, key, Shape(memberType, WritesNumbersAsText(member, type), ConverterIn(attributes), depth: 0)));
            }
        }

        _classes.Add(new(name, type.ShortName(), [.. members]));
        return name;
    }
}
