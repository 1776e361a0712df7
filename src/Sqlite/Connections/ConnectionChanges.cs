namespace OrmGen.Sqlite;

/// <summary>What one caller's raw SQL has set on a connection, which the next caller must not get.</summary>
internal sealed class ConnectionChanges(StatementRunner runner)
{
    private readonly Dictionary<string, string> _before = [];
    private bool _cannotBeUndone;

    /// <summary>Whether it sets a number of the connection that can be read and set again, which is far cheaper than a new connection.</summary>
    public static bool IsSetting(StatementHead head) => head is
    {
        NamesSchema: false, Argument: not null,
        Pragma: "ANALYSIS_LIMIT" or "AUTOMATIC_INDEX" or "BUSY_TIMEOUT" or "CACHE_SIZE" or "CELL_SIZE_CHECK" or "CHECKPOINT_FULLFSYNC" or "FOREIGN_KEYS"
            or "FULLFSYNC" or "IGNORE_CHECK_CONSTRAINTS" or "JOURNAL_SIZE_LIMIT" or "LEGACY_ALTER_TABLE" or "MMAP_SIZE" or "QUERY_ONLY" or "READ_UNCOMMITTED"
            or "RECURSIVE_TRIGGERS" or "REVERSE_UNORDERED_SELECTS" or "SYNCHRONOUS" or "TEMP_STORE" or "THREADS" or "TRUSTED_SCHEMA" or "WAL_AUTOCHECKPOINT",
    };

    public void NoteBefore(StatementHead head)
    {
        if (!IsSetting(head))
        {
            _cannotBeUndone |= head.Kind == StatementKind.Attachment || (head.Argument is not null && !LeavesConnectionAlone(head));
        }
        else if (!_before.ContainsKey(head.Pragma!))
        {
            _cannotBeUndone |= runner.Ask($"PRAGMA {head.Pragma}") is not { } value || !_before.TryAdd(head.Pragma!, value);
        }
    }

    /// <summary>A false alarm, such as a table of templates, costs only a new connection.</summary>
    public void NoteAfter(StatementHead head, ReadOnlySpan<char> text) =>
        _cannotBeUndone |= head.Kind == StatementKind.Other && text.Contains("temp", StringComparison.OrdinalIgnoreCase);

    /// <summary>False if the connection has to be closed instead.</summary>
    public bool TryUndo()
    {
        foreach (var (pragma, value) in _before)
        {
            runner.Ask($"PRAGMA {pragma} = {value}");
            _cannotBeUndone |= runner.Ask($"PRAGMA {pragma}") != value;
        }

        return !_cannotBeUndone;
    }

    /// <summary>The pragmas whose argument says what to look at, or is stored in the file.</summary>
    public static bool LeavesConnectionAlone(StatementHead head) => head is { Pragma: "JOURNAL_MODE", Argument: "WAL" } || head.Pragma
        is "APPLICATION_ID" or "FOREIGN_KEY_CHECK" or "FOREIGN_KEY_LIST" or "INCREMENTAL_VACUUM" or "INDEX_INFO" or "INDEX_LIST" or "INDEX_XINFO"
        or "INTEGRITY_CHECK" or "OPTIMIZE" or "QUICK_CHECK" or "SCHEMA_VERSION" or "TABLE_INFO" or "TABLE_LIST" or "TABLE_XINFO" or "USER_VERSION" or "WAL_CHECKPOINT";
}
