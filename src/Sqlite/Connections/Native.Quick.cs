using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrmGen.Sqlite;

// The JIT binds an import that has no GC transition when it compiles the caller, and throws if an application has left the library
// out. So each has a wrapper, which is either never compiled, or is inlined with IsLoaded as a constant that removes the call.
internal static unsafe partial class Native
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BindNull(nint statement, int index) => IsLoaded ? Quick.BindNull(statement, index) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BindInt64(nint statement, int index, long value) => IsLoaded ? Quick.BindInt64(statement, index, value) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BindDouble(nint statement, int index, double value) => IsLoaded ? Quick.BindDouble(statement, index, value) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ColumnType(nint statement, int column) => IsLoaded ? Quick.ColumnType(statement, column) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint ColumnValue(nint statement, int column) => IsLoaded ? Quick.ColumnValue(statement, column) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ValueType(nint value) => IsLoaded ? Quick.ValueType(value) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ValueInt64(nint value) => IsLoaded ? Quick.ValueInt64(value) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ValueDouble(nint value) => IsLoaded ? Quick.ValueDouble(value) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte* ValueText(nint value) => IsLoaded ? Quick.ValueText(value) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte* ValueBlob(nint value) => IsLoaded ? Quick.ValueBlob(value) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ValueBytes(nint value) => IsLoaded ? Quick.ValueBytes(value) : default;

    // These three have callers that may be compiled before IsLoaded is known.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int Changes(nint connection) => Quick.Changes(connection);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static long LastInsertRowId(nint connection) => Quick.LastInsertRowId(connection);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int GetAutocommit(nint connection) => Quick.GetAutocommit(connection);

    private static partial class Quick
    {
        [LibraryImport(Library, EntryPoint = "sqlite3_bind_null"), SuppressGCTransition]
        public static partial int BindNull(nint statement, int index);

        [LibraryImport(Library, EntryPoint = "sqlite3_bind_int64"), SuppressGCTransition]
        public static partial int BindInt64(nint statement, int index, long value);

        [LibraryImport(Library, EntryPoint = "sqlite3_bind_double"), SuppressGCTransition]
        public static partial int BindDouble(nint statement, int index, double value);

        [LibraryImport(Library, EntryPoint = "sqlite3_column_type"), SuppressGCTransition]
        public static partial int ColumnType(nint statement, int column);

        [LibraryImport(Library, EntryPoint = "sqlite3_column_value"), SuppressGCTransition]
        public static partial nint ColumnValue(nint statement, int column);

        [LibraryImport(Library, EntryPoint = "sqlite3_value_type"), SuppressGCTransition]
        public static partial int ValueType(nint value);

        [LibraryImport(Library, EntryPoint = "sqlite3_value_int64"), SuppressGCTransition]
        public static partial long ValueInt64(nint value);

        [LibraryImport(Library, EntryPoint = "sqlite3_value_double"), SuppressGCTransition]
        public static partial double ValueDouble(nint value);

        [LibraryImport(Library, EntryPoint = "sqlite3_value_text"), SuppressGCTransition]
        public static partial byte* ValueText(nint value);

        [LibraryImport(Library, EntryPoint = "sqlite3_value_blob"), SuppressGCTransition]
        public static partial byte* ValueBlob(nint value);

        [LibraryImport(Library, EntryPoint = "sqlite3_value_bytes"), SuppressGCTransition]
        public static partial int ValueBytes(nint value);

        [LibraryImport(Library, EntryPoint = "sqlite3_changes"), SuppressGCTransition]
        public static partial int Changes(nint connection);

        [LibraryImport(Library, EntryPoint = "sqlite3_last_insert_rowid"), SuppressGCTransition]
        public static partial long LastInsertRowId(nint connection);

        [LibraryImport(Library, EntryPoint = "sqlite3_get_autocommit"), SuppressGCTransition]
        public static partial int GetAutocommit(nint connection);
    }
}
