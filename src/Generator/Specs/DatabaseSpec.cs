namespace OrmGen.Generator.Specs;

/// <summary>Everything that a database's generated file is made from.</summary>
internal sealed record DatabaseSpec(DeclarationSpec Declaration, bool NeedsBaseClass, bool NeedsConstructor, EquatableArray<TableSpec> Tables)
{
    /// <summary>Whether it can be created from its options alone, as dependency injection needs.</summary>
    public bool HasFactory { get; init; }
}

internal sealed record TableSpec(string Property, string Table, ModelRef Model);
