using System.Runtime.InteropServices;
using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>A prepared statement. The hot calls go straight to the native library when that is safe, and through SQLitePCLRaw otherwise.</summary>
internal sealed unsafe class PreparedStatement(sqlite3_stmt handle, bool isDirect) : IDisposable
{
    /// <summary>A larger bound value is let go after the run, so that a cached statement does not keep it.</summary>
    private const int LargestKeptValue = 4096;

    /// <summary>SQLITE_STMTSTATUS_REPREPARE, which SQLitePCLRaw has no name for.</summary>
    private const int RecompileCounter = 5;

    private readonly nint _direct = isDirect ? handle.DangerousGetHandle() : 0;
    private readonly bool _writes = raw.sqlite3_stmt_readonly(handle) == 0;
    private bool _wasUsed;
    private bool _holdsLargeValue;

    /// <summary>Whether more statements follow this one in the text.</summary>
    public bool HasMore { get; set; }

    /// <summary>Whether it is an insert, update or delete.</summary>
    public bool ChangesRows { get => field && _writes; init; }

    public bool HasColumns { get; } = raw.sqlite3_column_count(handle) > 0;

    public bool IsCached { get; set; }

    /// <summary>For an insert, whether the table's key is its rowid; null until that is known.</summary>
    public bool? KeyIsRowId { get; set; }

    /// <summary>For an insert, whether the table can take several rows in one statement; null until that is known.</summary>
    public bool? TakesGroups { get; set; }

    /// <summary>For a write of OrmGen's own, what its table was last known to be.</summary>
    public TableShape? Shape { get; set; }

    /// <summary>What runs in this statement's place, if its table needs that.</summary>
    public IndirectWrite? Indirect { get; set; }

    public int ColumnCount => raw.sqlite3_column_count(handle);

    public bool MayWrite => _writes || HasMore;

    public bool IsUnfinished => raw.sqlite3_stmt_busy(handle) != 0;

    public int ParameterCount => raw.sqlite3_bind_parameter_count(handle);

    public string[] ColumnNames() => [.. Enumerable.Range(0, ColumnCount).Select(i => raw.sqlite3_column_name(handle, i).utf8_to_string())];

    public bool TakeWasUsed() => Interlocked.Exchange(ref _wasUsed, false);

    /// <summary>Whether a change of the schema has made SQLite prepare the statement again since the last call.</summary>
    public bool TakeWasRecompiled() => raw.sqlite3_stmt_status(handle, RecompileCounter, 1) > 0;

    /// <summary>Text with no statement in it prepares to nothing, which is done at once.</summary>
    public int Step() => _direct != 0 ? Native.Step(_direct) : handle.IsInvalid ? raw.SQLITE_DONE : raw.sqlite3_step(handle);

    public void Reset()
    {
        // The result only repeats that of the last step.
        _ = _direct != 0 ? Native.Reset(_direct) : raw.sqlite3_reset(handle);
        _wasUsed = true;
        if (_holdsLargeValue)
        {
            _holdsLargeValue = false;
            Check(raw.sqlite3_clear_bindings(handle));
        }
    }

    public void Bind(int index, Cell cell)
    {
        switch (cell.Type)
        {
            case CellType.Null: BindNull(index); break;
            case CellType.Integer: BindInteger(index, cell.Integer); break;
            case CellType.Real: BindReal(index, cell.Real); break;
            default: BindBytes(index, cell.Bytes, cell.Type == CellType.Text); break;
        }
    }

    public void BindNull(int index) => Check(_direct != 0 ? Native.BindNull(_direct, index) : raw.sqlite3_bind_null(handle, index));

    public void BindInteger(int index, long value) => Check(_direct != 0 ? Native.BindInt64(_direct, index, value) : raw.sqlite3_bind_int64(handle, index, value));

    public void BindReal(int index, double value) => Check(_direct != 0 ? Native.BindDouble(_direct, index, value) : raw.sqlite3_bind_double(handle, index, value));

    public void BindBytes(int index, ReadOnlySpan<byte> value, bool isText)
    {
        _holdsLargeValue |= value.Length > LargestKeptValue;

        // A null pointer would bind NULL, so an empty value points into a constant.
        value = value.IsEmpty ? "\0"u8[..0] : value;
        if (_direct == 0)
        {
            Check(isText ? raw.sqlite3_bind_text(handle, index, value) : raw.sqlite3_bind_blob(handle, index, value));
            return;
        }

        fixed (byte* start = &MemoryMarshal.GetReference(value))
        {
            Check(isText ? Native.BindText(_direct, index, start, value.Length, Native.Transient) : Native.BindBlob(_direct, index, start, value.Length, Native.Transient));
        }
    }

    public bool IsNull(int column) => (_direct != 0 ? Native.ColumnType(_direct, column) : raw.sqlite3_column_type(handle, column)) == raw.SQLITE_NULL;

    /// <summary>A value of the current row. Its bytes last until the next step.</summary>
    public Cell Column(int column)
    {
        if (_direct == 0)
        {
            return ColumnThroughProvider(column);
        }

        // One call takes the connection's mutex; the calls on the value do not.
        var value = Native.ColumnValue(_direct, column);
        return Native.ValueType(value) switch
        {
            raw.SQLITE_INTEGER => new(Native.ValueInt64(value)),
            raw.SQLITE_TEXT => new(CellType.Text, new(Native.ValueText(value), Native.ValueBytes(value))),
            raw.SQLITE_FLOAT => new(Native.ValueDouble(value)),
            raw.SQLITE_BLOB => new(CellType.Blob, new(Native.ValueBlob(value), Native.ValueBytes(value))),
            _ => default,
        };
    }

    /// <summary>Ends one use, which is the only one unless a cache keeps the statement.</summary>
    public void Release()
    {
        if (!IsCached)
        {
            Dispose();
        }
    }

    public void Dispose()
    {
        Indirect?.Dispose();
        handle.Dispose();
    }

    private static void Check(int code)
    {
        if (code != raw.SQLITE_OK)
        {
            throw SqliteErrors.RefusedParameter(code);
        }
    }

    private Cell ColumnThroughProvider(int column) => raw.sqlite3_column_type(handle, column) switch
    {
        raw.SQLITE_INTEGER => new(raw.sqlite3_column_int64(handle, column)),
        raw.SQLITE_TEXT => new(CellType.Text, TextThroughProvider(column)),
        raw.SQLITE_FLOAT => new(raw.sqlite3_column_double(handle, column)),
        raw.SQLITE_BLOB => new(CellType.Blob, raw.sqlite3_column_blob(handle, column)),
        _ => default,
    };

    // The first call converts the value to UTF-8, and the second gives all of it, also past a NUL.
    private ReadOnlySpan<byte> TextThroughProvider(int column)
    {
        _ = raw.sqlite3_column_text(handle, column);
        return raw.sqlite3_column_blob(handle, column);
    }
}
