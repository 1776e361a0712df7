namespace OrmGen.Internal;

internal sealed class NullableValueType<T>(SqlType<T> inner) : SqlType<T?>(inner.Storage.OrNull())
    where T : struct
{
    private readonly bool _isJson = inner.Storage.Kind == ValueKind.Json;

    public SqlType<T> Inner => inner;

    internal override bool IsConverted => inner.IsConverted;

    internal override object? SerializerOptions => inner.SerializerOptions;

    internal override object? StoredFormOfName(string name) => inner.StoredFormOfName(name);

    internal override SqlType<T?> Unrounded => Storage.Precision > 0 ? SqlTypes.NullableValue(inner.Unrounded) : this;

    public override T? Read(RowReader row) => row.TrySkipNull() ? null : !_isJson ? inner.Read(row) : inner.TryRead(row, out var value) ? value : null;

    internal override void Write(ValueWriter writer, T? value, bool storing) => inner.Write(writer, value.GetValueOrDefault(), storing);

    internal override T? Copy(T? value) => inner.Copy(value.GetValueOrDefault());

    internal override FrozenValue? Freeze(T? value) => inner.Freeze(value.GetValueOrDefault());
}

internal sealed class NullableReferenceType<T>(SqlType<T> inner) : SqlType<T>(inner.Storage.OrNull())
{
    private readonly bool _isJson = inner.Storage.Kind == ValueKind.Json;

    public SqlType<T> Inner => inner;

    internal override bool IsConverted => inner.IsConverted;

    internal override object? SerializerOptions => inner.SerializerOptions;

    internal override object? StoredFormOfName(string name) => inner.StoredFormOfName(name);

    public override T Read(RowReader row) => row.TrySkipNull() ? default! : !_isJson ? inner.Read(row) : inner.TryRead(row, out var value) ? value : default!;

    internal override void Write(ValueWriter writer, T value, bool storing) => inner.Write(writer, value, storing);

    internal override T Copy(T value) => inner.Copy(value);

    internal override FrozenValue? Freeze(T value) => inner.Freeze(value);
}
