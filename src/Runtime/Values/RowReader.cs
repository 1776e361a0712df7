using System.ComponentModel;

namespace OrmGen.Infrastructure;

/// <summary>A result row, read from left to right. For generated code, not for applications.</summary>
/// <remarks>A provider throws <see cref="InvalidCastException"/> for a value of the wrong type; the caller adds the column's name.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RowReader
{
    private protected RowReader()
    {
    }

    /// <summary>How many values of the row have been taken.</summary>
    internal int Position { get; set; }

    /// <summary>Where each value is in the result, for raw SQL. Null when they come in order.</summary>
    internal int[]? Ordinals { get; set; }

    /// <summary>Fills the included associations of the models in the row.</summary>
    internal GraphLoader? Graph { get; set; }

    /// <summary>True while a mapping function runs, whose exceptions say nothing about the stored value.</summary>
    internal bool IsInApplicationCode { get; set; }

    /// <summary>Forgets the last statement, so that a provider can use one reader for many.</summary>
    internal void Clear() => (Ordinals, Graph, IsInApplicationCode) = (null, null, false);

    internal virtual string[] ColumnNames() => [];

    internal bool IsNullAhead(int offset) => IsNull(OrdinalOf(Position + offset));

    internal bool TrySkipNull()
    {
        if (!IsNull(OrdinalOf(Position)))
        {
            return false;
        }

        Position++;
        return true;
    }

    internal abstract bool ReadBoolean();

    internal virtual bool ReadBoolean(Storage storage) => ReadBoolean();

    /// <summary>Reads a stored form, as a <see cref="SpelledValue"/> if it is not stored as OrmGen would store it.</summary>
    internal virtual object? ReadSpelled(Storage storage) => StoredForms.Read(this, storage);

    internal abstract short ReadInt16();

    internal abstract int ReadInt32();

    internal abstract long ReadInt64();

    internal abstract float ReadSingle();

    internal abstract double ReadDouble();

    internal abstract decimal ReadDecimal(Storage storage);

    internal abstract string ReadText();

    internal virtual string ReadAddress(AddressKind kind) => ReadText();

    /// <summary>Reads a dictionary of texts, as JSON.</summary>
    internal virtual string ReadPairs() => ReadJson();

    internal virtual char ReadCharacter() => char.Parse(ReadText());

    internal abstract Guid ReadGuid(Storage storage);

    internal abstract byte[] ReadBytes();

    /// <summary>Reads an instant as UTC or a wall-clock time. The caller sets the Kind.</summary>
    internal abstract DateTime ReadDateTime(Storage storage);

    internal abstract DateOnly ReadDate();

    internal abstract TimeOnly ReadTime();

    internal abstract TimeSpan ReadInterval(Storage storage);

    internal abstract string ReadJson();

    /// <summary>Reads an array as a row of its items.</summary>
    internal abstract RowReader ReadArray(Storage element, out int count);

    internal abstract Range<T> ReadRange<T>()
        where T : struct, IComparable<T>;

    private protected abstract bool IsNull(int ordinal);

    private protected int Next() => OrdinalOf(Position++);

    private int OrdinalOf(int position) => Ordinals is null ? position : Ordinals[position];
}
