using System.Buffers.Binary;
using System.Net;

namespace OrmGen.Postgres;

/// <summary>inet and cidr. They are sent as text and read from their binary form, so that a data source needs no support for them.</summary>
internal static class Addresses
{
    public const uint Inet = 869, Cidr = 650, InetArray = 1041, CidrArray = 651;

    public static Fragment Read(Fragment value, ColumnMapping column) =>
        IsUsual(column) ? value

        // A cast from inet to cidr would drop the bits after the mask, where parsing refuses them.
        : value with { Text = $"{value.Text}::{(column.Storage.Element?.Address == AddressKind.Network ? "text[]::cidr[]" : column.Storage.Element is null ? "inet" : "inet[]")}" };

    /// <summary>The value may be text or an address. In a column of another type it goes by its text.</summary>
    public static string Store(string value, ColumnMapping column)
    {
        var address = $"({value})::{PostgresTypes.Name(column.Storage)}";
        return IsUsual(column) ? address : TextColumns.Store(AsText(address, column.Storage), column);
    }

    /// <summary>A cast straight to text would add a mask.</summary>
    public static string AsText(string address, Storage storage) => storage.Kind == ValueKind.Array ? $"{address}::text::text[]" : $"{address}::name::text";

    // The binary form is the family, the length of the mask, whether it is a cidr, and the length and bytes of the address.
    public static string Decode(ReadOnlySpan<byte> bytes, AddressKind wanted)
    {
        var (address, mask) = (new IPAddress(bytes[4..]), bytes[1]);
        return wanted == AddressKind.Host && mask == bytes[3] * 8 ? address.ToString() : FormattableString.Invariant($"{address}/{mask}");
    }

    // The binary form is the number of dimensions, a flag and a type; the length and start of each dimension; and each item after its length.
    public static object?[] DecodeArray(ReadOnlySpan<byte> bytes, AddressKind wanted)
    {
        var dimensions = BinaryPrimitives.ReadInt32BigEndian(bytes);
        if (dimensions != 1)
        {
            return dimensions == 0 ? [] : throw new InvalidCastException("It has more than one dimension. Map the column as a string.");
        }

        var items = new object?[BinaryPrimitives.ReadInt32BigEndian(bytes[12..])];
        var rest = bytes[20..];
        for (var i = 0; i < items.Length; i++)
        {
            var length = BinaryPrimitives.ReadInt32BigEndian(rest);
            items[i] = length < 0 ? null : Decode(rest.Slice(4, length), wanted);
            rest = rest[(4 + Math.Max(length, 0))..];
        }

        return items;
    }

    private static bool IsUsual(ColumnMapping column) =>
        column.TypeName is null || column.TypeName.Trim().Equals(PostgresTypes.Name(column.Storage), StringComparison.OrdinalIgnoreCase);
}
