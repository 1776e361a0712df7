using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>What System.Text.Json writes of one class or struct, and what it then fails to read.</summary>
internal sealed class JsonMembers
{
    private static readonly string[] Unrepeatable = ["NewGuid", "CreateVersion7", "Now", "UtcNow", "Today", "GetUtcNow", "Random", "Increment"];
    private static readonly string[] Mutators = ["Add", "TryAdd", "AddRange", "Insert", "Enqueue", "Push", "AddLast", "AddFirst", "UnionWith"];

    private readonly INamedTypeSymbol _type;
    private readonly List<Property> _properties;
    private readonly List<IFieldSymbol> _fields;
    private readonly IMethodSymbol? _constructor;

    public JsonMembers(INamedTypeSymbol type)
    {
        _type = type;
        _properties = Property.AllOf(type).FindAll(property => !property.Symbol.IsInSystem() && (property.IsPublic || IsIncluded(property.Attributes)));
        _fields = [.. type.AndBaseTypes().SelectMany(level => level.GetMembers()).OfType<IFieldSymbol>().Where(field => !field.IsStatic)];
        var open = type.InstanceConstructors.Where(constructor => constructor.DeclaredAccessibility == Accessibility.Public).ToList();
        _constructor = type.InstanceConstructors.FirstOrDefault(constructor => constructor.Has(AttributeNames.JsonConstructor))
            ?? open.Find(constructor => constructor.Parameters.IsEmpty)
            ?? (open.Count == 1 ? open[0] : null);
    }

    public IEnumerable<(ISymbol Member, ITypeSymbol Type, ImmutableArray<AttributeData> Attributes)> Stored => _properties
        .Where(property => !IsIgnored(property.Attributes) && (property.Setter is not null || IsBound(property.Name) || StorageOf(property) is not null))
        .Select(property => ((ISymbol)property.Symbol, property.Type, property.Attributes))
        .Concat(_fields.Where(member => IsIncluded(member.GetAttributes())).Select(member => ((ISymbol)member, member.Type, member.GetAttributes())));

    /// <summary>Another assembly shows neither its private constructors nor its code, so only what is sure is said of its types.</summary>
    private bool IsInSource => !_type.DeclaringSyntaxReferences.IsEmpty;

    public static bool IsIgnored(ImmutableArray<AttributeData> attributes) =>
        attributes.Find(AttributeNames.JsonIgnore) is { } ignore && ignore.Argument("Condition").EnumMember() is null or "Always" or "WhenWriting" or "WhenReading";

    public string? ConstructorProblem()
    {
        if (_constructor is null)
        {
            return IsInSource ? $"'{_type.Name}' has no constructor that reading can call" : null;
        }

        var members = _properties.Select(property => (property.Name, property.Type))
            .Concat(_fields.Where(field => IsIncluded(field.GetAttributes())).Select(field => (field.Name, field.Type)));
        var unmatched = _constructor.Parameters.FirstOrDefault(parameter =>
            !members.Any(member => SameName(member.Name, parameter.Name) && member.Type.IsSameAs(parameter.Type)));
        return unmatched is null ? null : $"constructor parameter '{unmatched.Name}' of '{_type.Name}' matches no property by name and type";
    }

    public IEnumerable<ISymbol> Lost() => _fields.Where(IsLost).Concat<ISymbol>(_properties.Where(IsLost).Select(property => property.Symbol));

    /// <summary>
    /// The state that is not public, and so not written. Beside members that are stored, such state is often a cache or a
    /// back reference, so there only a plain value that a command keeps from its arguments counts.
    /// </summary>
    public IEnumerable<ISymbol> Hidden()
    {
        var isEmpty = !Stored.Any();
        var fields = _fields.Where(field => field is { IsImplicitlyDeclared: false, DeclaredAccessibility: not Accessibility.Public } && !IsFilledByProperty(field)
            && !_properties.Exists(property => SymbolEqualityComparer.Default.Equals(StorageOf(property), field)));
        var properties = _type.AndBaseTypes().SelectMany(level => level.GetMembers()).OfType<IPropertySymbol>().Where(property =>
            property is { IsStatic: false, IsIndexer: false, SetMethod: not null, ExplicitInterfaceImplementations.IsEmpty: true, DeclaredAccessibility: not Accessibility.Public });
        return fields.Select(field => (Member: (ISymbol)field, field.Type)).Concat(properties.Select(property => (Member: (ISymbol)property, property.Type)))
            .Where(state => !state.Member.DeclaringSyntaxReferences.IsEmpty && state.Type.TypeKind != TypeKind.Delegate && !IsBound(state.Member.Name)
                && !IsIncluded(state.Member.GetAttributes()) && !IsIgnored(state.Member.GetAttributes()))
            .Where(state => isEmpty ? !IsRebuilt(state.Member) : IsPlain(state.Type) && ChangesOf(state.Member).Exists(KeepsArgument))
            .Select(state => state.Member);
    }

    private static bool IsPlain(ITypeSymbol type) =>
        type.NonNullable() is { SpecialType: not SpecialType.System_Boolean } and ({ IsUnmanagedType: true } or { SpecialType: SpecialType.System_String });

    private static bool KeepsArgument(SyntaxNode change) =>
        change.FirstAncestorOrSelf<MethodDeclarationSyntax>() is { ReturnType: PredefinedTypeSyntax { Keyword.ValueText: "void" } } method
        && method.Modifiers.Any(SyntaxKind.PublicKeyword)
        && change.FirstAncestorOrSelf<AssignmentExpressionSyntax>() is { } assignment
        && OwnCode.Names(assignment.Right).Any(name => method.ParameterList.Parameters.Any(parameter => parameter.Identifier.ValueText == name.Identifier.ValueText));

    private static bool IsIncluded(ImmutableArray<AttributeData> attributes) => attributes.Find(AttributeNames.JsonInclude) is not null;

    private static bool SameName(string first, string second) => string.Equals(first, second, StringComparison.OrdinalIgnoreCase);

    private static bool Populates(ImmutableArray<AttributeData> attributes) =>
        attributes.Find(AttributeNames.JsonObjectCreationHandling).Argument().EnumMember() == "Populate";

    /// <summary>Whether code that only has the value can change what is inside it.</summary>
    private static bool IsMutable(ITypeSymbol type) => type is IArrayTypeSymbol
        || (type is { IsReferenceType: true, SpecialType: not SpecialType.System_String } && !type.Name.StartsWith("Immutable", StringComparison.Ordinal)
            && type.AndBaseTypes().Concat(type.TypeKind == TypeKind.Interface ? type.AllInterfaces : []).SelectMany(level => level.GetMembers()).Any(member =>
                member is { IsStatic: false, DeclaredAccessibility: Accessibility.Public }
                && (member is IPropertySymbol { SetMethod.IsInitOnly: false } || (Mutators.Contains(member.Name) && IsCollection(type)))));

    private static bool IsCollection(ITypeSymbol type) => type.AllInterfaces.Any(contract => contract.SpecialType == SpecialType.System_Collections_IEnumerable);

    private static bool Changes(SyntaxNode use) => use.Parent switch
    {
        AssignmentExpressionSyntax assignment => assignment.Left == use,
        PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax => use.Parent.Kind()
            is SyntaxKind.PreIncrementExpression or SyntaxKind.PreDecrementExpression or SyntaxKind.PostIncrementExpression or SyntaxKind.PostDecrementExpression,
        ArgumentSyntax argument => !argument.RefKindKeyword.IsKind(SyntaxKind.None) || (argument.Parent is TupleExpressionSyntax tuple && Changes(tuple)),
        ElementAccessExpressionSyntax item => item.Expression == use && Changes(item),
        MemberAccessExpressionSyntax access => access.Name == use ? Changes(access) : Mutators.Contains(access.Name.Identifier.ValueText),
        _ => false,
    };

    private static bool IsRepeatable(SyntaxNode code) => !code.DescendantTokens().Any(token => Unrepeatable.Contains(token.ValueText));

    private bool IsBound(string name) => _constructor?.Parameters.Any(parameter => SameName(parameter.Name, name)) == true;

    private bool IsLost(IFieldSymbol field)
    {
        if (field.DeclaredAccessibility != Accessibility.Public || IsIgnored(field.GetAttributes()) || IsBound(field.Name) || IsFilledByProperty(field))
        {
            return false;
        }

        return field.IsReadOnly ? IsMutable(field.Type) || !IsRebuilt(field) : !IsIncluded(field.GetAttributes());
    }

    private bool IsLost(Property property)
    {
        var isRead = property.Setter is { } setter && (setter.DeclaredAccessibility == Accessibility.Public || IsIncluded(property.Attributes));
        var isPopulated = property.Type.IsReferenceType && IsMutable(property.Type) && (Populates(property.Attributes) || Populates(_type.GetAttributes()));
        if (isRead || isPopulated || IsIgnored(property.Attributes) || IsBound(property.Name))
        {
            return false;
        }

        if (property.Symbol.DeclaringSyntaxReferences.IsEmpty)
        {
            return !Accessors.HasCode(property.Getter) && !IsIncluded(property.Attributes);
        }

        var storage = StorageOf(property);
        if (storage is IFieldSymbol field && (IsIncluded(field.GetAttributes()) || IsFilledByProperty(field) || field.DeclaredAccessibility == Accessibility.Public))
        {
            return false;
        }

        return storage is not null && (IsMutable(property.Type) || !IsRebuilt(storage) || (property.Setter is not null && !IsRebuilt(property.Symbol)));
    }

    /// <summary>Where a property keeps its value: in itself or in a field. Null if it works the value out.</summary>
    private static ISymbol? StorageOf(Property property)
    {
        if (!Accessors.HasCode(property.Getter))
        {
            return property.Symbol;
        }

        var isCache = Accessors.BodyOf(property.Getter)?.DescendantNodes().OfType<AssignmentExpressionSyntax>()
            .Any(assignment => !ComputedProperties.IsEmptyValue(assignment.Right)) == true;
        var returned = Accessors.Returned(property.Getter);
        if (returned is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "AsReadOnly" or "ToList" or "ToArray" } copy })
        {
            returned = copy.Expression;
        }

        var field = isCache ? null : Accessors.FieldNamed(returned, property.Symbol);
        return field?.AssociatedSymbol ?? field;
    }

    private bool IsFilledByProperty(IFieldSymbol field) => _properties.Exists(property =>
        (property.Setter?.DeclaredAccessibility == Accessibility.Public || IsIncluded(property.Attributes)) && !IsIgnored(property.Attributes)
        && Accessors.BodyOf(property.Setter)?.DescendantNodes().Any(node => Accessors.NameOf(node) == field.Name) == true);

    /// <summary>Whether a member gets its value only from code that reading runs too, and that gives the same value again.</summary>
    private bool IsRebuilt(ISymbol member)
    {
        var declaration = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
        var initializer = (declaration as PropertyDeclarationSyntax)?.Initializer ?? (declaration as VariableDeclaratorSyntax)?.Initializer;
        var skipsPrimary = Parts().OfType<TypeDeclarationSyntax>().Any(part => part.ParameterList is { Parameters.Count: > 0 })
            && _type.IsValueType && _constructor?.Parameters.IsEmpty == true;
        if (declaration is null || (initializer is not null && (skipsPrimary || !IsRepeatable(initializer))))
        {
            return false;
        }

        // A setter that nothing here calls, and that is not private, is there for other code.
        var isOpen = member is IPropertySymbol { SetMethod.DeclaredAccessibility: not Accessibility.Private };
        return !isOpen && ChangesOf(member).TrueForAll(IsRunByReading);
    }

    private IEnumerable<SyntaxNode> Parts() => _type.AndBaseTypes().SelectMany(level => level.DeclaringSyntaxReferences).Select(part => part.GetSyntax());

    private List<IdentifierNameSyntax> ChangesOf(ISymbol member) =>
    [
        .. Parts().SelectMany(part => part.DescendantNodes()).OfType<IdentifierNameSyntax>()
            .Where(name => name.Identifier.ValueText == member.Name && Changes(name) && IsOwn(name, member)),
    ];

    /// <summary>Leaves out a member of the same name that an object initializer sets on another type.</summary>
    private static bool IsOwn(IdentifierNameSyntax name, ISymbol member) =>
        name.Parent?.Parent is not InitializerExpressionSyntax { Parent: ObjectCreationExpressionSyntax creation }
        || creation.Type.DescendantTokens().Any(token => token.ValueText == member.ContainingType.Name);

    private bool IsRunByReading(SyntaxNode change)
    {
        var statement = change.Ancestors().FirstOrDefault(node => node is StatementSyntax or ArrowExpressionClauseSyntax) ?? change;
        return IsRepeatable(statement) && change.Ancestors().FirstOrDefault(node => node is AccessorDeclarationSyntax or MemberDeclarationSyntax) switch
        {
            ConstructorDeclarationSyntax constructor => _constructor?.DeclaringSyntaxReferences.Any(own => own.GetSyntax() == constructor) == true
                || (_constructor?.Parameters.IsEmpty == false && !_type.IsValueType),
            AccessorDeclarationSyntax accessor => accessor.Modifiers.Count == 0 || accessor.Ancestors().OfType<PropertyDeclarationSyntax>()
                .Any(property => property.Identifier.ValueText == Accessors.NameOf(change)),
            MethodDeclarationSyntax method => method.Identifier.ValueText == "OnDeserialized",
            _ => false,
        };
    }
}
