namespace OrmGen.Internal;

/// <summary>The values that some properties had before a write changed them.</summary>
internal sealed class Undo
{
    private readonly ColumnMapping[] _columns;

    /// <summary>For each column its values, or null when all were unset, as keys are before a bulk insert.</summary>
    private readonly object?[]?[] _values;
    private IReadOnlyList<object> _instances;

    private Undo(ColumnMapping[] columns, IReadOnlyList<object> instances)
    {
        (_columns, _instances) = (columns, instances);
        _values = new object?[]?[columns.Length];
        for (var i = 0; i < columns.Length; i++)
        {
            // 0.00 equals the default, but is not the same.
            var isUnset = columns[i].Storage.Kind != ValueKind.Decimal && instances.All(columns[i].IsUnset);
            _values[i] = isUnset ? null : [.. instances.Select(columns[i].GetValue)];
        }
    }

    public static Undo? Remember(ColumnMapping[] columns, IReadOnlyList<object> instances) => columns.Length == 0 ? null : new(columns, instances);

    /// <summary>Sets properties of an object, and sets them back if the current transaction rolls back.</summary>
    public static void Assign(Database database, object instance, ColumnMapping[] columns, object?[] values)
    {
        if (database.CurrentTransaction is { } transaction && Remember(columns, [instance]) is { } undo)
        {
            transaction.OnRollback(undo.Restore);
        }

        for (var i = 0; i < columns.Length; i++)
        {
            columns[i].SetValue(instance, values[i]);
        }
    }

    /// <summary>Copies the list of objects, for a rollback that may come after its owner has changed it.</summary>
    public void Detach() => _instances = [.. _instances];

    /// <summary>Hands each object's values to a journal that does not keep the object alive.</summary>
    public void MoveTo(WeakJournal journal)
    {
        var columns = _columns;
        Action<object>? unset = Array.TrueForAll(_values, values => values is null) ? Restorer(columns, null) : null;
        for (var i = 0; i < _instances.Count; i++)
        {
            journal.Add(_instances[i], unset ?? Restorer(columns, Array.ConvertAll(_values, values => values?[i])));
        }
    }

    public void Restore()
    {
        for (var i = 0; i < _instances.Count; i++)
        {
            Restore(i);
        }
    }

    public void Restore(int index)
    {
        for (var i = 0; i < _columns.Length; i++)
        {
            Restore(_columns[i], _instances[index], _values[i]?[index]);
        }
    }

    private static Action<object> Restorer(ColumnMapping[] columns, object?[]? values) => instance =>
    {
        for (var i = 0; i < columns.Length; i++)
        {
            Restore(columns[i], instance, values?[i]);
        }
    };

    private static void Restore(ColumnMapping column, object instance, object? value)
    {
        if (value is null)
        {
            column.Unset(instance);
        }
        else
        {
            column.SetValue(instance, value);
        }
    }
}
