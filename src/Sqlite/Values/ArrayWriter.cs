using System.Buffers;
using System.Globalization;
using System.Text;

namespace OrmGen.Sqlite;

/// <summary>Writes an array, or a list parameter, as JSON whose items are in the formats of columns.</summary>
internal sealed class ArrayWriter : CellWriter
{
    private const int LargestKept = 64 * 1024;

    [ThreadStatic]
    private static ArrayWriter? t_idle;

    private readonly ArrayBufferWriter<byte> _json = new();

    public static ArrayWriter Start()
    {
        var writer = t_idle ?? new();
        t_idle = null;
        return writer;
    }

    public void Finish(CellWriter target)
    {
        _json.Write(_json.WrittenCount == 0 ? "[]"u8 : "]"u8);
        target.Write(new(CellType.Text, _json.WrittenSpan));
        _json.ResetWrittenCount();
        t_idle = _json.Capacity <= LargestKept ? this : null;
    }

    public override void WriteBoolean(bool value) => Item(value ? "true"u8 : "false"u8);

    public override void Write(Cell cell)
    {
        switch (cell.Type)
        {
            case CellType.Null: Item("null"u8); break;
            case CellType.Integer: Number(cell.Integer); break;
            case CellType.Real when double.IsFinite(cell.Real): Real(cell.Real); break;

            // JSON has no infinity, but a number too large for a double reads as one.
            case CellType.Real: Item(cell.Real > 0 ? "9e999"u8 : "-9e999"u8); break;
            case CellType.Blob: Text(Encoding.ASCII.GetBytes(Convert.ToHexString(cell.Bytes))); break;
            default: Text(cell.Bytes); break;
        }
    }

    private void Item(ReadOnlySpan<byte> start)
    {
        _json.GetSpan(1)[0] = _json.WrittenCount == 0 ? (byte)'[' : (byte)',';
        _json.Advance(1);
        _json.Write(start);
    }

    private void Number<T>(T number)
        where T : IUtf8SpanFormattable
    {
        Item(default);
        number.TryFormat(_json.GetSpan(32), out var length, default, CultureInfo.InvariantCulture);
        _json.Advance(length);
    }

    private void Real(double number)
    {
        var start = _json.WrittenCount;
        Number(number);

        // Without a point SQLite would take the digits as an exact integer, which a large double is not.
        if (!_json.WrittenSpan[start..].ContainsAny(".E"u8))
        {
            _json.Write(".0"u8);
        }
    }

    private void Text(ReadOnlySpan<byte> text)
    {
        Item("\""u8);
        foreach (var next in text)
        {
            if (next is < 0x20 or (byte)'"' or (byte)'\\')
            {
                _json.Write(Encoding.ASCII.GetBytes(next < 0x20 ? $"\\u{next:x4}" : $"\\{(char)next}"));
            }
            else
            {
                _json.GetSpan(1)[0] = next;
                _json.Advance(1);
            }
        }

        _json.Write("\""u8);
    }
}
