using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>Refuses a build of SQLite that would fail later, or give other rows.</summary>
internal static class SqliteBuild
{
    /// <summary>Earlier ones take an aggregate in a subquery for the outer query's, once they have optimized its own columns away.</summary>
    private const string Oldest = "3.45.2";

    private const int OldestNumber = 3_045_002;

    /// <summary>What a build can leave out. Without some of these it still accepts the SQL, and ignores it.</summary>
    private static readonly string[] Features =
    [
        "ALTERTABLE", "AUTOINCREMENT", "BLOB_LITERAL", "CAST", "CHECK", "COMPOUND_SELECT", "DATETIME_FUNCS", "FLAG_PRAGMAS", "FLOATING_POINT",
        "FOREIGN_KEY", "JSON", "PRAGMA", "PROGRESS_CALLBACK", "SCHEMA_PRAGMAS", "SUBQUERY", "TRIGGER", "UPSERT", "VIRTUALTABLE", "WINDOWFUNC",
    ];

    private static nint s_accepted;

    public static string Name => $"SQLite {raw.sqlite3_libversion().utf8_to_string()}, which SQLitePCLRaw loaded as \"{raw.GetNativeLibraryName()}\",";

    /// <summary>The address of a constant in the library that SQLitePCLRaw uses. It tells two copies of one build apart.</summary>
    public static unsafe nint Identity
    {
        get
        {
            fixed (byte* id = raw.sqlite3_sourceid())
            {
                return (nint)id;
            }
        }
    }

    /// <summary>Call it once a <see cref="SqliteConnection"/> exists, since that is what makes the driver load its library.</summary>
    public static void RequireFit()
    {
        if (s_accepted == Identity)
        {
            return;
        }

        if (Flaw(raw.sqlite3_libversion_number(), raw.sqlite3_threadsafe() != 0, option => raw.sqlite3_compileoption_used(option) != 0) is { } flaw)
        {
            throw new ConnectionException($"{Name} {flaw}. Use the build that comes with OrmGen.Sqlite, or a full build of {Oldest} or later.", null);
        }

        s_accepted = Identity;
    }

    /// <summary>What to add to an error that may come from the one gap of the older versions that we accept.</summary>
    public static string Hint(SqliteException error, Statement statement) =>
        raw.sqlite3_libversion_number() < 3_052_000 && !statement.IsRaw && error.Message.Contains("no such column", StringComparison.Ordinal)
            ? $" If the column exists: {Name} cannot order a subquery by a column of the outer query, as 3.52 can."
            : "";

    /// <summary>Null if there is none.</summary>
    public static string? Flaw(int version, bool hasMutexes, Func<string, bool> wasBuiltWith) =>
        version < OldestNumber ? "is too old"
        : !hasMutexes ? "was built with SQLITE_THREADSAFE=0, so two connections cannot be used at once"
        : Array.Find(Features, feature => wasBuiltWith($"OMIT_{feature}")) is { } missing ? $"was built with SQLITE_OMIT_{missing}"
        : null;
}
