using System.Collections;

namespace OrmGen.Internal;

/// <summary>Keeps values in their stored form, to show them or to compare them the way the database would.</summary>
internal sealed class CapturingWriter : ValueWriter
{
    public List<object?> Values { get; } = [];

    /// <summary>Compares captured values, arrays by their items.</summary>
    public static IEqualityComparer<object?> Comparer { get; } = EqualityComparer<object?>.Create(
        StructuralComparisons.StructuralEqualityComparer.Equals,
        value => value is null ? 0 : StructuralComparisons.StructuralEqualityComparer.GetHashCode(value));

    public static object? Capture<T>(SqlType<T> type, T value, bool storing = false)
    {
        var writer = new CapturingWriter();
        type.WriteOrNull(writer, value, storing);
        return writer.Values[0];
    }

    public override void WriteNull(Storage storage) => Values.Add(null);

    public override void WriteBoolean(bool value) => Values.Add(value);

    public override void WriteInt16(short value) => Values.Add(value);

    public override void WriteInt32(int value) => Values.Add(value);

    public override void WriteInt64(long value) => Values.Add(value);

    public override void WriteSingle(float value) => Values.Add(value);

    public override void WriteDouble(double value) => Values.Add(value);

    public override void WriteDecimal(decimal value) => Values.Add(value);

    public override void WriteText(string value) => Values.Add(value);

    public override void WriteGuid(Guid value, Storage storage) => Values.Add(value);

    public override void WriteBytes(byte[] value) => Values.Add(value);

    public override void WriteDateTime(DateTime value, Storage storage) => Values.Add(value);

    public override void WriteDate(DateOnly value) => Values.Add(value);

    public override void WriteTime(TimeOnly value) => Values.Add(value);

    public override void WriteInterval(TimeSpan value, Storage storage) => Values.Add(value);

    public override void WriteJson(string value) => Values.Add(value);

    public override ValueWriter BeginArray(Storage element, int count) => new CapturingWriter();

    public override void EndArray(ValueWriter items) => Values.Add(((CapturingWriter)items).Values.ToArray());

    public override void WriteRange<T>(Range<T> value) => Values.Add(value);
}
