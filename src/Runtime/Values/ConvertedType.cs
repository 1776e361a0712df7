using System.Runtime.CompilerServices;

namespace OrmGen.Internal;

internal sealed class ConvertedType<TValue, TStored>(SqlType<TStored> stored, IValueConverter<TValue, TStored> converter)
    : SqlType<TValue>(stored.Storage with { Converter = new Converter<TValue, TStored>(stored, converter) })
{
    internal override bool IsConverted => true;

    private static bool IsImmutable => typeof(TValue) == typeof(string) || !RuntimeHelpers.IsReferenceOrContainsReferences<TValue>();

    private Converter<TValue, TStored> Traits => (Converter<TValue, TStored>)Storage.Converter!;

    public override TValue Read(RowReader row) => Loaded(stored.Read(row));

    internal override bool TryRead(RowReader row, out TValue value)
    {
        var isPresent = stored.TryRead(row, out var found);
        value = isPresent ? Loaded(found) : default!;
        return isPresent;
    }

    internal override void Write(ValueWriter writer, TValue value, bool storing) => stored.WriteOrNull(writer, ToStored(value), storing);

    internal override TValue Copy(TValue value) => IsImmutable ? value : converter.FromStored(stored.CopyOrNull(ToStored(value)));

    internal override FrozenValue? Freeze(TValue value) => IsImmutable ? null : Writing(stored.CopyOrNull(ToStored(value)));

    internal override object? StoredFormOfName(string name) => Storage.Converter!.StoredFormOfName(name);

    internal override TValue FromStored(object value) => converter.FromStored(stored.FromStored(value));

    private FrozenValue Writing(TStored value) => (writer, storing) => stored.WriteOrNull(writer, value, storing);

    private TValue Loaded(TStored value)
    {
        try
        {
            var loaded = converter.FromStored(value);
            Traits.ObserveOwnType(loaded);
            return loaded;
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
            Traits.ObserveOwnType(value);
            return converter.ToStored(value);
        }
        catch (Exception error)
        {
            throw new ValueRefusedException($"was refused by its converter: {error.Message}", error);
        }
    }
}
