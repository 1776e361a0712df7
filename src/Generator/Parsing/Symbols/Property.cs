using System.Collections.Immutable;

namespace OrmGen.Generator.Parsing;

/// <summary>An instance property as <paramref name="owner"/> has it, declared there or inherited.</summary>
internal sealed class Property(INamedTypeSymbol owner, IPropertySymbol symbol)
{
    public INamedTypeSymbol Owner => owner;

    public IPropertySymbol Symbol => symbol;

    public string Name => symbol.Name;

    public ITypeSymbol Type => symbol.Type;

    /// <summary>Names the property in a message.</summary>
    public string Description => $"{owner.Name}.{symbol.Name}";

    /// <summary>Its own attributes first, then those of what it overrides and of the record parameter that declares it.</summary>
    public ImmutableArray<AttributeData> Attributes { get; } = AttributesOf(symbol);

    public bool IsPublic => Getter?.DeclaredAccessibility == Accessibility.Public;

    public IMethodSymbol? Getter => Accessor(static property => property.GetMethod);

    public IMethodSymbol? Setter => Accessor(static property => property.SetMethod);

    /// <summary>Base class properties come first, and an override keeps the place of what it overrides.</summary>
    public static List<Property> AllOf(INamedTypeSymbol type)
    {
        var properties = new List<Property>();
        foreach (var level in type.AndBaseTypes().Reverse())
        {
            var inherited = properties.Count;
            foreach (var member in level.GetMembers())
            {
                if (member is IPropertySymbol { IsStatic: false, IsIndexer: false, CanBeReferencedByName: true } symbol && !GeneratedFiles.Declares(symbol))
                {
                    Place(properties, new(type, symbol), inherited);
                }
            }
        }

        return properties;
    }

    private static void Place(List<Property> properties, Property property, int inherited)
    {
        for (var i = 0; i < properties.Count; i++)
        {
            if (properties[i].Name == property.Name)
            {
                // A name declared twice in one class is the compiler's error.
                properties[i] = i < inherited ? property : properties[i];
                return;
            }
        }

        properties.Add(property);
    }

    private static ImmutableArray<AttributeData> AttributesOf(IPropertySymbol property)
    {
        var attributes = property.GetAttributes();
        if (property.ContainingType.IsRecord)
        {
            var parameter = property.ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
                .FirstOrDefault(candidate => candidate.Name == property.Name);
            attributes = attributes.AddRange(parameter?.GetAttributes() ?? []);
        }

        return property.OverriddenProperty is { } overridden ? attributes.AddRange(AttributesOf(overridden).Where(inherited => !IsReplaced(inherited, attributes))) : attributes;
    }

    /// <summary>As in .NET, an override's attribute takes the place of an inherited one, unless it can be given several times.</summary>
    private static bool IsReplaced(AttributeData inherited, ImmutableArray<AttributeData> own) => own.Any(attribute => attribute.AttributeClass.IsSameAs(inherited.AttributeClass))
        && inherited.AttributeClass.AndBaseTypes().Select(level => level.Find(AttributeNames.AttributeUsage)).FirstOrDefault(usage => usage is not null).Argument("AllowMultiple").Scalar() is not true;

    /// <summary>An override may declare just one of the accessors.</summary>
    private IMethodSymbol? Accessor(Func<IPropertySymbol, IMethodSymbol?> pick)
    {
        for (var level = symbol; level is not null; level = level.OverriddenProperty)
        {
            if (pick(level) is { } accessor)
            {
                return accessor;
            }
        }

        return null;
    }
}
