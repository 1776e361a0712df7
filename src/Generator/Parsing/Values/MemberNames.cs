namespace OrmGen.Generator.Parsing;

/// <summary>The names that the members of an enum are stored under.</summary>
internal static class MemberNames
{
    public static string Of(IFieldSymbol member) => member.Find(AttributeNames.StoredName).Argument().Text() ?? member.Name;

    /// <summary>The stored name of a constant; null if it is no member of an enum.</summary>
    public static string? Of(TypedConstant? constant) => constant is { Type: INamedTypeSymbol { TypeKind: TypeKind.Enum } type } given
        && type.EnumMembers().FirstOrDefault(member => Equals(member.ConstantValue, given.Value)) is { } found ? Of(found) : null;

    public static bool AreGiven(ITypeSymbol type) => type.TypeKind == TypeKind.Enum && type.GetMembers().Any(member => member.Has(AttributeNames.StoredName));

    public static IReadOnlyList<Diagnostic> Check(INamedTypeSymbol type)
    {
        var problems = new Problems(type);
        foreach (var member in type.GetMembers().OfType<IFieldSymbol>())
        {
            if (member.Find(AttributeNames.StoredName) is { } attribute && Advice(member, attribute.Argument().Text()) is { } advice)
            {
                problems.Add(Rules.InvalidAttributeValue, attribute, "StoredName", $"{type.Name}.{member.Name}", advice);
            }
        }

        return problems.Found;
    }

    private static string? Advice(IFieldSymbol member, string? name)
    {
        var type = member.ContainingType;
        if (type.TypeKind != TypeKind.Enum)
        {
            return "Remove it: it is for the members of an enum, and [Column] names a column";
        }

        if (string.IsNullOrEmpty(name) || name!.Contains('\0'))
        {
            return "Give a name that is not empty and has no NUL character";
        }

        var others = type.EnumMembers().Where(other => !SymbolEqualityComparer.Default.Equals(other, member)).ToList();
        if (others.Find(other => Of(other) == name && !Equals(other.ConstantValue, member.ConstantValue)) is { } twin)
        {
            return $"Give it a name of its own: '{twin.Name}' is stored as \"{name}\" too";
        }

        // Of the members that share a value, the first gives the name.
        return type.EnumMembers().First(other => Equals(other.ConstantValue, member.ConstantValue)) is var first && Of(first) != name
            ? $"Move it to '{first.Name}', which has the same value and comes first"
            : null;
    }
}
