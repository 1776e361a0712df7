using System.Text;
using System.Text.Json;

namespace OrmGen.Sqlite;

/// <summary>Reads typed values from cells.</summary>
internal abstract class CellReader : RowReader
{
    internal sealed override bool ReadBoolean() => Take().ToBoolean(StorageFormat.Default);

    internal sealed override bool ReadBoolean(Storage storage) => Take().ToBoolean(storage.Format);

    internal sealed override short ReadInt16() => checked((short)Take().ToInteger());

    internal sealed override int ReadInt32() => checked((int)Take().ToInteger());

    internal sealed override long ReadInt64() => Take().ToInteger();

    internal sealed override float ReadSingle()
    {
        var cell = Take();
        var value = cell.ToReal();
        return float.IsInfinity((float)value) && double.IsFinite(value) ? throw cell.IsNot("within the range of a float") : (float)value;
    }

    internal sealed override double ReadDouble() => Take().ToReal();

    internal sealed override decimal ReadDecimal(Storage storage) => Take().ToDecimal(storage);

    internal sealed override string ReadText() => Take().ToText();

    internal sealed override Guid ReadGuid(Storage storage) => Take().ToGuid(storage.Format);

    internal sealed override byte[] ReadBytes() => Take() is var cell && cell.Type == CellType.Blob ? cell.Bytes.ToArray() : throw cell.IsNot("a blob");

    internal sealed override DateTime ReadDateTime(Storage storage) => Take().ToDateTime(storage.Format);

    internal sealed override DateOnly ReadDate() => Take().ToDate();

    internal sealed override TimeOnly ReadTime() => Take().ToTime();

    internal sealed override TimeSpan ReadInterval(Storage storage) => Take().ToInterval(storage.Format);

    internal sealed override string ReadJson() => Take().ToText();

    internal sealed override RowReader ReadArray(Storage element, out int count)
    {
        var items = new ArrayReader(Take(), element);
        count = items.Count;
        return items;
    }

    internal sealed override Range<T> ReadRange<T>() => Range<T>.Parse(Take().ToText());

    internal sealed override object? ReadSpelled(Storage storage)
    {
        if (base.ReadSpelled(storage) is not { } value)
        {
            return null;
        }

        Position--;
        return Spellings.Of(Take(), value, storage) ?? value;
    }

    protected abstract Cell At(int ordinal);

    private Cell Take() => At(Next());
}

internal sealed class StatementReader : CellReader
{
    private PreparedStatement _statement = null!;

    public void Start(PreparedStatement statement) => _statement = statement;

    internal override string[] ColumnNames() => _statement.ColumnNames();

    protected override Cell At(int ordinal) => _statement.Column(ordinal);

    private protected override bool IsNull(int ordinal) => _statement.IsNull(ordinal);
}

/// <summary>The items of an array, which is stored as JSON, as the cells that a column of their type would hold.</summary>
internal sealed class ArrayReader : CellReader
{
    private readonly List<(CellType Type, long Number, byte[]? Bytes)> _items = [];

    public ArrayReader(Cell array, Storage element)
    {
        try
        {
            var json = new Utf8JsonReader(array.Bytes);
            if (array.Type != CellType.Text || !json.Read() || json.TokenType != JsonTokenType.StartArray)
            {
                throw new JsonException();
            }

            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                _items.Add(ReadItem(ref json, CellWriter.IsBlob(element)));
            }

            // Reading on fails if anything follows the array.
            json.Read();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw array.IsNot("a JSON array of single values");
        }
    }

    public int Count => _items.Count;

    public Cell this[int index] => At(index);

    protected override Cell At(int ordinal) => _items[ordinal] switch
    {
        (CellType.Integer, var number, _) => new(number),
        (CellType.Real, var bits, _) => new(BitConverter.Int64BitsToDouble(bits)),
        var (type, _, bytes) => new(type, bytes),
    };

    private protected override bool IsNull(int ordinal) => _items[ordinal].Type == CellType.Null;

    private static (CellType, long, byte[]?) ReadItem(ref Utf8JsonReader json, bool isBlob) => json.TokenType switch
    {
        JsonTokenType.Null => (CellType.Null, 0, null),
        JsonTokenType.True or JsonTokenType.False => (CellType.Integer, json.GetBoolean() ? 1 : 0, null),
        JsonTokenType.Number when json.TryGetInt64(out var integer) => (CellType.Integer, integer, null),
        JsonTokenType.Number => (CellType.Real, BitConverter.DoubleToInt64Bits(double.Parse(json.ValueSpan, System.Globalization.CultureInfo.InvariantCulture)), null),
        JsonTokenType.String when isBlob => (CellType.Blob, 0, Convert.FromHexString(json.GetString()!)),
        JsonTokenType.String => (CellType.Text, 0, json.ValueIsEscaped ? Encoding.UTF8.GetBytes(json.GetString()!) : json.ValueSpan.ToArray()),
        _ => throw new JsonException(),
    };
}
