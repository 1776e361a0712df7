namespace OrmGen;

/// <summary>Gives a member of an enum another name in the database, where <see cref="ByNameAttribute"/> stores it.</summary>
/// <param name="name">The text to store, which no other member of the enum has.</param>
[AttributeUsage(AttributeTargets.Field)]
public sealed class StoredNameAttribute(string name) : Attribute
{
    /// <summary>The text to store.</summary>
    public string Name { get; } = name;
}
