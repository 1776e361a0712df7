namespace OrmGen.Internal;

internal sealed class BytesType(StorageFormat format = StorageFormat.Default) : SqlType<byte[]>(new(ValueKind.Bytes) { Format = format })
{
    public static readonly BytesType Default = new();

    public override byte[] Read(RowReader row) => row.ReadBytes();

    internal override void Write(ValueWriter writer, byte[] value, bool storing) => writer.WriteBytes(value);

    internal override byte[] Copy(byte[] value) => [.. value];
}
