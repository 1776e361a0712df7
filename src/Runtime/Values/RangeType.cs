namespace OrmGen.Internal;

internal sealed class RangeType<T>() : SqlType<Range<T>>(new(ValueKind.Range) { Element = Bound.Storage })
    where T : struct, IComparable<T>
{
    /// <summary>The type of a bound. Inside a range an instant has one format, whichever C# type holds it.</summary>
    public static readonly SqlType<T> Bound = new ScalarType<T>(ScalarType<T>.Default.Storage with { Format = StorageFormat.Default });

    public static readonly RangeType<T> Default = new();

    public override Range<T> Read(RowReader row) => typeof(T) == typeof(DateTimeOffset)
        ? (Range<T>)(object)row.ReadRange<DateTime>().Convert(static bound => new DateTimeOffset(bound))
        : row.ReadRange<T>();

    internal override void Write(ValueWriter writer, Range<T> value, bool storing)
    {
        if (typeof(T) == typeof(DateTimeOffset))
        {
            writer.WriteRange(((Range<DateTimeOffset>)(object)value).Convert(static bound => bound.UtcDateTime));
        }
        else
        {
            writer.WriteRange(value);
        }
    }
}
