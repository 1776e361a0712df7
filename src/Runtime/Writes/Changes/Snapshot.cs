namespace OrmGen.Internal;

/// <summary>An object's columns at one moment.</summary>
internal sealed class Snapshot
{
    private readonly ModelMapping _model;
    private readonly object _instance;
    private readonly KeptValue[] _values;

    public Snapshot(ModelMapping model, object instance)
        : this(model, instance, new KeptValue[model.Columns.Length]) => Retake(model.Columns);

    private Snapshot(ModelMapping model, object instance, KeptValue[] values) => (_model, _instance, _values) = (model, instance, values);

    public KeptValue this[ColumnMapping column] => _values[column.Index];

    /// <summary>The columns that differ now and that an update could write. Those that OrmGen keeps up itself do not count.</summary>
    public ColumnMapping[] Changed() => Array.FindAll(_model.Columns, column => column.IsApplicationOwned && IsChanged(column));

    public bool IsChanged(ColumnMapping column) => !this[column].IsStill(column.GetValue(_instance));

    public Snapshot Copy() => new(_model, _instance, [.. _values]);

    /// <summary>Takes the values that these properties have now.</summary>
    public void Retake(ColumnMapping[] columns)
    {
        foreach (var column in columns)
        {
            _values[column.Index] = new(column, column.GetValue(_instance));
        }
    }
}
