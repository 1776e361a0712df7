namespace OrmGen;

/// <summary>Stores a property as JSON, with System.Text.Json's web defaults, and generates typed paths into it.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class JsonAttribute : Attribute
{
    /// <summary>Serializes by reflection, which does not work under Native AOT.</summary>
    public JsonAttribute()
    {
    }

    /// <summary>Takes type information from a <c>JsonSerializerContext</c>. The context's options are ignored.</summary>
    public JsonAttribute(Type context) => Context = context;

    /// <summary>The serializer context.</summary>
    public Type? Context { get; }
}
