using System.Runtime.InteropServices;

namespace OrmGen.Sqlite;

/// <summary>Builds a blob whose byte order is the order of the values in it. No part is a prefix of another, so parts can follow each other.</summary>
internal sealed class SortKey
{
    private readonly List<byte> _bytes = [];

    public ReadOnlySpan<byte> Bytes => CollectionsMarshal.AsSpan(_bytes);

    public SortKey Rank(int rank)
    {
        _bytes.Add((byte)rank);
        return this;
    }

    public SortKey Integer(long value)
    {
        for (var shift = 56; shift >= 0; shift -= 8)
        {
            _bytes.Add((byte)((value ^ long.MinValue) >> shift));
        }

        return this;
    }

    public SortKey Real(double value) => BitConverter.DoubleToInt64Bits(value + 0.0) is var bits && bits < 0 ? Integer(bits ^ long.MaxValue) : Integer(bits);

    public SortKey Number(BigDecimal value)
    {
        var (digits, exponent) = value.Scientific();
        Rank(value.Digits.Sign + 1);
        var start = _bytes.Count;
        Integer(exponent).Sequence(System.Text.Encoding.ASCII.GetBytes(digits));
        for (var i = start; value.Digits.Sign < 0 && i < _bytes.Count; i++)
        {
            _bytes[i] ^= 0xFF;
        }

        return this;
    }

    public SortKey Sequence(ReadOnlySpan<byte> bytes)
    {
        // A zero is followed by 1 when it is data and by 0 when it is the end.
        foreach (var next in bytes)
        {
            _bytes.Add(next);
            if (next == 0)
            {
                _bytes.Add(1);
            }
        }

        return Rank(0).Rank(0);
    }

    /// <summary>A stored scalar that is not NULL, in whatever format its type declares.</summary>
    public SortKey Value(Cell cell, Storage storage) => storage.Kind switch
    {
        _ when storage.Address != AddressKind.None => Sequence(AddressTexts.SortKey(cell.ToText())),
        ValueKind.Boolean => Integer(cell.ToBoolean(storage.Format) ? 1 : 0),
        ValueKind.Decimal => Number(BigDecimal.Of(cell)),
        ValueKind.Single => Real((float)cell.ToReal()),
        ValueKind.Double => Real(cell.ToReal()),
        ValueKind.Text or ValueKind.Bytes => cell.Type is CellType.Text or CellType.Blob ? Sequence(cell.Bytes) : throw cell.IsNot("text"),
        ValueKind.Guid => Sequence(cell.ToGuid(storage.Format).ToByteArray(bigEndian: true)),
        ValueKind.Instant or ValueKind.WallClock => Integer(cell.ToDateTime(storage.Format).Ticks),
        ValueKind.Date => Integer(cell.ToDate().DayNumber),
        ValueKind.Time => Integer(cell.ToTime().Ticks),
        ValueKind.Interval => Integer(cell.ToInterval(storage.Format).Ticks),
        _ => Integer(cell.ToInteger()),
    };

    public void WriteTo(Call call) => call.Write(new(CellType.Blob, Bytes));
}
