using System.Diagnostics.CodeAnalysis;

namespace OrmGen;

/// <summary>A column's whole definition apart from its name, for both engines. It is immutable, and NOT NULL unless it says otherwise.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "The members stand for these types.")]
public sealed class ColumnType
{
    private readonly ColumnSchema _column;

    private ColumnType(ColumnSchema column) => _column = column;

    /// <summary>For <see cref="bool"/>.</summary>
    public static ColumnType Boolean => Of(ValueKind.Boolean);

    /// <summary>For <see cref="short"/> and smaller integers.</summary>
    public static ColumnType Int16 => Of(ValueKind.Int16);

    /// <summary>For <see cref="int"/>, and enums stored as numbers.</summary>
    public static ColumnType Int32 => Of(ValueKind.Int32);

    /// <summary>For <see cref="long"/>.</summary>
    public static ColumnType Int64 => Of(ValueKind.Int64);

    /// <summary>For <see cref="float"/>.</summary>
    public static ColumnType Single => Of(ValueKind.Single);

    /// <summary>For <see cref="double"/>.</summary>
    public static ColumnType Double => Of(ValueKind.Double);

    /// <summary>For <see cref="decimal"/> with any digits.</summary>
    public static ColumnType Decimal => Of(ValueKind.Decimal);

    /// <summary>For <see cref="string"/> of any length, and enums stored by name.</summary>
    public static ColumnType Text => Of(ValueKind.Text);

    /// <summary>For <see cref="System.Guid"/>.</summary>
    public static ColumnType Guid => Of(ValueKind.Guid);

    /// <summary>For an array of <see cref="byte"/>.</summary>
    public static ColumnType Bytes => Of(ValueKind.Bytes);

    /// <summary>For <see cref="DateTime"/> and <see cref="DateTimeOffset"/>.</summary>
    public static ColumnType Instant => Of(ValueKind.Instant);

    /// <summary>For a <see cref="DateTime"/> with no time zone.</summary>
    public static ColumnType WallClock => Of(ValueKind.WallClock);

    /// <summary>For <see cref="DateOnly"/>.</summary>
    public static ColumnType Date => Of(ValueKind.Date);

    /// <summary>For <see cref="TimeOnly"/>.</summary>
    public static ColumnType Time => Of(ValueKind.Time);

    /// <summary>For <see cref="TimeSpan"/>.</summary>
    public static ColumnType Interval => Of(ValueKind.Interval);

    /// <summary>For JSON.</summary>
    public static ColumnType Json => Of(ValueKind.Json);

    private Storage Storage => _column.Storage;

    /// <summary>For text of at most this many characters.</summary>
    public static ColumnType Varchar(int maxLength)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxLength);
        return Of(new Storage(ValueKind.Text) { MaxLength = maxLength });
    }

    /// <summary>For a decimal with this many digits, of which <paramref name="scale"/> come after the point.</summary>
    public static ColumnType Numeric(int precision, int scale = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(precision);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(precision, 1000);
        ArgumentOutOfRangeException.ThrowIfNegative(scale);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(scale, Math.Min(precision, 28));
        return Of(new Storage(ValueKind.Decimal) { Precision = precision, Scale = scale });
    }

    /// <summary>For an array or list of single values.</summary>
    public static ColumnType ArrayOf(ColumnType item)
    {
        ArgumentNullException.ThrowIfNull(item);
        return item.Storage.Kind is ValueKind.Array or ValueKind.Range or ValueKind.Json
            ? throw new ArgumentException("An array can hold only single values. Use Json for anything nested.", nameof(item))
            : Of(new Storage(ValueKind.Array) { Element = item.Storage with { IsNullable = false } });
    }

    /// <summary>For a <see cref="Range{T}"/>.</summary>
    public static ColumnType RangeOf(ColumnType bound)
    {
        ArgumentNullException.ThrowIfNull(bound);
        return bound.Storage.Kind is ValueKind.Int32 or ValueKind.Int64 or ValueKind.Decimal or ValueKind.Date or ValueKind.Instant
            ? Of(new Storage(ValueKind.Range) { Element = new(bound.Storage.Kind) })
            : throw new ArgumentException("The bounds of a range are Int32, Int64, Decimal, Date or Instant.", nameof(bound));
    }

    /// <summary>The same column, allowing NULL.</summary>
    public ColumnType Nullable() => With(_column with { Storage = Storage.OrNull() });

    /// <summary>The same integer column, as the table's primary key, which the database generates.</summary>
    public ColumnType Identity() => With(_column with { IsIdentity = true });

    /// <summary>The same column with a default: a constant, its invariant text, an array of those, or a <see cref="DatabaseDefault"/>.</summary>
    public ColumnType Default(object value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return With(_column with { Default = StoredConstants.ToDefault(value, Storage, nameof(value)) });
    }

    /// <summary>The same column with a SQL expression as its default, sent as written to either engine.</summary>
    public ColumnType DefaultSql([ConstantExpected] string sql) => With(_column with { Default = new(SchemaArguments.Sql(sql), null, null) });

    /// <summary>The same column in another format on SQLite, as with <see cref="StoredAsAttribute"/>. For an array, give it on the item.</summary>
    public ColumnType StoredAs(StorageFormat format)
    {
        var fits = format switch
        {
            StorageFormat.Default => true,
            StorageFormat.GuidLowerCase or StorageFormat.GuidDigits or StorageFormat.GuidBlob or StorageFormat.GuidBlobBigEndian => Storage.Kind == ValueKind.Guid,
            StorageFormat.TimeSpanText or StorageFormat.TimeSpanMicroseconds => Storage.Kind == ValueKind.Interval,
            StorageFormat.BooleanLetters => Storage.Kind == ValueKind.Boolean,
            StorageFormat.Untyped => Storage.Kind is ValueKind.Text or ValueKind.Bytes,
            _ => Storage.Kind is ValueKind.Instant or ValueKind.WallClock,
        };
        return fits
            ? With(_column with { Storage = Storage with { Format = format } })
            : throw new ArgumentException($"{format} is not a format of {ColumnTypeNames.Of(Storage)}.", nameof(format));
    }

    /// <summary>The same column with another type on PostgreSQL, such as an enum or a domain, as with <c>[Column(TypeName = ...)]</c>.</summary>
    public ColumnType TypeName([ConstantExpected] string postgresType) => With(_column with { TypeName = SchemaArguments.Sql(postgresType) });

    internal ColumnSchema Named(string name) => _column with { Name = SchemaArguments.Name(name) };

    private static ColumnType Of(ValueKind kind) => Of(new Storage(kind));

    private static ColumnType Of(Storage storage) => new(new("", storage));

    private static ColumnType With(ColumnSchema column) => column is { IsIdentity: true } and not { Storage: { IsInteger: true, IsNullable: false }, Default: null }
        ? throw new ArgumentException("An identity column is an integer that is not nullable and has no default.")
        : new(column);
}
