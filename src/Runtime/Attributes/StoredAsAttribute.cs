namespace OrmGen;

/// <summary>Declares the format that an existing SQLite file uses for this column. PostgreSQL has native types and ignores it.</summary>
/// <param name="format">The format of the stored values.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class StoredAsAttribute(StorageFormat format) : Attribute
{
    /// <summary>The format of the stored values.</summary>
    public StorageFormat Format { get; } = format;
}

/// <summary>How an engine without a native type stores a value.</summary>
public enum StorageFormat
{
    /// <summary>OrmGen's own format for the type.</summary>
    Default,

    /// <summary>A Guid as lower-case text with dashes.</summary>
    GuidLowerCase,

    /// <summary>A Guid as 16 bytes in the order of <see cref="Guid.ToByteArray()"/>.</summary>
    GuidBlob,

    /// <summary>An instant as <c>2024-01-02 03:04:05.678 +00:00</c>, the way Sequelize writes it.</summary>
    DateTimeSequelize,

    /// <summary>An instant as <c>2024-01-02T03:04:05.678Z</c>.</summary>
    DateTimeIso,

    /// <summary>An instant as <c>2024-01-02 03:04:05.678+00:00</c>, always at offset zero. The default for <see cref="DateTimeOffset"/>.</summary>
    DateTimeWithOffset,

    /// <summary>Instants as text in any mix of these formats and offsets. Filters convert each row, so they use no index.</summary>
    DateTimeMixed,

    /// <summary>An instant as whole seconds since 1970.</summary>
    UnixSeconds,

    /// <summary>An instant as whole milliseconds since 1970.</summary>
    UnixMilliseconds,

    /// <summary>A <see cref="TimeSpan"/> as <c>1.02:03:04.5000000</c>, the way EF Core writes it. Range filters use no index.</summary>
    TimeSpanText,
}
