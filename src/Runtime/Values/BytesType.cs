namespace OrmGen.Internal;

internal sealed class BytesType() : SqlType<byte[]>(new(ValueKind.Bytes))
{
    public static readonly BytesType Default = new();

    public override byte[] Read(RowReader row) => row.ReadBytes();

    internal override void Write(ValueWriter writer, byte[] value, bool storing) => writer.WriteBytes(value);

    internal override byte[] Copy(byte[] value) => [.. value];
}
