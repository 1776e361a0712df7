using System.Collections;

namespace OrmGen.Internal;

/// <summary>Keeps values in their stored form, to show them or to compare them the way the database would.</summary>
internal sealed class CapturingWriter : ValueWriter
{
    private bool _discards;

    /// <summary>Keeps nothing, for writing a value only to see whether its type refuses it.</summary>
    public static CapturingWriter Discarding { get; } = new() { _discards = true };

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
            case bool flag: writer.WriteBoolean(flag, storage); break;
            case SpelledValue spelled: writer.WriteSpelled(spelled, storage); break;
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

    public override void WriteNull(Storage storage) => Keep<object?>(null);

    public override void WriteBoolean(bool value) => Keep(value);

    public override void WriteSpelled(SpelledValue value, Storage storage) => Keep(value);

    public override void WriteInt16(short value) => Keep(value);

    public override void WriteInt32(int value) => Keep(value);

    public override void WriteInt64(long value) => Keep(value);

    public override void WriteSingle(float value) => Keep(value);

    public override void WriteDouble(double value) => Keep(value);

    public override void WriteDecimal(decimal value) => Keep(value);

    public override void WriteText(string value) => Keep(value);

    public override void WriteGuid(Guid value, Storage storage) => Keep(value);

    public override void WriteBytes(byte[] value) => Keep(value);

    public override void WriteDateTime(DateTime value, Storage storage) => Keep(value);

    public override void WriteDate(DateOnly value) => Keep(value);

    public override void WriteTime(TimeOnly value) => Keep(value);

    public override void WriteInterval(TimeSpan value, Storage storage) => Keep(value);

    public override void WriteJson(string value) => Keep(value);

    public override ValueWriter BeginArray(Storage element, int count) => _discards ? this : new CapturingWriter();

    public override void EndArray(ValueWriter items) => Keep(((CapturingWriter)items).Values.ToArray());

    public override void WriteRange<T>(Range<T> value) => Keep(value);

    private void Keep<T>(T value)
    {
        if (!_discards)
        {
            Values.Add(value);
        }
    }
}
