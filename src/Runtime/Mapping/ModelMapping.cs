using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace OrmGen.Infrastructure;

/// <summary>A model and its table. For generated code, not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ModelMapping
{
    private ConditionalWeakTable<object, object>? _storedWithDefaultKey;

    private protected ModelMapping(string name, string? schema, string table, ColumnMapping[] columns, IndexMapping[] indexes, AssociationMapping[] associations)
    {
        Name = name;
        Schema = schema;
        Table = table;
        Columns = columns;
        Indexes = indexes;
        Associations = associations;
        Key = Array.FindAll(columns, column => column.IsKey);
        GeneratedKey = Key is [{ Generation: ValueGeneration.Key } key] ? key : null;
        ColumnMapping? With(ColumnRole role) => Array.Find(columns, column => column.Role == role);
        (CreatedAt, UpdatedAt, DeletedAt, Version) = (With(ColumnRole.CreatedAt), With(ColumnRole.UpdatedAt), With(ColumnRole.DeletedAt), With(ColumnRole.Version));
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i].Model = this;
            columns[i].Index = i;
        }

        foreach (var index in indexes)
        {
            index.Model = this;
        }

        foreach (var association in associations)
        {
            association.Owner = this;
        }
    }

    /// <summary>The model's validators, if it has any.</summary>
    public ModelRules? Rules { get; init; }

    /// <summary>The model's default scopes.</summary>
    public ScopeMapping[] DefaultScopes { get; init; } = [];

    /// <summary>The model's hooks: those of its base classes first, and each class's in the order of declaration.</summary>
    public HookMapping[] Hooks
    {
        get;
        init => (field, HookEvents) = (value, value.Aggregate(0L, (events, hook) => events | hook.Events));
    } = [];

    /// <summary>The automatic properties that are <c>[NotMapped]</c>, which hooks may use up.</summary>
    public PropertyAccess[] Unmapped { get; init; } = [];

    /// <summary>Reads the other <c>[NotMapped]</c> properties that can be assigned, whose changes hooks must also see.</summary>
    public Func<object, object?>[] Watched { get; init; } = [];

    /// <summary>The validators of properties that are no columns.</summary>
    internal PropertyRules[] InputRules => field ??= [.. Rules?.Properties.ExceptBy(Columns.Select(column => column.Property), rules => rules.Property) ?? []];

    /// <summary>Reads what validators and hooks may take from an object besides its columns.</summary>
    internal Func<object, object?>[] Inputs => field ??= [.. InputRules.Select(rules => rules.Get), .. Unmapped.Select(property => property.Get), .. Watched];

    /// <summary>The <c>[BelongsTo]</c> associations.</summary>
    internal AssociationMapping[] Parents => field ??= Array.FindAll(Associations, association => association.Kind == AssociationKind.BelongsTo);

    internal long HookEvents { get; private init; }

    internal bool HasBoundary => Array.Exists(DefaultScopes, scope => scope.IsBoundary);

    internal ColumnMapping? CreatedAt { get; }

    internal ColumnMapping? UpdatedAt { get; }

    internal ColumnMapping? DeletedAt { get; }

    internal ColumnMapping? Version { get; }

    internal ColumnMapping[] ConcurrencyChecks => field ??= Array.FindAll(Columns, column => column.IsConcurrencyCheck || column == Version);

    internal bool HasGeneratedCheck => Array.Exists(ConcurrencyChecks, static column => column.IsGeneratedCheck);

    /// <summary>What an update of a whole object writes. It cannot wipe a creation time or undo a soft delete.</summary>
    internal ColumnMapping[] Updatable => field ??= Array.FindAll(Columns, column => column is { IsApplicationOwned: true, IsKey: false });

    /// <summary>The written columns that a value can fail to fit.</summary>
    internal ColumnMapping[] LimitedColumns => field ??= Array.FindAll(Columns, column => column is { IsLimited: true, IsApplicationOwned: true });

    /// <summary>Whether the model reads a view, which is no part of the schema that OrmGen creates.</summary>
    public virtual bool IsView => false;

    /// <summary>The table's check constraints.</summary>
    public virtual IReadOnlyList<(string Name, string Condition)> Checks => [];

    internal int Id { get; } = ShapeIds.Next();

    internal string Name { get; }

    internal string? Schema { get; }

    internal string Table { get; }

    internal ColumnMapping[] Columns { get; }

    internal ColumnMapping[] Key { get; }

    /// <summary>The key, if it is generated when left at its default: by the database for an integer, by OrmGen for a Guid.</summary>
    internal ColumnMapping? GeneratedKey { get; }

    internal ColumnMapping? GeneratedIntegerKey => GeneratedKey is { Storage.IsInteger: true } key ? key : null;

    internal IndexMapping[] Indexes { get; }

    internal AssociationMapping[] Associations { get; }

    /// <summary>The start of every query on this table.</summary>
    internal FromClause From => field ??= new(this);

    /// <summary>The rows that a write to an object can reach, which only boundaries limit.</summary>
    internal Clause AnyRow => field ??= new OptionClause(From, QueryOptions.EveryRow | QueryOptions.OnPrimary);

    /// <summary>Stands for the table in nodes that the runtime builds itself, apart from any lambda's columns.</summary>
    internal Source[] OwnSource => field ??= [new Source(this)];

    /// <summary>Like <see cref="OwnSource"/>, for the table around a subquery that may be on the same table.</summary>
    internal Source[] OuterSource => field ??= [new Source(this)];

    /// <summary>Like <see cref="OwnSource"/>, for the table of a left join.</summary>
    internal Source MissableSource => field ??= new(this, isOptional: true);

    internal abstract Type Type { get; }

    internal abstract object UntypedColumnSet { get; }

    /// <summary>The columns for a left join, once one has been made.</summary>
    internal object? OptionalColumnSet { get; set; }

    /// <summary>Builds a model from the row's next values, which are its columns in order.</summary>
    public abstract object Read(RowReader row);

    /// <summary>Builds an empty model, for a join model that can be made from its two keys alone. Otherwise null.</summary>
    public virtual object? CreateLink() => null;

    /// <summary>Builds a model that is given no value, to show what its initializers fill in. Null if that is not known.</summary>
    public virtual object? CreateBlank() => null;

    internal object Load(RowReader row)
    {
        var model = Read(row);
        NoteStored(model);
        return model;
    }

    /// <summary>Says that the object has its row's key, even if that is 0 or an empty Guid.</summary>
    internal void NoteStored(object instance)
    {
        if (GeneratedKey?.IsUnset(instance) == true)
        {
            LazyInitializer.EnsureInitialized(ref _storedWithDefaultKey, static () => []).TryAdd(instance, this);
        }
    }

    /// <summary>Whether the object is new and waits for a generated key.</summary>
    internal bool LacksKey(object instance) => GeneratedKey?.IsUnset(instance) == true && _storedWithDefaultKey?.TryGetValue(instance, out _) != true;

    internal ColumnMapping[] ColumnsOf(string[] properties) =>
        Array.ConvertAll(properties, property => Array.Find(Columns, column => column.Property == property)!);

    /// <summary>Whether at most one row can have given values, none of them null, in these columns.</summary>
    internal bool IsUniqueOn(IReadOnlyCollection<ColumnMapping> columns) =>
        (Key.Length > 0 && Key.All(columns.Contains))
        || Indexes.Any(index => index is { IsUnique: true, Where: null, Sql: null } && index.Columns.All(columns.Contains));

    /// <summary>A column to set to its own value: this one, unless it is generated and so may refuse that, and there is a plain one.</summary>
    internal ColumnMapping AssignableOr(ColumnMapping column) => column.Generation == ValueGeneration.None
        ? column
        : Columns.Where(other => other.Generation == ValueGeneration.None).MaxBy(other => other.TypeName is null && other.Storage is { IsInteger: true } or { Kind: ValueKind.Text }) ?? column;

    internal ColumnMapping[] RequireKey(string purpose) => Key.Length > 0
        ? Key
        : throw new InvalidQueryException($"{Name} has no key, which {purpose} needs. Give it an Id or [Key] property, or use a filter with Where.");
}

/// <summary>A model, its table and its generated columns class. For generated code, not for applications.</summary>
/// <typeparam name="TModel">The model.</typeparam>
/// <typeparam name="TColumns">Its generated columns.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ModelMapping<TModel, TColumns> : ModelMapping
    where TModel : class
    where TColumns : ModelColumns<TModel, TColumns>
{
    /// <summary>Describes the table. The columns are in the order that <see cref="ModelMapping.Read"/> takes them.</summary>
    protected ModelMapping(
        string name, string? schema, string table, ColumnMapping[] columns, IndexMapping[] indexes, AssociationMapping[] associations, Func<Source, TColumns> createColumns)
        : base(name, schema, table, columns, indexes, associations)
    {
        ColumnSet = new TableColumnSet<TColumns>(this, createColumns, isOptional: false);
        ModelClasses.Register(typeof(TModel), this);
    }

    internal TableColumnSet<TColumns> ColumnSet { get; }

    internal sealed override Type Type => typeof(TModel);

    internal sealed override object UntypedColumnSet => ColumnSet;
}
