using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace OrmGen.Infrastructure;

/// <summary>Who gives a column its value. For generated code, not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ValueGeneration
{
    /// <summary>The property, always.</summary>
    None,

    /// <summary>An integer or Guid key that is generated when the property is left at its default.</summary>
    Key,

    /// <summary>The database, when the row is inserted. The property is never written.</summary>
    OnInsert,

    /// <summary>The database, when the row is inserted or updated. The property is never written.</summary>
    OnInsertOrUpdate,
}

/// <summary>One mapped property. For generated code, not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ColumnMapping
{
    private protected ColumnMapping(string property, string name, Storage storage)
    {
        Property = property;
        Name = name;
        Storage = storage;
    }

    /// <summary>Whether the column is part of the primary key.</summary>
    public bool IsKey { get; init; }

    /// <summary>Who gives the column its value.</summary>
    public ValueGeneration Generation { get; init; }

    /// <summary>What OrmGen keeps in the column itself.</summary>
    public ColumnRole Role { get; init; }

    /// <summary>Whether the property has <c>[ConcurrencyCheck]</c>.</summary>
    public bool IsConcurrencyCheck { get; init; }

    /// <summary>The PostgreSQL type from <c>[Column(TypeName = ...)]</c>.</summary>
    public string? TypeName { get; init; }

    /// <summary>The schema default, as SQL.</summary>
    public string? DefaultSql { get; init; }

    /// <summary>The schema default, as something that the database works out.</summary>
    public DatabaseDefault? DatabaseDefault { get; init; }

    internal string Property { get; }

    internal string Name { get; }

    internal Storage Storage { get; }

    internal ModelMapping Model { get; set; } = null!;

    internal int Index { get; set; }

    internal bool HasDefaultValue { get; private protected init; }

    internal bool IsWritable => Generation is ValueGeneration.None or ValueGeneration.Key;

    /// <summary>Whether the value is the application's to change, and not the database's or OrmGen's.</summary>
    internal bool IsApplicationOwned => IsWritable && Role == ColumnRole.None;

    /// <summary>Whether the column is in the key or in a foreign key.</summary>
    internal bool IdentifiesRows => IsKey || Array.Exists(Model.Parents, parent => parent.OwnerKey.Contains(this));

    /// <summary>Whether the model declares an index that finds any row by this column alone.</summary>
    internal bool LeadsIndex => Model.Key.FirstOrDefault() == this
        || Array.Exists(Model.Indexes, index => index is { Where: null, Method: IndexMethod.BTree } && index.Columns.FirstOrDefault() == this);

    /// <summary>Whether a write rounds the value to the column's scale.</summary>
    internal bool Rounds => Storage.Element is { } item ? item.Precision > 0 : Storage.Precision > 0;

    /// <summary>Whether the server may round a value that later writes must find again, so that it has to be read back.</summary>
    internal bool IsRoundedCheck => IsConcurrencyCheck && (TypeName is not null || Role is ColumnRole.CreatedAt or ColumnRole.UpdatedAt);

    /// <summary>Whether it is a version that the database raises.</summary>
    internal bool IsGeneratedCheck => IsConcurrencyCheck && Generation == ValueGeneration.OnInsertOrUpdate;

    /// <summary>Whether it is PostgreSQL's <c>xmin</c>, which every table has without declaring it.</summary>
    internal bool IsSystemVersion => this is { Name: "xmin", TypeName: "xid", Storage.IsInteger: true };

    /// <summary>Whether a value can be edited without assigning the property.</summary>
    internal abstract bool HasMutableValues { get; }

    /// <summary>Names the column in an error message.</summary>
    internal string Description => $"{Model.Name}.{Property} (column \"{Name}\" of table \"{Model.Table}\")";

    /// <summary>Writes the model's value on its way into the column.</summary>
    internal abstract void Store(ValueWriter writer, object model);

    /// <summary>The constant default in its stored form.</summary>
    internal abstract object? StoredDefault();

    /// <summary>Whether a value of the property's type can fail to fit the column.</summary>
    internal abstract bool IsLimited { get; }

    /// <summary>Why the model's value does not fit the column, as the end of a sentence; null if it fits.</summary>
    internal abstract string? ProblemIn(object model);

    internal abstract string? ProblemWith(object? value);

    internal abstract object? StoredFormOfName(string name);

    internal abstract bool IsUnset(object model);

    internal abstract object? GetValue(object model);

    /// <summary>Reads a property that is known to have a value without boxing it, if it is a plain <c>int</c> or <c>long</c>. Otherwise null.</summary>
    internal abstract Func<object, long>? IntegerGetter();

    internal abstract void SetValue(object model, object? value);

    internal abstract void Unset(object model);

    internal abstract object? ReadValue(RowReader row);

    internal abstract void ReadInto(object model, RowReader row);

    /// <summary>A value that later edits inside this one cannot reach.</summary>
    internal abstract object? Copy(object? value);

    /// <summary>A property value in the form that <see cref="CapturingWriter.Comparer"/> compares.</summary>
    internal abstract object? StoredForm(object? value);

    /// <summary>Sets the property to the value that is stored as <paramref name="stored"/>, through any converter.</summary>
    internal abstract void SetFromStored(object model, object stored);

    /// <summary>A parameter that holds a property value.</summary>
    internal abstract ValueNode Parameter(object? value, bool storing = false);

    /// <summary>A parameter that equals the row that the value was written to, rounding included.</summary>
    internal ValueNode AsWritten(object? value) => Parameter(value, storing: Rounds && ProblemWith(value) is null);

    /// <summary>One parameter that holds this column's value from each of the models.</summary>
    internal abstract ValueNode ListParameter(IReadOnlyList<object> models);
}

/// <summary>One mapped property of type <typeparamref name="T"/>. For generated code, not for applications.</summary>
/// <param name="property">The property's name.</param>
/// <param name="name">The column's name.</param>
/// <param name="type">How its values are stored.</param>
/// <param name="get">Reads the property of a model.</param>
/// <param name="set">Writes the property of a model.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ColumnMapping<T>(string property, string name, SqlType<T> type, Func<object, T> get, Action<object, T> set)
    : ColumnMapping(property, name, type.Storage)
{
    /// <summary>How the column's values are stored.</summary>
    public SqlType<T> Type { get; } = type;

    /// <summary>The schema default, as a constant.</summary>
    public T DefaultValue
    {
        get;
        init
        {
            field = value;
            HasDefaultValue = true;
        }
    } = default!;

    internal override bool IsLimited => (default(T) is null && !Storage.IsNullable) || HasLimits;

    internal override bool HasMutableValues => RuntimeHelpers.IsReferenceOrContainsReferences<T>() && typeof(T) != typeof(string);

    private bool HasLimits => (Storage.Element ?? Storage) is { Precision: > 0 } or { MaxLength: > 0 };

    internal void Set(object model, T value) => set(model, value);

    internal override string? ProblemIn(object model) => Problem(get(model));

    internal override string? ProblemWith(object? value) => Problem((T)value!);

    internal override void Store(ValueWriter writer, object model) => Write(writer, get(model), storing: true);

    internal override object? StoredDefault() => StoredForm(DefaultValue);

    internal override object? StoredFormOfName(string name) => Type.StoredFormOfName(name);

    internal override bool IsUnset(object model) => EqualityComparer<T>.Default.Equals(get(model), default);

    internal override object? GetValue(object model) => get(model);

    internal override Func<object, long>? IntegerGetter() => Type.IsConverted ? null : (object)get switch
    {
        Func<object, long> wide => wide,
        Func<object, int> narrow => model => narrow(model),
        Func<object, long?> wide => model => wide(model).GetValueOrDefault(),
        Func<object, int?> narrow => model => narrow(model).GetValueOrDefault(),
        _ => null,
    };

    internal override void SetValue(object model, object? value) => set(model, (T)value!);

    internal override void SetFromStored(object model, object stored) => set(model, Type.FromStored(stored));

    internal override void Unset(object model) => set(model, default!);

    internal override object? ReadValue(RowReader row) => Type.Read(row);

    internal override void ReadInto(object model, RowReader row) => set(model, Type.Read(row));

    internal override object? Copy(object? value) => ValueNodes.Copy(Type, (T)value!, this);

    internal override object? StoredForm(object? value)
    {
        var writer = new CapturingWriter();
        Write(writer, (T)value!, storing: false);
        return writer.Values[0];
    }

    internal override ValueNode Parameter(object? value, bool storing = false) =>
        storing ? new StoredValueNode<T>(Type, (T)value!, this) : new ValueNode<T>(Type, (T)value!, this);

    internal override ValueNode ListParameter(IReadOnlyList<object> models)
    {
        var values = new T[models.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = get(models[i]);
        }

        return new ListNode<T>(Type, values, this);
    }

    private string? Problem(T value)
    {
        if (value is null || !HasLimits)
        {
            return value is null && !Storage.IsNullable ? "is required." : null;
        }

        try
        {
            Type.Write(CapturingWriter.Discarding, value, storing: true);
            return null;
        }
        catch (ValueRefusedException refused)
        {
            return refused.Message;
        }
    }

    private void Write(ValueWriter writer, T value, bool storing)
    {
        try
        {
            Type.WriteOrNull(writer, value, storing);
        }
        catch (ValueRefusedException refused)
        {
            throw refused.For(Description);
        }
    }
}
