namespace OrmGen.Tool.Scaffolding;

/// <summary>The C# type for a column, and what its attributes must say about it.</summary>
/// <param name="Name">A type, or an array's item, without a question mark.</param>
internal sealed record PropertyType(string Name)
{
    public const string Hstore = "Dictionary<string, string?>";

    public bool IsArray { get; init; }

    public int MaxLength { get; init; }

    public (int Digits, int Scale)? Precision { get; init; }

    public StorageFormat Format { get; init; }

    public string? TypeName { get; init; }

    public bool HasNullItems { get; init; }

    /// <summary>The member for each label of a PostgreSQL enum, whose type <see cref="Name"/> holds until it is given a C# name.</summary>
    public OrderedDictionary<string, string>? Members { get; init; }

    /// <summary>Whether no stored value had a say, so that a foreign key may just as well take the type of its target.</summary>
    public bool IsGuess { get; init; }

    public string Text => IsArray ? $"{Name}{(HasNullItems ? "?" : "")}[]" : Name;

    public bool IsInteger => Text is "short" or "int" or "long";

    public bool IsReference => IsArray || Name is "string" or "byte[]" or "JsonNode" or "IPAddress" or Hstore;

    public bool IsRange => Name.StartsWith("Range<", StringComparison.Ordinal);

    public bool IsWallClock => Name == "DateTime" && TypeName?.StartsWith("timestamp", StringComparison.Ordinal) == true
        && !TypeName.Contains("with time zone", StringComparison.Ordinal);

    public bool CanBeKey => !IsArray && !IsRange && Name is not ("JsonNode" or Hstore);
}

internal sealed class PropertyDraft(ColumnDescription column, PropertyType type)
{
    public ColumnDescription Column => column;

    public PropertyType Type { get; set; } = type;

    public string Name { get; set; } = "";

    /// <summary>The attribute that has OrmGen keep the column up, if any.</summary>
    public string? Role { get; set; }
}

/// <summary>An association property. <paramref name="Arguments"/> is a function, since it depends on names that are chosen later.</summary>
internal sealed record AssociationDraft(string Kind, string Name, ModelDraft Target, Func<IEnumerable<string?>> Arguments)
{
    public string Type => Kind is "HasMany" or "BelongsToMany" ? $"List<{Target.Name}>" : Target.Name;
}

/// <summary>A model on its way to being written.</summary>
internal sealed class ModelDraft(TableDescription table, List<PropertyDraft> properties)
{
    public TableDescription Table => table;

    public List<PropertyDraft> Properties => properties;

    public string Name { get; set; } = "";

    public NameScope Members { get; } = new();

    public List<AssociationDraft> Associations { get; } = [];

    public List<IndexDescription> Indexes { get; } = [];

    /// <summary>The properties that a <c>[BelongsTo]</c> uses as its foreign key.</summary>
    public HashSet<PropertyDraft> Referring { get; } = [];

    /// <summary>None if the table has no key, or one that a model cannot have.</summary>
    public PropertyDraft[] Key => Find(table.PrimaryKey) is { } key && Array.TrueForAll(key, property => property.Type.CanBeKey) ? key : [];

    /// <summary>The properties of these columns; null if one of them was left out.</summary>
    public PropertyDraft[]? Find(IEnumerable<string?> columns) =>
        columns.Select(name => properties.Find(property => property.Column.Name == name)!).ToArray() is var found && !found.Contains(null) ? found : null;

    public bool IsUniqueOn(IEnumerable<PropertyDraft> candidates) => candidates.ToHashSet() is var set
        && (set.SetEquals(Key) || Indexes.Exists(index => index is { IsUnique: true, Where: null, Sql: null, Descending: [] } && Find(index.Columns) is { } columns && set.SetEquals(columns)));
}

/// <summary>Hands out names that differ by more than case, as file names must.</summary>
internal sealed class NameScope
{
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    public void Reserve(params IEnumerable<string> names) => _taken.UnionWith(names);

    public bool IsFree(string name) => !_taken.Contains(name);

    /// <summary>The first choice that is free, or else the last with a number.</summary>
    public string Take(params string[] choices) => choices.Concat(Enumerable.Range(2, int.MaxValue - 2).Select(number => $"{choices[^1]}{number}")).First(_taken.Add);
}
