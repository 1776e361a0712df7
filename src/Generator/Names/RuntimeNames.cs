namespace OrmGen.Generator.Names;

/// <summary>The runtime's names as generated code spells them.</summary>
internal static class RuntimeNames
{
    public const string Api = "global::OrmGen";
    public const string Infrastructure = "global::OrmGen.Infrastructure";
    public const string SqlTypes = Infrastructure + ".SqlTypes";
    public const string GeneratedCalls = Infrastructure + ".GeneratedCalls";
    public const string ReflectionResolver = "global::System.Text.Json.Serialization.Metadata.DefaultJsonTypeInfoResolver";
}
