namespace OrmGen.Sqlite;

/// <summary>Other programs write some values in more ways than OrmGen does, such as <c>9.50</c> or <c>09:30</c>. This tells what such a cell is read as.</summary>
internal static class Spellings
{
    public static bool Vary(Storage storage) => IsTextInstant(storage)
        || storage is { Kind: ValueKind.Decimal or ValueKind.Single or ValueKind.Time } or { Kind: ValueKind.Interval, Format: not StorageFormat.TimeSpanMicroseconds };

    public static bool IsTextInstant(Storage storage) =>
        storage is { Kind: ValueKind.Instant or ValueKind.WallClock, Format: not (StorageFormat.UnixSeconds or StorageFormat.UnixMilliseconds) };

    /// <summary>Writes the cell as OrmGen would write the value that it reads from it.</summary>
    public static void WriteOwn(Cell cell, Storage storage, CellWriter target)
    {
        switch (storage.Kind)
        {
            case ValueKind.Decimal:
                var number = storage.Precision > 0 ? BigDecimal.Of(cell).Round(storage.Scale) : BigDecimal.Of(cell);
                target.WriteText((number.AsDecimal() ?? number).ToString());
                break;
            case ValueKind.Single: target.WriteSingle((float)cell.ToReal()); break;
            case ValueKind.Time: target.WriteTime(new(Microseconds.Of(cell.ToTime().Ticks))); break;
            case ValueKind.Interval: target.WriteInterval(new(Microseconds.Of(cell.ToInterval(storage.Format).Ticks)), storage); break;
            default: target.WriteDateTime(Microseconds.Of(cell.ToDateTime(storage.Format), DateTimeKind.Utc), storage); break;
        }
    }

    /// <summary>Whether both cells are read as one value. One that cannot be read is like no other.</summary>
    public static bool AreAlike(Cell left, Cell right, Storage storage)
    {
        try
        {
            var (one, other) = (new KeptCell(), new KeptCell());
            WriteOwn(left, storage, one);
            WriteOwn(right, storage, other);
            return one.Holds(other.Cell);
        }
        catch (InvalidCastException)
        {
            return false;
        }
    }

    /// <summary>Null if the cell is what OrmGen writes for <paramref name="value"/>, which was read from it.</summary>
    public static SpelledValue? Of(Cell cell, object value, Storage storage)
    {
        if (!Vary(storage) || cell.Type == CellType.Integer)
        {
            return null;
        }

        var own = new KeptCell();
        CapturingWriter.Replay(value, storage, own);
        return own.Holds(cell) ? null : new(value, cell.Type == CellType.Real ? cell.Real : cell.ToText()) { SortsApart = SortsApart(cell, own.Cell, storage) };
    }

    /// <summary>Whether a time has another separator than its format, an offset or a Z out of place, so that its text does not sort among the others.</summary>
    private static bool SortsApart(Cell cell, Cell own, Storage storage)
    {
        if (!IsTextInstant(storage) || storage.Format == StorageFormat.DateTimeMixed || cell.Bytes.Length <= 10)
        {
            return false;
        }

        var time = cell.Bytes[10..];
        var hasOffset = time.IndexOfAny("+-"u8) is >= 0 and var sign && time[sign..].ContainsAnyInRange((byte)'1', (byte)'9');
        return hasOffset || time[0] != own.Bytes[10] || (time[^1] == 'Z' && cell.Bytes.Length != own.Bytes.Length);
    }
}

/// <summary>Keeps a copy of the one cell that is written to it.</summary>
internal sealed class KeptCell : CellWriter
{
    private (CellType Type, long Number, byte[] Bytes) _kept = (CellType.Null, 0, []);

    public Cell Cell => _kept.Type switch
    {
        CellType.Integer => new(_kept.Number),
        CellType.Real => new(BitConverter.Int64BitsToDouble(_kept.Number)),
        _ => new(_kept.Type, _kept.Bytes),
    };

    public bool Holds(Cell cell) => cell.Type == _kept.Type && cell.Integer == _kept.Number && cell.Bytes.SequenceEqual(_kept.Bytes);

    public override void Write(Cell cell) => _kept = (cell.Type, cell.Integer, cell.Bytes.ToArray());
}
