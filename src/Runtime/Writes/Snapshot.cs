namespace OrmGen.Internal;

/// <summary>An object's values at one moment, copied deeply enough to see later edits inside arrays and JSON.</summary>
internal sealed class Snapshot(ModelMapping model, object instance, object?[]? values = null)
{
    /// <summary>By the index of the column.</summary>
    public object?[] Values { get; } = values ?? Array.ConvertAll(model.Columns, column => column.CopyValue(instance));

    /// <summary>The columns that differ now and that an update could write. Those that OrmGen keeps up itself do not count.</summary>
    public ColumnMapping[] Changed() => Array.FindAll(model.Columns, column => column is { IsWritable: true, Role: ColumnRole.None } && IsChanged(column));

    public Snapshot With(object?[] later) => new(model, instance, later);

    public bool IsChanged(ColumnMapping column) =>
        !CapturingWriter.Comparer.Equals(column.StoredForm(Values[column.Index]), column.StoredForm(column.GetValue(instance)));
}
