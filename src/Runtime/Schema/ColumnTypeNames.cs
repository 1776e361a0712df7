using static System.FormattableString;

namespace OrmGen.Internal;

/// <summary>The short names of column types, for messages and snapshots. They are PostgreSQL's, on either engine, and never change.</summary>
internal static class ColumnTypeNames
{
    public static string Of(Storage storage) => storage.Kind switch
    {
        ValueKind.Boolean => "boolean",
        ValueKind.Int16 => "smallint",
        ValueKind.Int32 => "integer",
        ValueKind.Int64 => "bigint",
        ValueKind.Decimal => storage.Precision == 0 ? "numeric" : Invariant($"numeric({storage.Precision},{storage.Scale})"),
        ValueKind.Single => "real",
        ValueKind.Double => "double precision",
        ValueKind.Text => storage.MaxLength == 0 ? "text" : Invariant($"varchar({storage.MaxLength})"),
        ValueKind.Guid => "uuid",
        ValueKind.Bytes => "bytea",
        ValueKind.Instant => "timestamptz",
        ValueKind.WallClock => "timestamp",
        ValueKind.Date => "date",
        ValueKind.Time => "time",
        ValueKind.Interval => "interval",
        ValueKind.Json => "jsonb",
        ValueKind.Array => $"{Of(storage.Element!)}[]",
        _ => storage.Element!.Kind switch
        {
            ValueKind.Int32 => "int4range",
            ValueKind.Int64 => "int8range",
            ValueKind.Decimal => "numrange",
            ValueKind.Date => "daterange",
            _ => "tstzrange",
        },
    };
}
