using System.Collections;

namespace OrmGen.Internal;

/// <summary>One property's value at one moment, kept deeply enough to see later edits inside it. A value that no column takes is kept too.</summary>
internal readonly struct KeptValue
{
    private readonly ColumnMapping _column;
    private readonly object? _original;

    // Only for a value that can be edited in place. The stored form has the members of a document that a copy lacks.
    private readonly object? _storedForm;
    private readonly object? _copy;

    public KeptValue(ColumnMapping column, object? value)
    {
        (_column, _original) = (column, value);
        if (CanBeEdited)
        {
            (_storedForm, _copy) = (Detached(FormOf(value)), CopyOf(value));
        }
    }

    /// <summary>The value as it was: the very object, unless that has been edited since.</summary>
    public object? Value => CanBeEdited && Matches(_original) == false ? _copy : _original;

    private bool CanBeEdited => _original is not null && _column.HasMutableValues;

    public static bool AreSame(ColumnMapping column, object? left, object? right) => new KeptValue(column, left).WasLeft(right);

    /// <summary>Whether a value is known to be this one. Where that cannot be told, it is not, so that no edit is lost.</summary>
    public bool IsStill(object? now) => Matches(now) == true;

    /// <summary>Like <see cref="IsStill"/>, but where that cannot be told, the same object counts as untouched.</summary>
    public bool WasLeft(object? now) => Matches(now) ?? ReferenceEquals(_original, now);

    /// <summary>Whether the property is just as it was, also in what the column would not keep.</summary>
    public bool IsIdentical(object? now) => Equals(_original, now) && WasLeft(now);

    private static bool AreEqual(object? left, object? right) => Equals(left, right)
        || (left is IEnumerable items and not string && right is IEnumerable others
            && items.Cast<object?>().SequenceEqual(others.Cast<object?>(), EqualityComparer<object?>.Create(AreEqual)));

    private static object? Detached(object? form) => form switch
    {
        byte[] bytes => bytes.Clone(),
        object?[] items => Array.ConvertAll(items, Detached),
        _ => form,
    };

    /// <summary>Null if there is no telling: the stored form differs each time, and the type does not compare by value.</summary>
    private bool? Matches(object? now)
    {
        if (!CanBeEdited && ReferenceEquals(_original, now))
        {
            return true;
        }

        var form = FormOf(now);
        if (CapturingWriter.Comparer.Equals(CanBeEdited ? _storedForm : FormOf(_original), form))
        {
            return true;
        }

        if (CapturingWriter.Comparer.Equals(form, FormOf(now)))
        {
            return false;
        }

        // Encryption gives new bytes each time, so only the C# values can tell.
        if (AreEqual(CanBeEdited ? _copy : _original, now))
        {
            return true;
        }

        return !CanBeEdited || AreEqual(CopyOf(now), CopyOf(now)) ? false : null;
    }

    private object? FormOf(object? value)
    {
        try
        {
            return _column.StoredForm(value);
        }
        catch (InvalidValueException)
        {
            return new Refused(value);
        }
    }

    private object? CopyOf(object? value)
    {
        try
        {
            return _column.Copy(value);
        }
        catch (Exception)
        {
            // A hook may still mend the value. Otherwise the write reports it.
            return value;
        }
    }

    private sealed record Refused(object? Value);
}
