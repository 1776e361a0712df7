namespace OrmGen.Generator.Specs;

/// <summary>Everything that a database's generated file is made from.</summary>
internal sealed record DatabaseSpec(DeclarationSpec Declaration, bool NeedsBaseClass, bool NeedsConstructor, EquatableArray<TableSpec> Tables);

internal sealed record TableSpec(string Property, string Table, ModelRef Model);
