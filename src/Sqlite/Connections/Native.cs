using System.Runtime.InteropServices;
using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>
/// The calls that run for every row, without a SafeHandle and, where they cannot block or call back, without a GC
/// transition. A handle is only ever used by the one caller that holds its connection.
/// </summary>
internal static unsafe partial class Native
{
    /// <summary>Tells SQLite to copy a bound value.</summary>
    public const nint Transient = -1;

    private const string Library = "e_sqlite3";

    private static readonly nint Identity = Identify();
    private static readonly bool IsLoaded = Identity != 0;

    /// <summary>False if SQLitePCLRaw uses another library, or another copy of this one, whose handles mean nothing to it.</summary>
    public static bool IsAvailable => IsLoaded && Identity == SqliteBuild.Identity;

    [LibraryImport(Library, EntryPoint = "sqlite3_step")]
    public static partial int Step(nint statement);

    [LibraryImport(Library, EntryPoint = "sqlite3_reset")]
    public static partial int Reset(nint statement);

    [LibraryImport(Library, EntryPoint = "sqlite3_bind_text")]
    public static partial int BindText(nint statement, int index, byte* text, int length, nint destructor);

    [LibraryImport(Library, EntryPoint = "sqlite3_bind_blob")]
    public static partial int BindBlob(nint statement, int index, byte* bytes, int length, nint destructor);

    [LibraryImport(Library, EntryPoint = "sqlite3_db_mutex")]
    public static partial nint MutexOf(nint connection);

    [LibraryImport(Library, EntryPoint = "sqlite3_mutex_enter")]
    public static partial void Enter(nint mutex);

    [LibraryImport(Library, EntryPoint = "sqlite3_mutex_leave")]
    public static partial void Leave(nint mutex);

    [LibraryImport(Library, EntryPoint = "sqlite3_sourceid")]
    private static partial nint SourceId();

    private static nint Identify()
    {
        try
        {
            return SourceId();
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException or BadImageFormatException)
        {
            return 0;
        }
    }
}
