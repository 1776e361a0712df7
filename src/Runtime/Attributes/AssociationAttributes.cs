namespace OrmGen;

/// <summary>What the four association attributes have in common: the foreign key that <c>SyncAsync</c> creates.</summary>
public abstract class AssociationAttribute : Attribute
{
    private protected AssociationAttribute()
    {
    }

    /// <summary>What happens to the referring rows when the referred row is deleted.</summary>
    public ReferentialAction OnDelete { get; set; }

    /// <summary>What happens to the referring rows when the referred key changes.</summary>
    public ReferentialAction OnUpdate { get; set; }

    /// <summary>Whether checking the foreign key can wait until the transaction commits.</summary>
    public Deferrable Deferrable { get; set; }

    /// <summary>False leaves the foreign key constraint out of the schema.</summary>
    public bool Constraint { get; set; } = true;
}

/// <summary>This model holds the foreign key of one row of the property's model.</summary>
/// <param name="foreignKey">This model's key properties. By default the property's name followed by the target's key, as in <c>AuthorId</c>.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class BelongsToAttribute(params string[] foreignKey) : AssociationAttribute
{
    /// <summary>This model's properties that hold the foreign key.</summary>
    public IReadOnlyList<string> ForeignKey { get; } = foreignKey;

    /// <summary>The target's unique properties that the foreign key refers to. By default its key.</summary>
    public string[]? TargetKey { get; set; }
}

/// <summary>One row of the property's model holds this model's key.</summary>
/// <param name="foreignKey">The target's foreign key properties. By default those of its <c>[BelongsTo]</c> back to this model, or this model's name followed by its key.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class HasOneAttribute(params string[] foreignKey) : AssociationAttribute
{
    /// <summary>The target's properties that hold the foreign key.</summary>
    public IReadOnlyList<string> ForeignKey { get; } = foreignKey;

    /// <summary>This model's unique properties that the foreign key refers to. By default its key.</summary>
    public string[]? SourceKey { get; set; }

    /// <summary>Whether deleting an object first deletes these rows one by one, so that their hooks run.</summary>
    public bool CascadeHooks { get; set; }
}

/// <summary>Any number of rows of the list's model hold this model's key.</summary>
/// <param name="foreignKey">The target's foreign key properties. By default those of its <c>[BelongsTo]</c> back to this model, or this model's name followed by its key.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class HasManyAttribute(params string[] foreignKey) : AssociationAttribute
{
    /// <summary>The target's properties that hold the foreign key.</summary>
    public IReadOnlyList<string> ForeignKey { get; } = foreignKey;

    /// <summary>This model's unique properties that the foreign key refers to. By default its key.</summary>
    public string[]? SourceKey { get; set; }

    /// <summary>Whether deleting an object first deletes these rows one by one, so that their hooks run.</summary>
    public bool CascadeHooks { get; set; }
}

/// <summary>Rows of a join model link this model to any number of rows of the list's model.</summary>
/// <param name="through">The join model.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class BelongsToManyAttribute(Type through) : AssociationAttribute
{
    /// <summary>The join model.</summary>
    public Type Through { get; } = through;

    /// <summary>The join model's properties that refer to this model.</summary>
    public string[]? ForeignKey { get; set; }

    /// <summary>The join model's properties that refer to the target.</summary>
    public string[]? OtherKey { get; set; }

    /// <summary>This model's unique properties that <see cref="ForeignKey"/> refers to. By default its key.</summary>
    public string[]? SourceKey { get; set; }

    /// <summary>The target's unique properties that <see cref="OtherKey"/> refers to. By default its key.</summary>
    public string[]? TargetKey { get; set; }
}

/// <summary>What the database does to rows that refer to a deleted or changed key.</summary>
public enum ReferentialAction
{
    /// <summary>
    /// On update, cascade. On delete: cascade for a join model; set null for a nullable key, and no action if only part of
    /// it is nullable; otherwise cascade if the referred model declares <c>[HasOne]</c> or <c>[HasMany]</c>, and no action
    /// if it does not.
    /// </summary>
    Default,

    /// <summary>Fail if such rows remain when the constraint is checked.</summary>
    NoAction,

    /// <summary>Fail at once, even if the constraint is deferred.</summary>
    Restrict,

    /// <summary>Delete the rows, or change their key.</summary>
    Cascade,

    /// <summary>Set their key to null.</summary>
    SetNull,

    /// <summary>Set their key to the column's default.</summary>
    SetDefault,
}

/// <summary>When a foreign key is checked.</summary>
public enum Deferrable
{
    /// <summary>After each statement.</summary>
    No,

    /// <summary>After each statement, unless the transaction defers its constraints.</summary>
    InitiallyImmediate,

    /// <summary>When the transaction commits.</summary>
    InitiallyDeferred,
}
