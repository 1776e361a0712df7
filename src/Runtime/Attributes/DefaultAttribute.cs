namespace OrmGen;

/// <summary>
/// The column's default in the schema. OrmGen always writes the property's own value, so the default reaches only
/// <c>[DatabaseGenerated]</c> columns and rows inserted by other means.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class DefaultAttribute : Attribute
{
    /// <summary>A default given by <see cref="Sql"/>.</summary>
    public DefaultAttribute()
    {
    }

    /// <summary>A constant, or a <see cref="DatabaseDefault"/>. Decimals, Guids, dates and times may be given as invariant text.</summary>
    public DefaultAttribute(object value) => Value = value;

    /// <summary>The constant.</summary>
    public object? Value { get; }

    /// <summary>A SQL expression, sent as written to either engine.</summary>
    public string? Sql { get; set; }
}

/// <summary>Defaults that the database works out, on either engine.</summary>
public enum DatabaseDefault
{
    /// <summary>The current instant, UTC date or UTC time of day.</summary>
    Now = 1,

    /// <summary>A random Guid.</summary>
    NewGuid,
}
