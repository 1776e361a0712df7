namespace OrmGen.Generator.Parsing;

/// <summary>Reports mapping attributes that another ORM would act on, since ignoring one silently would give a different schema.</summary>
internal static class UnhonouredAttributes
{
    private static readonly (string Name, string Advice)[] Framework =
    [
        (AttributeNames.ForeignKey, "Name the key in the association, as in [BelongsTo(nameof(OwnerId))]"),
        (AttributeNames.InverseProperty, "Name the key in the association, as in [HasMany(nameof(Post.AuthorId))]"),
        (AttributeNames.ComplexType, "Store the value with [Json], or declare its members on the model"),
        (AttributeNames.Timestamp, "Neither engine has a row version type, so put [Version] on an int or a long"),
    ];

    public static void Check(INamedTypeSymbol type, List<Property> properties, Problems problems)
    {
        foreach (var attribute in type.GetAttributes())
        {
            Check(attribute, type.Name, problems);
        }

        foreach (var property in properties)
        {
            foreach (var attribute in property.Attributes)
            {
                Check(attribute, property.Description, problems);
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
