namespace OrmGen;

/// <summary>
/// Turns a static method of a model into a method of its queries and includes. It takes the model's columns and returns
/// a condition, or takes a query and returns one; further parameters become the scope's arguments.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ScopeAttribute : Attribute
{
    /// <summary>
    /// Applies a condition wherever the model is queried. With parameters it is a boundary, such as a tenant: they come from
    /// <c>WithScopeValue</c>, it guards every write as well, and only its name lifts it.
    /// </summary>
    public bool Default { get; set; }

    /// <summary>The scope's name. By default it is the method's.</summary>
    public string? Name { get; set; }
}

/// <summary>
/// Fixes a property's value for an association: reading filters on it, and linking writes it. The property is the target's,
/// except that for a <c>[BelongsTo]</c> it is this model's.
/// </summary>
/// <param name="property">The property's name.</param>
/// <param name="value">Its value.</param>
[AttributeUsage(AttributeTargets.Property, AllowMultiple = true)]
public sealed class AssociationScopeAttribute(string property, object value) : Attribute
{
    /// <summary>The property's name.</summary>
    public string Property { get; } = property;

    /// <summary>Its value.</summary>
    public object Value { get; } = value;

    /// <summary>Whether the property is the join model's instead.</summary>
    public bool Through { get; set; }
}
