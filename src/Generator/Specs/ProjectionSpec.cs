namespace OrmGen.Generator.Specs;

/// <summary>Everything that a projection's generated file is made from. <paramref name="Model"/> is null for the positional form.</summary>
internal sealed record ProjectionSpec(DeclarationSpec Declaration, ModelRef? Model, EquatableArray<ProjectionMemberSpec> Members, ConstructionSpec Construction)
{
    public const string RegisterMethod = "OrmGenRegisterRow";

    public bool CanReadRawRows => Members.All(member => member.RawFactory is not null);
}

/// <summary>One selected value.</summary>
/// <param name="Name">The member.</param>
/// <param name="Type">The type that is selected for it.</param>
/// <param name="RawName">The column that a raw query gives it in.</param>
/// <param name="RawFactory">Builds the <c>SqlType</c> that reads that column, or null if one column cannot hold the member.</param>
/// <param name="IsGenerated">Whether its property is generated too.</param>
internal sealed record ProjectionMemberSpec(string Name, TypeRef Type, string RawName, string? RawFactory, bool IsGenerated);
