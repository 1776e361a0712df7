using System.Collections;
using System.ComponentModel;

namespace OrmGen.Infrastructure;

/// <summary>The four kinds of association. For generated code, not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum AssociationKind
{
    /// <summary>The owner holds the foreign key.</summary>
    BelongsTo,

    /// <summary>One target holds the foreign key.</summary>
    HasOne,

    /// <summary>Many targets hold the foreign key.</summary>
    HasMany,

    /// <summary>A join model holds both foreign keys.</summary>
    BelongsToMany,
}

/// <summary>
/// An association from its owner to a target. For generated code, not for applications. Other models are named late,
/// because models refer to each other in cycles.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class AssociationMapping
{
    private protected AssociationMapping(string property, AssociationKind kind, Func<object, object?> get, Action<object, object?> set)
    {
        Property = property;
        Kind = kind;
        Get = get;
        Set = set;
    }

    /// <summary>Returns the target model.</summary>
    public required Func<ModelMapping> TargetModel { get; init; }

    /// <summary>The owner's properties that the association matches on.</summary>
    public required string[] OwnerProperties { get; init; }

    /// <summary>The target's properties that the association matches on.</summary>
    public required string[] TargetProperties { get; init; }

    /// <summary>Returns the join model.</summary>
    public Func<ModelMapping>? ThroughModel { get; init; }

    /// <summary>The join model's properties that match <see cref="OwnerProperties"/>.</summary>
    public string[] ThroughOwnerProperties { get; init; } = [];

    /// <summary>The join model's properties that match <see cref="TargetProperties"/>.</summary>
    public string[] ThroughTargetProperties { get; init; } = [];

    /// <summary>The declared delete rule.</summary>
    public ReferentialAction OnDelete { get; init; }

    /// <summary>The declared update rule.</summary>
    public ReferentialAction OnUpdate { get; init; }

    /// <summary>When the foreign key is checked.</summary>
    public Deferrable Deferrable { get; init; }

    /// <summary>Whether the schema gets a foreign key constraint.</summary>
    public bool Constraint { get; init; } = true;

    /// <summary>The association's scope.</summary>
    public FixedValue[] FixedValues { get; init; } = [];

    /// <summary>Whether deleting the owner deletes the targets one by one, with their hooks.</summary>
    public bool CascadesHooks { get; init; }

    internal int Id { get; } = ShapeIds.Next();

    internal string Property { get; }

    internal AssociationKind Kind { get; }

    internal Func<object, object?> Get { get; }

    internal Action<object, object?> Set { get; }

    internal ModelMapping Owner { get; set; } = null!;

    internal ModelMapping Target => field ??= TargetModel();

    internal ModelMapping? Through => field ??= ThroughModel?.Invoke();

    internal ColumnMapping[] OwnerKey => field ??= Owner.ColumnsOf(OwnerProperties);

    internal ColumnMapping[] TargetKey => field ??= Target.ColumnsOf(TargetProperties);

    internal ColumnMapping[] ThroughOwnerKey => field ??= Through!.ColumnsOf(ThroughOwnerProperties);

    internal ColumnMapping[] ThroughTargetKey => field ??= Through!.ColumnsOf(ThroughTargetProperties);

    /// <summary>The join model's columns that together say which two rows are linked.</summary>
    internal ColumnMapping[] ThroughPair => field ??= [.. ThroughOwnerKey.Union(ThroughTargetKey)];

    internal bool CanRepeatLinks => Through?.IsUniqueOn([.. ThroughPair, .. Fixed(AssociationSide.Through).Columns]) == false;

    internal bool IsToMany => Kind is AssociationKind.HasMany or AssociationKind.BelongsToMany;

    internal string Description => $"{Owner.Name}.{Property}";

    internal abstract IList CreateList();

    internal abstract IList CreateIncludedList(bool isChosen);

    /// <summary>A new list of these members that remembers how <paramref name="like"/> was loaded.</summary>
    internal IList ListLike(object? like, IEnumerable<object?> members)
    {
        var list = like is IIncludedList included ? CreateIncludedList(included.IsChosen) : CreateList();
        foreach (var member in members)
        {
            list.Add(member);
        }

        return list;
    }

    /// <summary>The property's value, or null if its getter throws, as some do until the association is loaded.</summary>
    internal object? Peek(object owner)
    {
        try
        {
            return Get(owner);
        }
        catch (Exception)
        {
            return null;
        }
    }

    /// <summary>The objects that an owner's property holds.</summary>
    internal object[] TargetsOf(object owner) => Peek(owner) switch
    {
        null => [],
        IEnumerable items when IsToMany => [.. items.Cast<object?>().Select(item => item
            ?? throw new InvalidValueException($"{Description} holds a null. Remove it from the list."))],
        var target => [target],
    };

    internal (ColumnMapping[] Columns, object?[] Values) Fixed(AssociationSide side)
    {
        var values = Array.FindAll(FixedValues, value => value.Side == side);
        var model = side == AssociationSide.Owner ? Owner : side == AssociationSide.Target ? Target : Through;
        return values.Length == 0 ? ([], []) : (model!.ColumnsOf(Array.ConvertAll(values, value => value.Property)), Array.ConvertAll(values, object? (value) => value.Value));
    }
}

/// <summary>An association to <typeparamref name="TTarget"/>. For generated code, not for applications.</summary>
/// <param name="property">The property's name.</param>
/// <param name="kind">The kind of association.</param>
/// <param name="get">Reads the property of an owner.</param>
/// <param name="set">Writes the property of an owner: a <typeparamref name="TTarget"/>, null, or a <c>List</c> of targets.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AssociationMapping<TTarget>(string property, AssociationKind kind, Func<object, object?> get, Action<object, object?> set)
    : AssociationMapping(property, kind, get, set)
    where TTarget : class
{
    internal override IList CreateList() => new List<TTarget>();

    internal override IList CreateIncludedList(bool isChosen) => new IncludedList(isChosen);

    private sealed class IncludedList(bool isChosen) : List<TTarget>, IIncludedList
    {
        bool IIncludedList.IsChosen => isChosen;
    }
}

/// <summary>Marks an included list that a reload could mistake: an empty one for an initializer's, or a chosen one for the whole.</summary>
internal interface IIncludedList
{
    /// <summary>Whether the include's own steps chose the members, so that a reload reads just those.</summary>
    bool IsChosen { get; }
}
