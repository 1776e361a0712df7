using System.ComponentModel;

namespace OrmGen.Infrastructure;

/// <summary>Compares what a model's setter kept with what it was given. For generated code, not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ColumnValues
{
    /// <summary>Whether two values would be stored differently. A copy of a list or a document does not differ from it.</summary>
    public static bool Differ<T>(ColumnMapping<T> column, T kept, T given) =>
        !EqualityComparer<T>.Default.Equals(kept, given) && (kept is null or string || given is null || AreStoredDifferently(column, kept, given));

    /// <summary>Remembers a value. The result gives that very object, or a copy of what it was if it has been edited since.</summary>
    public static Func<T> Keep<T>(ColumnMapping<T> column, T value)
    {
        var kept = new KeptValue(column, value);
        return () => (T)kept.Value!;
    }

    private static bool AreStoredDifferently(ColumnMapping column, object kept, object given)
    {
        try
        {
            return !CapturingWriter.Comparer.Equals(column.StoredForm(kept), column.StoredForm(given));
        }
        catch (InvalidValueException)
        {
            return true;
        }
    }
}
