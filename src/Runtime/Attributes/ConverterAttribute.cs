namespace OrmGen;

/// <summary>Stores a property, or every use of a type, as another type.</summary>
/// <param name="converter">An <see cref="IValueConverter{TValue, TStored}"/> with a parameterless constructor.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Enum, Inherited = false)]
public sealed class ConverterAttribute(Type converter) : Attribute
{
    /// <summary>The converter's type.</summary>
    public Type Converter { get; } = converter;
}

/// <summary>Converts between a property's type and a type that OrmGen can store. It never sees null, and is shared between threads.</summary>
/// <typeparam name="TValue">The property's type.</typeparam>
/// <typeparam name="TStored">The stored type. Filters and ordering compare values of this type.</typeparam>
public interface IValueConverter<TValue, TStored>
{
    /// <summary>Converts a value on its way to the database.</summary>
    TStored ToStored(TValue value);

    /// <summary>Converts a value read from the database.</summary>
    TValue FromStored(TStored stored);
}
