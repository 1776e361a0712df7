namespace OrmGen.Internal;

/// <summary>A value that is already in its stored form, because it came from a user's text and never had a C# type.</summary>
internal sealed class StoredFormNode(Storage storage, object? value) : ValueNode(null)
{
    public override Storage Storage => storage;

    public override long TypeShape => storage.Shape;

    protected override void WriteValue(ValueWriter writer)
    {
        switch (value)
        {
            case string json when storage.Kind == ValueKind.Json: writer.WriteJson(json); break;
            case Range<int> range: writer.WriteRange(range); break;
            case Range<long> range: writer.WriteRange(range); break;
            case Range<decimal> range: writer.WriteRange(range); break;
            case Range<DateOnly> range: writer.WriteRange(range); break;
            case Range<DateTime> range: writer.WriteRange(range); break;
            default: CapturingWriter.Replay(value, storage, writer); break;
        }
    }
}
