using System.Collections.Immutable;

namespace OrmGen.Sqlite;

/// <summary>The pragmas that an application has run by themselves, and so means for the database and not for one connection.</summary>
internal sealed class StandingPragmas
{
    private ImmutableDictionary<string, string> _forConnections = [];
    private ImmutableDictionary<string, string> _forVacuum = [];

    /// <summary>The statements that each connection starts with. A change makes this another object.</summary>
    public ImmutableDictionary<string, string> ForConnections => Volatile.Read(ref _forConnections);

    /// <summary>Whether it changes how SQLite works but no result, so that other callers can have it too.</summary>
    public static bool IsTuning(StatementHead head) => head.Pragma
        is "ANALYSIS_LIMIT" or "AUTOMATIC_INDEX" or "BUSY_TIMEOUT" or "CACHE_SIZE" or "CACHE_SPILL" or "CELL_SIZE_CHECK" or "CHECKPOINT_FULLFSYNC"
        or "FULLFSYNC" or "HARD_HEAP_LIMIT" or "JOURNAL_MODE" or "JOURNAL_SIZE_LIMIT" or "MAX_PAGE_COUNT" or "MMAP_SIZE" or "SECURE_DELETE"
        or "SOFT_HEAP_LIMIT" or "SYNCHRONOUS" or "TEMP_STORE" or "THREADS" or "TRUSTED_SCHEMA" or "WAL_AUTOCHECKPOINT";

    /// <summary>Whether the connection holds it until a VACUUM puts it into the file.</summary>
    public static bool AwaitsVacuum(StatementHead head) => head is { Pragma: "PAGE_SIZE" or "AUTO_VACUUM", Argument: not null };

    // The file itself tells a new connection whether it is in WAL mode, and DELETE is the default.
    public void Keep(StatementHead head, string text) => ImmutableInterlocked.Update(
        ref _forConnections, kept => head is { Pragma: "JOURNAL_MODE", Argument: "WAL" or "DELETE" } ? kept.Remove(head.Pragma) : kept.SetItem(head.Pragma!, text));

    public void KeepForVacuum(StatementHead head, string text) => ImmutableInterlocked.Update(ref _forVacuum, kept => kept.SetItem(head.Pragma!, text));

    public void BeforeVacuum(StatementRunner runner)
    {
        foreach (var text in _forVacuum.Values)
        {
            runner.Ask(text);
        }
    }

    public void AfterVacuum() => _forVacuum = [];
}
