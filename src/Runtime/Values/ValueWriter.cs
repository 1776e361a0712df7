namespace OrmGen.Internal;

/// <summary>Takes values one after another: a statement's parameters, a copied row or the items of an array.</summary>
internal abstract class ValueWriter
{
    public abstract void WriteNull(Storage storage);

    public abstract void WriteBoolean(bool value);

    public virtual void WriteBoolean(bool value, Storage storage) => WriteBoolean(value);

    public virtual void WriteSpelled(SpelledValue value, Storage storage) => CapturingWriter.Replay(value.Value, storage, this);

    public abstract void WriteInt16(short value);

    public abstract void WriteInt32(int value);

    public abstract void WriteInt64(long value);

    public abstract void WriteSingle(float value);

    public abstract void WriteDouble(double value);

    public abstract void WriteDecimal(decimal value);

    public abstract void WriteText(string value);

    /// <summary>Writes text for the engine to read as whatever type the statement needs there.</summary>
    public virtual void WriteUntyped(string value) => WriteText(value);

    public abstract void WriteGuid(Guid value, Storage storage);

    public abstract void WriteBytes(byte[] value);

    /// <summary>Writes whole microseconds, of Kind Utc for an instant and Unspecified for a wall-clock time.</summary>
    public abstract void WriteDateTime(DateTime value, Storage storage);

    public abstract void WriteDate(DateOnly value);

    public abstract void WriteTime(TimeOnly value);

    public abstract void WriteInterval(TimeSpan value, Storage storage);

    public abstract void WriteJson(string value);

    /// <summary>Returns the writer for an array's items, which then goes to <see cref="EndArray"/>.</summary>
    public abstract ValueWriter BeginArray(Storage element, int count);

    public abstract void EndArray(ValueWriter items);

    /// <summary>Writes integers or Guids in one step, if the provider can take the array as it is.</summary>
    public virtual bool TryWriteWhole(Array items) => false;

    public abstract void WriteRange<T>(Range<T> value)
        where T : struct, IComparable<T>;
}

/// <summary>A value that one of the engines cannot hold. Whoever knows the column turns it into <see cref="InvalidValueException"/>.</summary>
internal sealed class ValueRefusedException(string reason, Exception? inner = null) : Exception(reason, inner)
{
    public InvalidValueException For(string subject) => new($"The value for {subject} {Message}", InnerException);
}
