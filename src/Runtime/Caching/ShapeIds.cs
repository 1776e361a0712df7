namespace OrmGen.Internal;

/// <summary>Numbers the long-lived objects that stand in a query's shape.</summary>
internal static class ShapeIds
{
    private static int s_last;

    public static int Next() => Interlocked.Increment(ref s_last);
}
