namespace OrmGen.Generator;

/// <summary>The pipeline's tracked steps.</summary>
internal static class StepNames
{
    public const string Models = nameof(Models);
    public const string Projections = nameof(Projections);
    public const string Databases = nameof(Databases);
    public const string Migrations = nameof(Migrations);
    public const string ConvertedTypes = nameof(ConvertedTypes);
    public const string NamedEnums = nameof(NamedEnums);
    public const string RawTypes = nameof(RawTypes);
    public const string RawRows = nameof(RawRows);
}
