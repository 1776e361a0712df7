using NpgsqlTypes;

namespace OrmGen.Postgres;

/// <summary>PostgreSQL's type for each kind of value.</summary>
internal static class PostgresTypes
{
    /// <summary>The type's name without a length or precision, spelled as <c>format_type</c> does.</summary>
    public static string Name(Storage storage) => Of(storage).Name;

    public static NpgsqlDbType DriverType(Storage storage) => Of(storage).Type;

    /// <summary>The type of a column that OrmGen creates.</summary>
    public static string Declared(Storage storage) => storage switch
    {
        { Kind: ValueKind.Array } => $"{Declared(storage.Element!)}[]",
        { Kind: ValueKind.Decimal, Precision: > 0 } => FormattableString.Invariant($"numeric({storage.Precision}, {storage.Scale})"),
        { Kind: ValueKind.Text, MaxLength: > 0 } => FormattableString.Invariant($"varchar({storage.MaxLength})"),
        _ => Name(storage),
    };

    /// <summary>The names of the column types that take a value in the binary form that we write.</summary>
    public static string[] WithSameBinaryForm(Storage storage) => storage.HoldsAddresses ? [] : [Name(storage), Name(storage).Replace("text", "character varying")];

    private static (string Name, NpgsqlDbType Type) Of(Storage storage) => storage.Kind switch
    {
        ValueKind.Boolean => ("boolean", NpgsqlDbType.Boolean),
        ValueKind.Int16 => ("smallint", NpgsqlDbType.Smallint),
        ValueKind.Int32 => ("integer", NpgsqlDbType.Integer),
        ValueKind.Int64 => ("bigint", NpgsqlDbType.Bigint),
        ValueKind.Decimal => ("numeric", NpgsqlDbType.Numeric),
        ValueKind.Single => ("real", NpgsqlDbType.Real),
        ValueKind.Double => ("double precision", NpgsqlDbType.Double),
        ValueKind.Text => (storage.Address switch { AddressKind.Host => "inet", AddressKind.Network => "cidr", _ => "text" }, NpgsqlDbType.Text),
        ValueKind.Guid => ("uuid", NpgsqlDbType.Uuid),
        ValueKind.Bytes => ("bytea", NpgsqlDbType.Bytea),
        ValueKind.Instant => ("timestamp with time zone", NpgsqlDbType.TimestampTz),
        ValueKind.WallClock => ("timestamp without time zone", NpgsqlDbType.Timestamp),
        ValueKind.Date => ("date", NpgsqlDbType.Date),
        ValueKind.Time => ("time without time zone", NpgsqlDbType.Time),
        ValueKind.Interval => ("interval", NpgsqlDbType.Interval),
        ValueKind.Json => ("jsonb", NpgsqlDbType.Jsonb),
        ValueKind.Array => ($"{Name(storage.Element!)}[]", DriverType(storage.Element!) | NpgsqlDbType.Array),
        _ => storage.Element!.Kind switch
        {
            ValueKind.Int32 => ("int4range", NpgsqlDbType.IntegerRange),
            ValueKind.Int64 => ("int8range", NpgsqlDbType.BigIntRange),
            ValueKind.Decimal => ("numrange", NpgsqlDbType.NumericRange),
            ValueKind.Date => ("daterange", NpgsqlDbType.DateRange),
            _ => ("tstzrange", NpgsqlDbType.TimestampTzRange),
        },
    };
}
