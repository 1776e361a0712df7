namespace OrmGen;

/// <summary>Limits a decimal column. Values are rounded to the scale, half away from zero, and refused when too large.</summary>
/// <param name="precision">The total number of digits.</param>
/// <param name="scale">The number of digits after the point.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class PrecisionAttribute(int precision, int scale = 0) : Attribute
{
    /// <summary>The total number of digits.</summary>
    public int Precision { get; } = precision;

    /// <summary>The number of digits after the point.</summary>
    public int Scale { get; } = scale;
}
