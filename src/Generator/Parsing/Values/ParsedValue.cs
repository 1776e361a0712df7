namespace OrmGen.Generator.Parsing;

/// <summary>What a column holds, as far as the rules for keys, indexes and arrays care.</summary>
internal enum StoredKind
{
    Scalar,

    /// <summary>A short, int, long or Guid: what the runtime can generate for a key.</summary>
    Identity,
    Array,
    Range,
    Json,
}

/// <summary>How a C# type is stored.</summary>
/// <param name="Symbol">The type, not nullable.</param>
/// <param name="Spec">What generated code needs of it.</param>
/// <param name="SqlName">Its PostgreSQL type, for documentation.</param>
/// <param name="Kind">What the column holds, after any converter.</param>
internal sealed record ParsedValue(ITypeSymbol Symbol, ValueSpec Spec, string SqlName, StoredKind Kind)
{
    /// <summary>An array's item, or what a converter stores.</summary>
    public ParsedValue? Inner { get; init; }

    public INamedTypeSymbol? Converter { get; init; }

    /// <summary>Set by <c>[Json]</c>.</summary>
    public bool IsSerialized { get; init; }

    /// <summary>Set for the dictionary of an hstore.</summary>
    public bool IsPairs { get; init; }

    /// <summary>The column's type on PostgreSQL unless <c>[Column]</c> names one, where that is not <see cref="SqlName"/>.</summary>
    public string? TypeName { get; init; }

    /// <summary>Whether the stored value is the C# value's own JSON, which paths can reach into.</summary>
    public bool HasJsonPaths => Kind == StoredKind.Json && Converter is null;
}
