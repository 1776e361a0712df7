namespace OrmGen.Generator.Parsing;

/// <summary>Decides which of a model's properties are columns and which are its key.</summary>
internal sealed class ColumnParser(ModelRef model, Naming naming, Catalog catalog, Problems problems)
{
    /// <summary>The attributes that mean nothing except on a column.</summary>
    private static readonly string[] ColumnAttributes =
    [
        AttributeNames.Key, AttributeNames.Column, AttributeNames.DatabaseGenerated, AttributeNames.Unique, AttributeNames.Index, AttributeNames.Default,
        AttributeNames.Json, AttributeNames.Converter, AttributeNames.Precision, AttributeNames.ByName, AttributeNames.StoredAs,
        AttributeNames.ConcurrencyCheck, .. RoleParser.Attributes,
    ];

    private readonly Dictionary<string, Property> _byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly RoleParser _roles = new(problems);

    public List<ParsedColumn> Columns { get; } = [];

    public HashSet<string> Rejected { get; } = [];

    public string[] Key { get; private set; } = [];

    public static bool IsForColumns(AttributeData attribute) => Array.Exists(ColumnAttributes, attribute.Is);

    /// <summary>Reports a property that cannot have a member of its name in the generated columns classes.</summary>
    public static bool CheckMemberName(Property property, ModelRef model, Problems problems)
    {
        var name = property.Name;
        var isTaken = name == Emit.ColumnsEmitter.SourceField
            || (name.EndsWith("Columns", StringComparison.Ordinal) && (name == model.ColumnsName || name == model.OptionalColumnsName));
        if (isTaken)
        {
            problems.Add(Rules.NameTaken, property.Symbol, name, model.Name, "Rename the property, and keep its column's name with [Column]");
        }

        return !isTaken;
    }

    public void Parse(INamedTypeSymbol type, List<Property> properties)
    {
        // A model in another assembly hides its private setters, but its generated code lists its columns.
        var mapping = catalog.IsLocal(type) ? null : type.GetTypeMembers(ModelRef.MappingName)[0];
        var stored = new List<(Property Property, SetterSpec Setter)>();
        foreach (var property in properties)
        {
            var setter = mapping is null ? SetterIfColumn(property)
                : mapping.GetMembers(ModelRef.ColumnField(property.Name)).IsEmpty ? null
                : SetterSpec.Assignment;
            if (setter is not null)
            {
                stored.Add((property, setter));
            }
        }

        Key = FindKey(stored.ConvertAll(entry => entry.Property));
        foreach (var (property, setter) in stored)
        {
            if (Column(property, setter) is { } column)
            {
                Columns.Add(column);
            }
            else
            {
                Rejected.Add(property.Name);
            }
        }

        PutKeyInOrder();
    }

    private SetterSpec? SetterIfColumn(Property property)
    {
        if (property.Attributes.Find(AttributeNames.NotMapped) is not null)
        {
            return null;
        }

        var isAssociation = AssociationParser.KindsOf(property).Any();
        if (!isAssociation && property.IsPublic && (SetterParser.Parse(property, catalog) ?? SetterParser.ThroughBaseModel(property, catalog)) is { } setter)
        {
            if (!ComputedProperties.MayBeCache(property) || property.Attributes.Any(IsForColumns))
            {
                return setter;
            }

            problems.Add(Rules.MaybeComputed, property.Symbol, property.Description);
            Rejected.Add(property.Name);
            return null;
        }

        foreach (var attribute in property.Attributes.Where(IsForColumns))
        {
            var reason = isAssociation ? "an association is not a column"
                : !property.IsPublic ? "only a property with a public getter is a column"
                : catalog.IsLocal(property.Symbol) ? "a computed property is not a column"
                : "it is computed, or its assembly hides its setter, which must then be protected";
            problems.Add(Rules.MisplacedAttribute, attribute, attribute.ShortName(), property.Description, reason);
            Rejected.Add(property.Name);
        }

        return null;
    }

    private string[] FindKey(List<Property> properties)
    {
        var marked = properties.FindAll(property => property.Attributes.Find(AttributeNames.Key) is not null);
        if (marked.Count > 0)
        {
            return [.. marked.OrderBy(property => property.Attributes.Find(AttributeNames.Column).Argument("Order").Scalar() as int? ?? int.MaxValue).Select(property => property.Name)];
        }

        return (Named("Id") ?? Named(model.Name + "Id")) is { } conventional ? [conventional.Name] : [];

        Property? Named(string name) => properties.Find(property => string.Equals(property.Name, name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The runtime takes a key's order from the order of the columns, so key columns trade places to match.</summary>
    private void PutKeyInOrder()
    {
        var ordered = new Queue<ParsedColumn>(Columns.Where(column => column.Spec.IsKey).OrderBy(column => Array.IndexOf(Key, column.Property.Name)));
        for (var i = 0; i < Columns.Count; i++)
        {
            if (Columns[i].Spec.IsKey)
            {
                Columns[i] = ordered.Dequeue();
            }
        }
    }

    private ParsedColumn? Column(Property property, SetterSpec setter)
    {
        var isKey = Array.IndexOf(Key, property.Name) >= 0;

        // A key is never null, even where nullable annotations are off.
        var type = isKey && property.Type is { IsValueType: false, NullableAnnotation: NullableAnnotation.None } ? property.Type.NonNullable() : property.Type;
        if (!CheckMemberName(property, model, problems) || ValueParser.Parse(property, type, catalog, problems) is not { } value)
        {
            return null;
        }

        var attribute = property.Attributes.Find(AttributeNames.Column);
        var isSystemVersion = SystemVersion.IsMappedBy(property);
        var name = isSystemVersion ? SystemVersion.Name : attribute.Argument().Text() ?? naming.Apply(property.Name);
        if (!CheckName(property, name, attribute))
        {
            return null;
        }

        if (isKey)
        {
            CheckKey(property, value);
        }

        // A plain "timestamp" is what the runtime declares for wall-clock time anyway.
        var typeName = attribute.Argument("TypeName").Text() is var named && !string.IsNullOrWhiteSpace(named) ? named : value.TypeName;
        var isImplied = string.IsNullOrWhiteSpace(typeName) || (value.SqlName is "timestamp" or "timestamp[]" && typeName!.IndexOf('(') < 0);
        var spec = new ColumnSpec(property.Name, name, value.Spec, isImplied ? value.SqlName : typeName!, setter)
        {
            IsKey = isKey,
            Generation = Generation(property, isKey && Key.Length == 1 && value.Kind == StoredKind.Identity),
            TypeName = isImplied ? null : typeName,
            Default = DefaultParser.Parse(property, value, problems),
            IsConcurrencyCheck = property.Attributes.Find(AttributeNames.ConcurrencyCheck) is not null,
        };
        if (isSystemVersion)
        {
            return new(property, value, SystemVersion.Apply(property, spec));
        }

        return new(property, value, property.Attributes.IsEmpty ? spec : spec with { Role = _roles.Parse(property, value, spec) });
    }

    private static ValueGeneration Generation(Property property, bool canGenerateKey) =>
        property.Attributes.Find(AttributeNames.DatabaseGenerated).Argument().EnumMember() switch
        {
            "None" => ValueGeneration.None,
            "Computed" => ValueGeneration.OnInsertOrUpdate,
            _ when canGenerateKey => ValueGeneration.Key,
            "Identity" => ValueGeneration.OnInsert,
            _ => ValueGeneration.None,
        };

    private void CheckKey(Property property, ParsedValue value)
    {
        if (value.Spec.Type.IsNullable)
        {
            problems.Add(Rules.InvalidKey, property.Symbol, property.Description, "is nullable", "Remove the question mark from its type");
        }
        else if (value.Kind is not (StoredKind.Scalar or StoredKind.Identity))
        {
            problems.Add(Rules.InvalidKey, property.Symbol, property.Description, "is an array, a range or JSON", "Put [Key] on a property with a single value");
        }
    }

    private bool CheckName(Property property, string name, AttributeData? attribute)
    {
        if (!StoredNames.Fits(name))
        {
            problems.Add(Rules.InvalidStoredName, attribute, property.Symbol, "column", name, property.Description, "[Column]");
        }

        if (_byName.TryGetValue(name, out var other))
        {
            problems.Add(Rules.DuplicateColumn, attribute, property.Symbol, other.Description, property.Description, name);
            return false;
        }

        _byName.Add(name, property);
        return true;
    }
}
