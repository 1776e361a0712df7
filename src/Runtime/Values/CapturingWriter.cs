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

    /// <summary>Writes a captured value to another writer.</summary>
    public static void Replay(object? value, Storage storage, ValueWriter writer)
    {
        switch (value)
        {
            case null: writer.WriteNull(storage); break;
            case bool flag: writer.WriteBoolean(flag); break;
            case short number: writer.WriteInt16(number); break;
            case int number: writer.WriteInt32(number); break;
            case long number: writer.WriteInt64(number); break;
            case float number: writer.WriteSingle(number); break;
            case double number: writer.WriteDouble(number); break;
            case decimal number: writer.WriteDecimal(number); break;
            case Guid guid: writer.WriteGuid(guid, storage); break;
            case byte[] bytes: writer.WriteBytes(bytes); break;
            case DateTime time: writer.WriteDateTime(time, storage); break;
            case DateOnly date: writer.WriteDate(date); break;
            case TimeOnly time: writer.WriteTime(time); break;
            case TimeSpan span: writer.WriteInterval(span, storage); break;
            case object?[] items:
                var target = writer.BeginArray(storage.Element!, items.Length);
                Array.ForEach(items, item => Replay(item, storage.Element!, target));
                writer.EndArray(target);
                break;
            default:
                // Text and JSON are strings already, and a range's text is what both engines read.
                writer.WriteText(value.ToString()!);
                break;
        }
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
