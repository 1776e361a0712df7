namespace OrmGen.Internal;

internal sealed class ConvertedType<TValue, TStored>(SqlType<TStored> stored, IValueConverter<TValue, TStored> converter)
    : SqlType<TValue>(stored.Storage)
{
    internal override bool IsConverted => true;

    public override TValue Read(RowReader row)
    {
        var value = stored.Read(row);
        try
        {
            return converter.FromStored(value);
        }
        catch (Exception error)
        {
            throw new InvalidCastException($"Its converter failed: {error.Message}", error);
        }
    }

    internal override void Write(ValueWriter writer, TValue value, bool storing) => stored.WriteOrNull(writer, ToStored(value), storing);

    internal override TValue Copy(TValue value) => converter.FromStored(stored.CopyOrNull(ToStored(value)));

    internal override TValue FromStored(object value) => converter.FromStored(stored.FromStored(value));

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
