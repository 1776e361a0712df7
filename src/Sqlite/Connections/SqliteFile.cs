namespace OrmGen.Sqlite;

/// <summary>What all the database objects of this process that use one file have in common.</summary>
internal sealed class SqliteFile
{
    private static readonly Dictionary<string, WeakReference<SqliteFile>> Known =
        new(OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);

    private static int s_nextSweep = 16;

    private SqliteFile(WaitingMark? mark) => Mark = mark;

    public WriteQueue Writers { get; } = new();

    public PausedStreams Streams { get; } = new();

    /// <summary>Null for a database in memory.</summary>
    public WaitingMark? Mark { get; }

    public static SqliteFile InMemory() => new(null);

    /// <summary>The path is the one that SQLite reports, in which it has resolved URIs, relative parts and symbolic links.</summary>
    public static SqliteFile At(string path)
    {
        lock (Known)
        {
            if (Known.TryGetValue(path, out var known) && known.TryGetTarget(out var file))
            {
                return file;
            }

            if (Known.Count >= s_nextSweep)
            {
                Known.Where(entry => !entry.Value.TryGetTarget(out _)).ToList().ForEach(entry => Known.Remove(entry.Key));
                s_nextSweep = 16 + (2 * Known.Count);
            }

            Known[path] = new(file = new(new(path)));
            return file;
        }
    }
}
