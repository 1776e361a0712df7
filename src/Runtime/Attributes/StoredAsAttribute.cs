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

    /// <summary>Instants as text in any mix of these formats and offsets. Filters search a day or so of an index, and an order uses none.</summary>
    DateTimeMixed,

    /// <summary>An instant as whole seconds since 1970.</summary>
    UnixSeconds,

    /// <summary>An instant as whole milliseconds since 1970.</summary>
    UnixMilliseconds,

    /// <summary>A <see cref="TimeSpan"/> as <c>1.02:03:04.5000000</c>, the way EF Core writes it. Filters use no index.</summary>
    TimeSpanText,

    /// <summary>An instant as <c>2024-01-02T03:04:05Z</c>, in whole seconds.</summary>
    DateTimeIsoSeconds,

    /// <summary>An instant as <c>2024-01-02 03:04:05.120000</c>, the way SQLAlchemy writes it.</summary>
    DateTimeSixDigits,

    /// <summary>The same, but with no fraction for a whole second, the way Django and Rails write it.</summary>
    DateTimeSixDigitsOrNone,

    /// <summary>A Guid as 32 lower-case digits, the way Django and SQLAlchemy write it.</summary>
    GuidDigits,

    /// <summary>A Guid as 16 bytes in the order of its text.</summary>
    GuidBlobBigEndian,

    /// <summary>A <see cref="TimeSpan"/> as whole microseconds, the way Django writes it.</summary>
    TimeSpanMicroseconds,

    /// <summary>A bool as <c>t</c> or <c>f</c>, the way older versions of Rails write it.</summary>
    BooleanLetters,

    /// <summary>A <c>string</c> or <c>byte[]</c> in a column that holds values of several types. Each is cast as it is read, so filters use no index.</summary>
    Untyped,
}
