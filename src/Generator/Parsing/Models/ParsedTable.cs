namespace OrmGen.Generator.Parsing;

/// <summary>The first stage of a model: all that can be known without looking at another model.</summary>
internal sealed class ParsedTable
{
    public required INamedTypeSymbol Symbol { get; init; }

    public required DeclarationSpec Declaration { get; init; }

    public required StoredNames Names { get; init; }

    public required List<Property> Properties { get; init; }

    public required List<ParsedColumn> Columns { get; init; }

    /// <summary>The key's properties, which can include some that were rejected as columns.</summary>
    public required string[] Key { get; init; }

    /// <summary>Properties that were meant as columns and have their own diagnostic, so that nothing else complains of their absence.</summary>
    public required HashSet<string> Rejected { get; init; }

    public required List<IndexSpec> Indexes { get; init; }

    public List<CheckSpec> Checks { get; } = [];

    /// <summary>Null for a model in another assembly.</summary>
    public required IMethodSymbol? Constructor { get; init; }

    public string Name => Symbol.Name;

    public bool IsView => Symbol.Find(AttributeNames.Model).Argument("IsView").Scalar() is true;

    public ModelRef Reference => new(Declaration.Qualifier, Name, Declaration.IsPublic);

    public ParsedColumn? Column(string property) => Columns.Find(column => column.Property.Name == property);

    public Property Property(string name) => Properties.Find(property => property.Name == name);

    public bool Declares(string property) => Column(property) is not null || Rejected.Contains(property);

    /// <summary>A foreign key needs a unique key on exactly the columns that it refers to.</summary>
    public bool IsUniqueOn(string[] properties)
    {
        var set = new HashSet<string>(properties);
        return set.SetEquals(Key) || Indexes.Exists(index => index is { IsUnique: true, Where: null, Sql: null } && set.SetEquals(index.Properties));
    }
}

internal sealed record ParsedColumn(Property Property, ParsedValue Value, ColumnSpec Spec);
