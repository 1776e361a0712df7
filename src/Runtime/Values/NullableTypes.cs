namespace OrmGen.Internal;

internal sealed class NullableValueType<T>(SqlType<T> inner) : SqlType<T?>(inner.Storage.OrNull())
    where T : struct
{
    public SqlType<T> Inner => inner;

    internal override bool IsConverted => inner.IsConverted;

    internal override object? SerializerOptions => inner.SerializerOptions;

    public override T? Read(RowReader row) => row.TrySkipNull() ? null : inner.Read(row);

    internal override void Write(ValueWriter writer, T? value, bool storing) => inner.Write(writer, value.GetValueOrDefault(), storing);

    internal override T? Copy(T? value) => inner.Copy(value.GetValueOrDefault());
}

internal sealed class NullableReferenceType<T>(SqlType<T> inner) : SqlType<T>(inner.Storage.OrNull())
{
    public SqlType<T> Inner => inner;

    internal override bool IsConverted => inner.IsConverted;

    internal override object? SerializerOptions => inner.SerializerOptions;

    public override T Read(RowReader row) => row.TrySkipNull() ? default! : inner.Read(row);

    internal override void Write(ValueWriter writer, T value, bool storing) => inner.Write(writer, value, storing);

    internal override T Copy(T value) => inner.Copy(value);
}
