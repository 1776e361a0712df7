using System.Runtime.InteropServices;

namespace OrmGen.Internal;

/// <summary>What <c>T[]</c> and <c>List&lt;T&gt;</c> columns have in common.</summary>
internal abstract class CollectionType<TCollection, T>(SqlType<T> item)
    : SqlType<TCollection>(new(ValueKind.Array) { Element = item.Storage })
{
    public SqlType<T> Item => item;

    public override TCollection Read(RowReader row)
    {
        var source = row.ReadArray(item.Storage, out var count);
        var collection = Create(count);
        foreach (ref var slot in Items(collection))
        {
            slot = item.Read(source);
        }

        return collection;
    }

    internal override void Write(ValueWriter writer, TCollection value, bool storing) => ArrayItems.Write(writer, item, Items(value), storing);

    internal override TCollection Copy(TCollection value)
    {
        var source = Items(value);
        var copy = Create(source.Length);
        var target = Items(copy);
        for (var i = 0; i < source.Length; i++)
        {
            target[i] = item.CopyOrNull(source[i]);
        }

        return copy;
    }

    internal override FrozenValue? Freeze(TCollection value) => item.IsConverted ? ArrayItems.Freeze(item, Items(value).ToArray()) : null;

    internal override object? StoredFormOfName(string name) => item.StoredFormOfName(name);

    protected abstract TCollection Create(int count);

    protected abstract Span<T> Items(TCollection collection);
}

internal sealed class ArrayType<T>(SqlType<T> item) : CollectionType<T[], T>(item)
{
    protected override T[] Create(int count) => new T[count];

    protected override Span<T> Items(T[] collection) => collection;
}

internal sealed class ListType<T>(SqlType<T> item) : CollectionType<List<T>, T>(item)
{
    protected override List<T> Create(int count)
    {
        var list = new List<T>(count);
        CollectionsMarshal.SetCount(list, count);
        return list;
    }

    protected override Span<T> Items(List<T> collection) => CollectionsMarshal.AsSpan(collection);
}

internal static class ArrayItems
{
    public static FrozenValue Freeze<T>(SqlType<T> type, T[] items)
    {
        var frozen = Array.ConvertAll(items, item => item is null ? null : type.Freeze(item));
        return (writer, storing) => Write<T>(writer, type, items, storing, frozen);
    }

    public static void Write<T>(ValueWriter writer, SqlType<T> type, ReadOnlySpan<T> items, bool storing, FrozenValue?[]? frozen = null)
    {
        var target = writer.BeginArray(type.Storage, items.Length);
        for (var i = 0; i < items.Length; i++)
        {
            var item = items[i];
            if (storing && item is null && !type.Storage.IsNullable)
            {
                throw new ValueRefusedException("has a null item, which could not be read back. Remove it, or make the item type nullable.");
            }

            if (frozen?[i] is { } write)
            {
                write(target, storing);
            }
            else
            {
                type.WriteOrNull(target, item, storing);
            }
        }

        writer.EndArray(target);
    }
}
