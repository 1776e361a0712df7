namespace OrmGen.Internal;

/// <summary>The kinds of value that every provider can store.</summary>
internal enum ValueKind
{
    Boolean,
    Int16,
    Int32,
    Int64,
    Decimal,
    Single,
    Double,
    Text,
    Guid,
    Bytes,
    Instant,
    WallClock,
    Date,
    Time,
    Interval,
    Json,
    Array,
    Range,
}

/// <summary>The database's side of a type. It is all that the compiler and the dialects know about a value.</summary>
internal sealed record Storage(ValueKind Kind)
{
    public static readonly Storage Boolean = new(ValueKind.Boolean);

    /// <summary>A condition, which can be unknown. Used as a value it becomes <c>IS TRUE</c>.</summary>
    public static readonly Storage Predicate = new(ValueKind.Boolean) { IsPredicate = true };

    public bool IsNullable { get; init; }

    public bool IsPredicate { get; private init; }

    public StorageFormat Format { get; init; }

    /// <summary>The digits of a decimal, or 0 for no limit.</summary>
    public int Precision { get; init; }

    public int Scale { get; init; }

    /// <summary>The code points of a text, or 0 for no limit.</summary>
    public int MaxLength { get; init; }

    /// <summary>The items of an array or the bounds of a range.</summary>
    public Storage? Element { get; init; }

    /// <summary>Set for an enum stored by name.</summary>
    public EnumNames? Names { get; init; }

    /// <summary>Set when a converter stands between the C# value and this one.</summary>
    public Converter? Converter { get; init; }

    /// <summary>Set for a C# type that holds less than its kind does, such as a <c>byte</c>. Only a write to a column asks.</summary>
    public TypeCode Holder { get; init; }

    /// <summary>Set for an enum stored as a number, so that an error can list its members.</summary>
    public Type? NumberedEnum { get; init; }

    /// <summary>Set for a <c>DateTimeOffset</c>, whose text ends in an offset where its format leaves that open.</summary>
    public bool HasOffset { get; init; }

    /// <summary>Set for a parameter that is the greatest time, which other programs store as infinity.</summary>
    public bool IsLastInstant { get; init; }

    /// <summary>Set for text that is an IP address or a network.</summary>
    public AddressKind Address { get; init; }

    public bool HoldsAddresses => (Element ?? this).Address != AddressKind.None;

    public bool IsInteger => Kind is ValueKind.Int16 or ValueKind.Int32 or ValueKind.Int64;

    public bool IsNumber => Kind is >= ValueKind.Int16 and <= ValueKind.Double;

    /// <summary>Packs everything that can change the SQL written for a value of this type.</summary>
    public long Shape =>
        OwnShape | (Element?.OwnShape ?? 0) << 14 | (long)Precision << 28 | (long)Scale << 38 | (long)(MeaningId ?? Element?.MeaningId ?? 0) << 43;

    private int? MeaningId => Converter?.Id ?? Names?.Id ?? AddressTexts.ShapeOf(Address);

    private long OwnShape => (int)Kind | (int)Format << 5
        | (IsNullable ? 1 << 10 : 0) | (IsPredicate ? 1 << 11 : 0) | (HasOffset ? 1 << 12 : 0) | (IsLastInstant ? 1 << 13 : 0);

    public Storage OrNull() => IsNullable ? this : this with { IsNullable = true };

    /// <summary>Whether values of both types can be compared and mixed without a cast.</summary>
    public bool IsStoredLike(Storage other) => Kind == other.Kind && Format == other.Format && Address == other.Address;
}

/// <summary>The members of an enum that is stored by name, with the values that order them.</summary>
internal sealed record EnumNames(string[] Names, long[] Values)
{
    public int Id { get; } = ShapeIds.Next();

    public Type? Enum { get; init; }
}
