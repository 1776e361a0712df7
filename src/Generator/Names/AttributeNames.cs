namespace OrmGen.Generator.Names;

/// <summary>The metadata names of the attributes that the generator reads.</summary>
internal static class AttributeNames
{
    public const string AssociationScope = "OrmGen.AssociationScopeAttribute";
    public const string BelongsTo = "OrmGen.BelongsToAttribute";
    public const string BelongsToMany = "OrmGen.BelongsToManyAttribute";
    public const string ByName = "OrmGen.ByNameAttribute";
    public const string Check = "OrmGen.CheckAttribute";
    public const string Converter = "OrmGen.ConverterAttribute";
    public const string CreatedAt = "OrmGen.CreatedAtAttribute";
    public const string Database = "OrmGen.DatabaseAttribute";
    public const string Default = "OrmGen.DefaultAttribute";
    public const string DeletedAt = "OrmGen.DeletedAtAttribute";
    public const string HasMany = "OrmGen.HasManyAttribute";
    public const string HasOne = "OrmGen.HasOneAttribute";
    public const string Hook = "OrmGen.HookAttribute";
    public const string Index = "OrmGen.IndexAttribute";
    public const string Json = "OrmGen.JsonAttribute";
    public const string Model = "OrmGen.ModelAttribute";
    public const string ModelDefaults = "OrmGen.ModelDefaultsAttribute";
    public const string Precision = "OrmGen.PrecisionAttribute";
    public const string Projection = "OrmGen.ProjectionAttribute";
    public const string Scope = "OrmGen.ScopeAttribute";
    public const string StoredAs = "OrmGen.StoredAsAttribute";
    public const string StoredName = "OrmGen.StoredNameAttribute";
    public const string Unique = "OrmGen.UniqueAttribute";
    public const string UpdatedAt = "OrmGen.UpdatedAtAttribute";
    public const string Version = "OrmGen.VersionAttribute";

    public const string Key = Annotations + "KeyAttribute";
    public const string MaxLength = Annotations + "MaxLengthAttribute";
    public const string StringLength = Annotations + "StringLengthAttribute";
    public const string Timestamp = Annotations + "TimestampAttribute";
    public const string ConcurrencyCheck = Annotations + "ConcurrencyCheckAttribute";
    public const string Column = Annotations + "Schema.ColumnAttribute";
    public const string ComplexType = Annotations + "Schema.ComplexTypeAttribute";
    public const string DatabaseGenerated = Annotations + "Schema.DatabaseGeneratedAttribute";
    public const string ForeignKey = Annotations + "Schema.ForeignKeyAttribute";
    public const string InverseProperty = Annotations + "Schema.InversePropertyAttribute";
    public const string NotMapped = Annotations + "Schema.NotMappedAttribute";
    public const string Table = Annotations + "Schema.TableAttribute";

    public const string JsonConstructor = Serialization + "JsonConstructorAttribute";
    public const string JsonConverter = Serialization + "JsonConverterAttribute";
    public const string JsonDerivedType = Serialization + "JsonDerivedTypeAttribute";
    public const string JsonExtensionData = Serialization + "JsonExtensionDataAttribute";
    public const string JsonIgnore = Serialization + "JsonIgnoreAttribute";
    public const string JsonInclude = Serialization + "JsonIncludeAttribute";
    public const string JsonNumberHandling = Serialization + "JsonNumberHandlingAttribute";
    public const string JsonObjectCreationHandling = Serialization + "JsonObjectCreationHandlingAttribute";
    public const string JsonPropertyName = Serialization + "JsonPropertyNameAttribute";
    public const string JsonSerializable = Serialization + "JsonSerializableAttribute";
    public const string JsonStringEnumMemberName = Serialization + "JsonStringEnumMemberNameAttribute";

    public const string AttributeUsage = "System.AttributeUsageAttribute";
    public const string CompilerGenerated = "System.Runtime.CompilerServices.CompilerGeneratedAttribute";
    public const string Flags = "System.FlagsAttribute";
    public const string Obsolete = "System.ObsoleteAttribute";
    public const string SetsRequiredMembers = "System.Diagnostics.CodeAnalysis.SetsRequiredMembersAttribute";

    private const string Annotations = "System.ComponentModel.DataAnnotations.";
    private const string Serialization = "System.Text.Json.Serialization.";
}
