namespace OrmGen;

/// <summary>Turns a partial class into a <see cref="Database"/> with one table property for each model.</summary>
/// <param name="models">The models. With none, every model in the assembly.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class DatabaseAttribute(params Type[] models) : Attribute
{
    /// <summary>The listed models.</summary>
    public IReadOnlyList<Type> Models { get; } = models;
}
