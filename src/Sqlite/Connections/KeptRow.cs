namespace OrmGen.Sqlite;

/// <summary>A copy of a statement's current row, which outlasts the next step.</summary>
internal sealed class KeptRow : CellReader
{
    private readonly (CellType Type, long Number, byte[] Bytes)[] _cells;

    public KeptRow(PreparedStatement statement)
    {
        _cells = new (CellType, long, byte[])[statement.ColumnCount];
        for (var i = 0; i < _cells.Length; i++)
        {
            var cell = statement.Column(i);
            _cells[i] = (cell.Type, cell.Integer, cell.Bytes.ToArray());
        }
    }

    /// <summary>Binds the last <paramref name="count"/> values to the last parameters of a statement.</summary>
    public void BindLast(int count, PreparedStatement statement)
    {
        for (var i = 0; i < count; i++)
        {
            statement.Bind(statement.ParameterCount - i, At(_cells.Length - 1 - i));
        }
    }

    protected override Cell At(int ordinal) => _cells[ordinal] switch
    {
        (CellType.Null, _, _) => default,
        (CellType.Integer, var number, _) => new(number),
        (CellType.Real, var bits, _) => new(BitConverter.Int64BitsToDouble(bits)),
        var (type, _, bytes) => new(type, bytes),
    };

    private protected override bool IsNull(int ordinal) => _cells[ordinal].Type == CellType.Null;
}
