using System.Net;
using System.Net.Sockets;

namespace OrmGen.Internal;

internal enum AddressKind
{
    None,
    Host,
    Network,
}

internal sealed class HostType() : SqlType<IPAddress>(new(ValueKind.Text) { Address = AddressKind.Host })
{
    public static readonly HostType Default = new();

    public override IPAddress Read(RowReader row) => IPAddress.Parse(AddressTexts.Stored(row, AddressKind.Host));

    internal override void Write(ValueWriter writer, IPAddress value, bool storing) => writer.WriteText(AddressTexts.WithoutScope(value).ToString());
}

internal sealed class NetworkType() : SqlType<IPNetwork>(new(ValueKind.Text) { Address = AddressKind.Network })
{
    public static readonly NetworkType Default = new();

    public override IPNetwork Read(RowReader row) => IPNetwork.Parse(AddressTexts.Stored(row, AddressKind.Network));

    internal override void Write(ValueWriter writer, IPNetwork value, bool storing)
    {
        AddressTexts.WithoutScope(value.BaseAddress);
        writer.WriteText(value.ToString());
    }
}

/// <summary>Each address and network has one text, so that SQLite can find it through an index.</summary>
internal static class AddressTexts
{
    private static readonly int HostShape = ShapeIds.Next(), NetworkShape = ShapeIds.Next();

    public static int? ShapeOf(AddressKind kind) => kind switch { AddressKind.Host => HostShape, AddressKind.Network => NetworkShape, _ => null };

    /// <summary>The one text for an address or network as a person would write it; null if it is none.</summary>
    public static string? Canonical(string text, AddressKind kind)
    {
        var slash = kind == AddressKind.Network ? text.IndexOf('/') : text.Length;

        // The framework also takes ports, scopes, octal numbers and fewer than four parts.
        if (slash < 0 || text.AsSpan().ContainsAny("[%") || !IPAddress.TryParse(text.AsSpan(0, slash), out var address)
            || (address.AddressFamily == AddressFamily.InterNetwork && address.ToString() != text[..slash]))
        {
            return null;
        }

        return kind == AddressKind.Host ? address.ToString() : IPNetwork.TryParse(text, out var network) && network.BaseAddress.Equals(address) ? network.ToString() : null;
    }

    public static string Stored(RowReader row, AddressKind kind)
    {
        const string AsString = "Map the column as a string, with [Column(TypeName = \"inet\")].";
        var text = row.ReadAddress(kind);
        var canonical = Canonical(text, kind);
        return canonical == text ? text : throw new InvalidCastException(
            canonical is not null ? $"'{text}' is spelled in a way that filters would not find. Store it as '{canonical}', or map the column as a string."
            : kind == AddressKind.Host && text.Contains('/') ? $"'{text}' has a mask, which an IPAddress cannot hold. {AsString}"
            : $"'{text}' is not {(kind == AddressKind.Host ? "an IP address" : "a network with no bits after its mask")}. {AsString}");
    }

    public static IPAddress WithoutScope(IPAddress address) => address is { AddressFamily: AddressFamily.InterNetworkV6, ScopeId: not 0 }
        ? throw new ValueRefusedException("has a scope, which PostgreSQL cannot store. Store new IPAddress(address.GetAddressBytes()).")
        : address;

    /// <summary>Bytes that sort as PostgreSQL does: by family, then address, then the length of the mask.</summary>
    public static byte[] SortKey(string text)
    {
        var parts = text.Split('/');
        var bytes = IPAddress.Parse(parts[0]).GetAddressBytes();
        return [(byte)bytes.Length, .. bytes, byte.TryParse(parts[^1], out var mask) ? mask : byte.MaxValue];
    }
}
