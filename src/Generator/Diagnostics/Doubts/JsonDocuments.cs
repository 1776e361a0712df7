using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Follows the types under a <c>[Json]</c> property, and reports each part that System.Text.Json would not bring back.</summary>
internal sealed class JsonDocuments(Doubts doubts, Property column, AttributeData attribute)
{
    /// <summary>A generic type can refer to ever larger instances of itself.</summary>
    private const int MostTypes = 500;

    private readonly HashSet<ITypeSymbol> _seen = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> _reported = new(SymbolEqualityComparer.Default);
    private readonly Queue<ITypeSymbol> _pending = new([column.Type]);

    public static void Check(Doubts doubts)
    {
        foreach (var column in doubts.Table.Columns.Where(column => column.Value.IsSerialized))
        {
            new JsonDocuments(doubts, column.Property, column.Property.Attributes.Find(AttributeNames.Json)!).Walk();
        }
    }

    private static bool HasConverter(IEnumerable<AttributeData> attributes) =>
        attributes.Any(attribute => attribute.AttributeClass.DerivesFrom(AttributeNames.JsonConverter));

    private static ITypeSymbol? ItemOf(ITypeSymbol type) => type.AllInterfaces.Prepend(type).OfType<INamedTypeSymbol>()
        .FirstOrDefault(contract => contract.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)?.TypeArguments[0];

    private void Walk()
    {
        while (_pending.Count > 0 && _seen.Count < MostTypes)
        {
            var type = _pending.Dequeue().NonNullable();
            if (type is IArrayTypeSymbol array)
            {
                _pending.Enqueue(array.ElementType);
            }
            else if (type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct or TypeKind.Interface } named
                && _seen.Add(type) && !HasConverter(type.GetAttributes()))
            {
                Visit(named);
            }
        }
    }

    private void Visit(INamedTypeSymbol type)
    {
        if (type.IsTupleType)
        {
            Report($"the tuple {type.ShortName()} is written without its items", "Use a record instead");
        }
        else if (type.AndBaseTypes().Any(level => level.IsInSystem() && level.Name is "Stack" or "ConcurrentStack" or "ImmutableStack"))
        {
            Report($"'{type.ShortName()}' is read back in reverse", "Use a List instead");
        }
        else if (type is { IsValueType: true, ContainingNamespace.Name: "Numerics" } && type.IsInSystem())
        {
            Report($"'{type.ShortName()}' is written without its value", "Put a [JsonConverter] on the member, or use a record of plain numbers");
        }
        else if (type.IsInSystem())
        {
            type.TypeArguments.ToList().ForEach(_pending.Enqueue);
        }
        else if (ItemOf(type) is { } item)
        {
            _pending.Enqueue(item);
            VisitCollection(type);
        }
        else
        {
            VisitObject(type);
        }
    }

    private void VisitCollection(INamedTypeSymbol type)
    {
        var own = Property.AllOf(type).Find(property => property is { IsPublic: true, Setter: not null } && !property.Symbol.IsInSystem()
            && !JsonMembers.IsIgnored(property.Attributes));
        if (own is not null)
        {
            Report($"'{type.Name}' is written as its items alone, without '{own.Name}'", "Keep the items in a property instead of being a collection");
        }
    }

    private void VisitObject(INamedTypeSymbol type)
    {
        var derived = type.GetAttributes().Where(other => other.Is(AttributeNames.JsonDerivedType)).ToList();
        foreach (var declaration in derived)
        {
            if (declaration.Argument().Scalar() is ITypeSymbol subtype)
            {
                _pending.Enqueue(subtype);
                if (declaration.ConstructorArguments.Length == 1 && !subtype.IsSameAs(type))
                {
                    Report($"'{subtype.Name}' is read back as '{type.Name}'", $"Give its [JsonDerivedType] a discriminator, such as \"{subtype.Name}\"");
                }
            }
        }

        if (type.IsAbstract)
        {
            if (derived.Count == 0)
            {
                Report($"nothing says which class to make for '{type.ShortName()}'", "Name each with [JsonDerivedType] and a discriminator");
            }

            return;
        }

        var members = new JsonMembers(type);
        if (members.ConstructorProblem() is { } problem)
        {
            Report(problem, "Give it a public constructor that has no parameters, or one with [JsonConstructor] whose parameters match its properties");
        }

        foreach (var (member, memberType, attributes) in members.Stored)
        {
            if (!HasConverter(attributes))
            {
                _pending.Enqueue(memberType);
            }
        }

        foreach (var member in members.Lost().Where(member => _reported.Add(member.OriginalDefinition)))
        {
            ReportLost(member);
        }

        foreach (var member in members.Hidden().Where(member => _reported.Add(member.OriginalDefinition)))
        {
            Report(
                $"'{member.ContainingType.Name}.{member.Name}' is not public, so it is not written",
                "Make it a public property with a setter; or mark it [JsonIgnore] if it need not be kept");
        }
    }

    private void ReportLost(ISymbol member)
    {
        var name = $"'{member.ContainingType.Name}.{member.Name}'";
        var (reason, advice, fix) = member switch
        {
            IFieldSymbol { IsReadOnly: false } => ($"the field {name} is not written", "Mark it [JsonInclude]", Fixes.IncludeInJson(opensSetter: false)),
            IFieldSymbol => ($"the read-only field {name} is not read", "Make it a property with a setter", null),
            IPropertySymbol { SetMethod: null } => ($"{name} has no setter", "Give it one, or take it in the constructor", Fixes.AddSetter),
            _ when attribute.Argument() is null => ($"the setter of {name} is not public", "Mark it [JsonInclude]", Fixes.IncludeInJson(opensSetter: false)),
            _ => ($"the setter of {name} is not public", "Make it internal, and mark the property [JsonInclude]", Fixes.IncludeInJson(opensSetter: true)),
        };
        var at = doubts.PlaceOf(attribute);
        doubts.Report(Rules.IncompleteJson, at, fix, doubts.PlaceOf(member), column.Description, reason, $"{advice}; or mark it [JsonIgnore] if it need not be kept");
    }

    private void Report(string reason, string advice) => doubts.Report(Rules.IncompleteJson, doubts.PlaceOf(attribute), column.Description, reason, advice);
}
