using System.ComponentModel;

namespace OrmGen.Infrastructure;

/// <summary>Moves values of one C# type to and from the database. For generated code, not for applications.</summary>
/// <typeparam name="T">The C# type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SqlType<T> : ISerializedType
{
    private protected SqlType(Storage storage)
    {
        Storage = storage;
        Shape = storage.Shape;
    }

    internal Storage Storage { get; }

    internal long Shape { get; }

    /// <summary>The nullable form of this type, once it has been asked for.</summary>
    internal object? NullableTwin { get; set; }

    /// <summary>Whether a converter stands between the C# value and the stored one, which SQL functions would then miss.</summary>
    internal virtual bool IsConverted => false;

    internal virtual object? SerializerOptions => null;

    /// <summary>The type of a choice between a value of this type and others, which may have more places than its column.</summary>
    internal virtual SqlType<T> Unrounded => this;

    object? ISerializedType.SerializerOptions => SerializerOptions;

    /// <summary>Reads the row's next value.</summary>
    public abstract T Read(RowReader row);

    /// <summary>Reads a value that is not NULL, and returns false if it stands for null all the same, as a JSON null does.</summary>
    internal virtual bool TryRead(RowReader row, out T value)
    {
        value = Read(row);
        return true;
    }

    /// <summary>Writes a value that is not null. A value on its way into a column is <paramref name="storing"/>, and must fit it.</summary>
    internal abstract void Write(ValueWriter writer, T value, bool storing);

    /// <summary>Returns a value that later edits to <paramref name="value"/>, which is not null, cannot reach.</summary>
    internal virtual T Copy(T value) => value;

    /// <summary>
    /// Converts a value now, and returns what writes the result, which later edits to the value cannot reach. Null if the value
    /// can be copied instead. A copy made through a converter would be converted twice, which alters it if the converter is one-way.
    /// </summary>
    internal virtual FrozenValue? Freeze(T value) => null;

    /// <summary>The value for a stored one that the runtime made up, such as a new Guid key.</summary>
    internal virtual T FromStored(object stored) => (T)stored;

    /// <summary>The stored form of the member of an enum, or of an array's enum, that has this name in any case; otherwise null.</summary>
    internal virtual object? StoredFormOfName(string name) => null;

    internal T CopyOrNull(T value) => value is null ? value : Copy(value);

    internal void WriteOrNull(ValueWriter writer, T value, bool storing)
    {
        if (value is null)
        {
            writer.WriteNull(Storage);
        }
        else
        {
            Write(writer, value, storing);
        }
    }

    /// <summary>The same type, allowing NULL. Only for a <typeparamref name="T"/> that can hold null.</summary>
    internal SqlType<T> AllowingNull() =>
        Storage.IsNullable ? this : (SqlType<T>)(NullableTwin ??= new NullableReferenceType<T>(this));
}

/// <summary>Writes one value that has already been converted.</summary>
internal delegate void FrozenValue(ValueWriter writer, bool storing);

/// <summary>Lets the parts of a <c>[Json]</c> column be serialized like the whole.</summary>
internal interface ISerializedType
{
    /// <summary>Typed as object, so that an application without JSON columns can trim the serializer away.</summary>
    object? SerializerOptions { get; }
}
