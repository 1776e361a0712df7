namespace OrmGen.Generator.Specs;

/// <summary>Everything that a model's generated file is made from.</summary>
internal sealed record ModelSpec
{
    public required DeclarationSpec Declaration { get; init; }

    public required ModelRef Model { get; init; }

    public required string? Schema { get; init; }

    public required string Table { get; init; }

    public required bool IsView { get; init; }

    public required EquatableArray<ColumnSpec> Columns { get; init; }

    public required EquatableArray<string> Key { get; init; }

    public required EquatableArray<IndexSpec> Indexes { get; init; }

    public required EquatableArray<CheckSpec> Checks { get; init; }

    public required EquatableArray<AssociationSpec> Associations { get; init; }

    public required BehaviorSpec Behavior { get; init; }

    /// <summary>Whether the mapping names a constructor, a property or an enum member that is obsolete.</summary>
    public required bool UsesObsolete { get; init; }

    public required ConstructionSpec Construction { get; init; }

    /// <summary>Creates an empty instance, if one is complete once its keys are set, as a join row must be.</summary>
    public required ConstructionSpec? Link { get; init; }

    /// <summary>Creates an instance that has only what its constructor and initializers give it.</summary>
    public required ConstructionSpec Blank { get; init; }

    /// <summary>Null if the model's setters and constructor plainly keep what they are given.</summary>
    public required SettlingSpec? Settling { get; init; }

    public required EquatableArray<JsonClassSpec> JsonClasses { get; init; }

    public required EquatableArray<RegistrationSpec> Registrations { get; init; }
}

/// <summary>Mirrors the runtime's enum of the same name.</summary>
internal enum ValueGeneration
{
    None,
    Key,
    OnInsert,
    OnInsertOrUpdate,
}

internal sealed record ColumnSpec(string Property, string Name, ValueSpec Value, string SqlName, SetterSpec Setter)
{
    public bool IsKey { get; init; }

    public ValueGeneration Generation { get; init; }

    /// <summary>A member of the runtime's <c>ColumnRole</c>.</summary>
    public string? Role { get; init; }

    public bool IsConcurrencyCheck { get; init; }

    public string? TypeName { get; init; }

    public DefaultSpec? Default { get; init; }

    /// <summary>Set for a JSON column.</summary>
    public JsonShape? Json { get; init; }
}

/// <summary>A schema default: the <c>ColumnMapping</c> property that takes it, and a C# expression.</summary>
internal sealed record DefaultSpec(string Member, string Expression);

/// <summary>How generated code writes a property of an existing instance.</summary>
/// <param name="CanInitialize">Whether an object initializer can set it.</param>
/// <param name="Accessor">Set when an assignment cannot.</param>
internal sealed record SetterSpec(bool CanInitialize, AccessorSpec? Accessor)
{
    public static readonly SetterSpec Assignment = new(CanInitialize: true, Accessor: null);

    /// <summary>The column of a base model that does the writing, when that model's assembly hides how.</summary>
    public string? InheritedColumn { get; init; }
}

/// <summary>
/// An <c>[UnsafeAccessor]</c> for a setter or a backing field. The runtime matches signatures as they are declared, so
/// for a generic base class the types are open, and the accessor repeats the type parameters and their constraints.
/// </summary>
internal sealed record AccessorSpec(bool IsField, string Member, string Owner, string Type, string TypeParameters, string Constraints, string TypeArguments);

/// <summary>What is put right after the model's own code has run.</summary>
/// <param name="Columns">The columns that it may have changed, in the order to check them.</param>
/// <param name="Setters">The columns and associations whose setters may do more than keep a value.</param>
internal sealed record SettlingSpec(EquatableArray<SettledColumnSpec> Columns, EquatableArray<string> Setters);

/// <summary>A column that is read and written through <paramref name="Field"/> or, without one, through its property.</summary>
internal sealed record SettledColumnSpec(string Property, SetterSpec Setter, AccessorSpec? Field)
{
    /// <summary>Whether a setter may change what is inside its value, which only a copy can show.</summary>
    public bool MayBeEdited { get; init; }
}

internal sealed record IndexSpec(EquatableArray<string> Properties, bool IsUnique, string? Name, string? Where, EquatableArray<string> Descending, string? Method, string? Sql);

internal sealed record CheckSpec(string Name, string Condition);

/// <summary>Mirrors the runtime's enum of the same name.</summary>
internal enum AssociationKind
{
    BelongsTo,
    HasOne,
    HasMany,
    BelongsToMany,
}

internal sealed record AssociationSpec(string Property, AssociationKind Kind, ModelRef Target, SetterSpec Setter)
{
    public required EquatableArray<string> OwnerProperties { get; init; }

    public required EquatableArray<string> TargetProperties { get; init; }

    public ModelRef? Through { get; init; }

    public EquatableArray<string> ThroughOwnerProperties { get; init; }

    public EquatableArray<string> ThroughTargetProperties { get; init; }

    /// <summary>Whether the row at the end of a to-one association can be missing.</summary>
    public bool IsOptional { get; init; }

    public string? OnDelete { get; init; }

    public string? OnUpdate { get; init; }

    public string? Deferrable { get; init; }

    public bool Constraint { get; init; }

    public bool CascadesHooks { get; init; }

    /// <summary>The expressions that create the values of its scope.</summary>
    public EquatableArray<string> FixedValues { get; init; }

    public bool IsToMany => Kind is AssociationKind.HasMany or AssociationKind.BelongsToMany;
}
