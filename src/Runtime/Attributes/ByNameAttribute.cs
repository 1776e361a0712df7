namespace OrmGen;

/// <summary>Stores an enum as its member's name. Comparison and ordering still follow the C# value.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Enum)]
public sealed class ByNameAttribute : Attribute;
