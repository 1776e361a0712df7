namespace OrmGen.Internal;

/// <summary>A value from the application, which is always sent as a parameter.</summary>
/// <param name="subject">The <see cref="Node"/> or <see cref="ColumnMapping"/> that the value stands beside, for error messages.</param>
internal abstract class ValueNode(object? subject) : Node
{
    public abstract long TypeShape { get; }

    /// <summary>Whether the value is made to fit a column as it is written.</summary>
    public virtual bool IsStoring => false;

    public sealed override void WriteShape(ShapeWriter shape) => shape.WriteValue(this);

    /// <summary>The same value on its way into a column of its C# type.</summary>
    public virtual ValueNode StoredIn(ColumnMapping column) => this;

    /// <summary>The same value sent through a converter; null if that takes another type.</summary>
    public virtual ValueNode? Through(Converter converter, Node? beside) => null;

    public void Write(ValueWriter writer)
    {
        try
        {
            WriteValue(writer);
        }
        catch (ValueRefusedException refused)
        {
            throw refused.For(ValueNodes.Describe(subject));
        }
    }

    public object? StoredForm()
    {
        var writer = new CapturingWriter();
        Write(writer);
        return writer.Values[0];
    }

    protected abstract void WriteValue(ValueWriter writer);
}

internal class ValueNode<T> : ValueNode
{
    private readonly SqlType<T> _type;

    public ValueNode(SqlType<T> type, T value, object? subject)
        : base(subject)
    {
        var storage = type.Storage;
        (_type, Value) = (type, value);
        if (storage.Converter is { } converter && !IsStoring)
        {
            converter.Observe(value);
        }

        if (storage.Kind == ValueKind.Json)
        {
            _type = StoredForm() is string text ? new SerializedDocument<T>(type, text) : type;
        }
        else if ((storage.Converter ?? storage.Element?.Converter) is null)
        {
            Value = ValueNodes.Copy(type, value, subject);
        }
        else if (ValueNodes.Freeze(type, value, subject) is { } frozen)
        {
            _type = new FrozenType<T>(type, frozen);
        }
    }

    public override Storage Storage => IsLastInstant ? _type.Storage with { IsLastInstant = true } : _type.Storage;

    public override long TypeShape => IsLastInstant ? Storage.Shape : _type.Shape;

    public T Value { get; }

    private bool IsLastInstant => _type.Storage.Kind is ValueKind.Instant or ValueKind.WallClock && Microseconds.IsLast(Value);

    public sealed override ValueNode? Through(Converter converter, Node? beside) => Value is null
        ? new StoredFormNode(converter.Storage.OrNull(), null)
        : converter.Parameter(Value, beside);

    public sealed override ValueNode StoredIn(ColumnMapping column) => column.Parameter(Value, storing: true);

    protected sealed override void WriteValue(ValueWriter writer) => _type.WriteOrNull(writer, Value, IsStoring);
}

/// <summary>Shows validation the value that an update gives a column.</summary>
internal interface IStoredValue
{
    object? Value { get; }
}

/// <summary>A value on its way into a column, whose length and precision it must fit.</summary>
internal sealed class StoredValueNode<T>(SqlType<T> type, T value, object? subject) : ValueNode<T>(type, value, subject), IStoredValue
{
    object? IStoredValue.Value => Value;

    public override bool IsStoring => true;
}

/// <summary>Any number of values in one parameter.</summary>
internal sealed class ListNode<T>(SqlType<T> type, T[] items, object? subject) : ValueNode(subject)
{
    public override Storage Storage => new(ValueKind.Array) { Element = Element };

    public override long TypeShape => ~Element.Shape;

    public T[] Items => items;

    private Storage Element => type.Storage.Kind is ValueKind.Instant or ValueKind.WallClock && Array.Exists(items, Microseconds.IsLast)
        ? type.Storage with { IsLastInstant = true }
        : type.Storage;

    /// <summary>Writes the items as they were converted, if they have a converter.</summary>
    public FrozenValue? Frozen { get; init; }

    public override ValueNode? Through(Converter converter, Node? beside) => converter.List(items, beside);

    protected override void WriteValue(ValueWriter writer)
    {
        var isPlain = !type.IsConverted && (typeof(T) == typeof(int) || typeof(T) == typeof(long) || typeof(T) == typeof(Guid));
        if (Frozen is not null)
        {
            Frozen(writer, storing: false);
        }
        else if (!isPlain || !writer.TryWriteWhole(items))
        {
            ArrayItems.Write(writer, type, items, storing: false);
        }
    }
}

/// <summary>Writes one value as it was converted when a query took it.</summary>
internal sealed class FrozenType<T>(SqlType<T> type, FrozenValue frozen) : SqlType<T>(type.Storage)
{
    public override T Read(RowReader row) => type.Read(row);

    internal override void Write(ValueWriter writer, T value, bool storing) => frozen(writer, storing);
}

internal static class ValueNodes
{
    public static FrozenValue? Freeze<T>(SqlType<T> type, T value, object? subject)
    {
        try
        {
            return value is null ? null : type.Freeze(value);
        }
        catch (ValueRefusedException refused)
        {
            throw refused.For(Describe(subject));
        }
    }

    /// <summary>Copies arrays and documents, so that a query keeps the value it was built with.</summary>
    public static T Copy<T>(SqlType<T> type, T value, object? subject)
    {
        try
        {
            return type.CopyOrNull(value);
        }
        catch (ValueRefusedException refused)
        {
            throw refused.For(Describe(subject));
        }
    }

    public static string Describe(object? subject) => subject switch
    {
        Node node => node.Description,
        ColumnMapping column => column.Description,
        _ => "a parameter",
    };
}
