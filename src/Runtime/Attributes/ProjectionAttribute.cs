namespace OrmGen;

/// <summary>Gives a partial type a static <c>From</c> method, so that queries can select into it.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class ProjectionAttribute : Attribute
{
    /// <summary><c>From</c> takes one expression for each member.</summary>
    public ProjectionAttribute()
    {
    }

    /// <summary><c>From</c> takes the model's columns, and matches members to them by name.</summary>
    public ProjectionAttribute(Type model) => Model = model;

    /// <summary>The model that members are matched to.</summary>
    public Type? Model { get; }

    /// <summary>Generates a property for each of the model's columns except these.</summary>
    public string[]? Exclude { get; set; }
}
