namespace OrmGen.Generator.Parsing;

/// <summary>Reports mapping attributes that another ORM would act on, since ignoring one silently would give a different schema.</summary>
internal static class UnhonouredAttributes
{
    private static readonly (string Name, string Advice)[] Framework =
    [
        (AttributeNames.ForeignKey, "Name the key in the association, as in [BelongsTo(nameof(OwnerId))]"),
        (AttributeNames.InverseProperty, "Name the key in the association, as in [HasMany(nameof(Post.AuthorId))]"),
        (AttributeNames.ComplexType, "Store the value with [Json], or declare its members on the model"),
        (AttributeNames.Timestamp, "The only row version is PostgreSQL's xmin, which is a uint. Otherwise put [Version] on an int or a long"),
    ];

    public static void Check(INamedTypeSymbol type, List<Property> properties, string[] key, Problems problems)
    {
        foreach (var attribute in type.GetAttributes())
        {
            Check(attribute, type.Name, problems);
        }

        foreach (var property in properties)
        {
            foreach (var attribute in property.Attributes.Where(attribute => !attribute.Is(AttributeNames.Timestamp) || !SystemVersion.IsMappedBy(property)))
            {
                Check(attribute, property.Description, problems);
            }
        }

        CheckFields(type, problems);
        CheckInterfaces(type, properties, key, problems);
    }

    private static bool Maps(AttributeData attribute) => ColumnParser.IsForColumns(attribute) || attribute.Is(AttributeNames.Hook) || attribute.Is(AttributeNames.Scope) || AssociationParser.Declares(attribute);

    /// <summary>Whether a model's attribute repeats or overrules one in an interface. Each event of a hook counts by itself.</summary>
    private static bool Answers(AttributeData own, AttributeData wanted) => own.Is(AttributeNames.NotMapped)
        || (own.AttributeClass.IsSameAs(wanted.AttributeClass) && (!own.Is(AttributeNames.Hook) || Equals(own.Argument().Scalar(), wanted.Argument().Scalar())));

    private static void CheckFields(INamedTypeSymbol type, Problems problems)
    {
        foreach (var field in type.AndBaseTypes().SelectMany(level => level.GetMembers()).OfType<IFieldSymbol>().Where(field => !field.IsImplicitlyDeclared))
        {
            foreach (var attribute in field.GetAttributes().Where(Maps))
            {
                problems.Add(Rules.UnhonouredAttribute, attribute, attribute.ShortName(), $"{type.Name}.{field.Name}", "A field is not a column, so make it a property");
            }
        }
    }

    private static void CheckInterfaces(INamedTypeSymbol type, List<Property> properties, string[] key, Problems problems)
    {
        foreach (var member in type.AllInterfaces.SelectMany(contract => contract.GetMembers()))
        {
            foreach (var attribute in member.GetAttributes().Where(Maps))
            {
                var own = properties.Find(property => property.Name == member.Name)?.Attributes
                    ?? type.AndBaseTypes().SelectMany(level => level.GetMembers(member.Name)).SelectMany(method => method.GetAttributes());
                if (!own.Any(other => Answers(other, attribute)) && !(attribute.Is(AttributeNames.Key) && key.Contains(member.Name)))
                {
                    var subject = $"{member.ContainingType.Name}.{member.Name}";
                    problems.Add(Rules.UnhonouredAttribute, type, attribute.ShortName(), subject, $"Nothing is inherited from an interface, so repeat it in '{type.Name}' or in a base class");
                }
            }
        }
    }

    private static void Check(AttributeData attribute, string subject, Problems problems)
    {
        var advice = attribute.AttributeClass?.ContainingNamespace is { Name: "EntityFrameworkCore", ContainingNamespace.Name: "Microsoft" }
            ? "It is EF Core's: use OrmGen's [Index], [Unique] or [Precision], or the framework's [Key]"
            : Array.Find(Framework, entry => attribute.Is(entry.Name)).Advice;
        if (advice is not null)
        {
            problems.Add(Rules.UnhonouredAttribute, attribute, attribute.ShortName(), subject, advice);
        }
    }
}
