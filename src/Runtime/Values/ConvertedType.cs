namespace OrmGen.Internal;

internal sealed class ConvertedType<TValue, TStored>(SqlType<TStored> stored, IValueConverter<TValue, TStored> converter)
    : SqlType<TValue>(stored.Storage)
{
    internal override bool IsConverted => true;

    public override TValue Read(RowReader row) => Loaded(stored.Read(row));

    internal override bool TryRead(RowReader row, out TValue value)
    {
        var isPresent = stored.TryRead(row, out var found);
        value = isPresent ? Loaded(found) : default!;
        return isPresent;
    }

    internal override void Write(ValueWriter writer, TValue value, bool storing) => stored.WriteOrNull(writer, ToStored(value), storing);

    internal override TValue Copy(TValue value) => converter.FromStored(stored.CopyOrNull(ToStored(value)));

    internal override TValue FromStored(object value) => converter.FromStored(stored.FromStored(value));

    private TValue Loaded(TStored value)
    {
        try
        {
            return converter.FromStored(value);
        }
        catch (Exception error)
        {
            throw new InvalidCastException($"Its converter failed: {error.Message}", error);
        }
    }

    private TStored ToStored(TValue value)
    {
        try
        {
            return converter.ToStored(value);
        }
        catch (Exception error)
        {
            throw new ValueRefusedException($"was refused by its converter: {error.Message}", error);
        }
    }
}
