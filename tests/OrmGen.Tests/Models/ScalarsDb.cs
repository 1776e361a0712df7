using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.Models;

[Database(typeof(Scalar), typeof(NullableScalar), typeof(Limited))]
internal sealed partial class ScalarsDb;

internal enum Size : byte
{
    Small = 1,
    Large = 255,
}

[Flags]
internal enum Rights : long
{
    Read = 1,
    Own = long.MinValue,
}

[Model]
internal sealed partial record Scalar
{
    public int Id { get; set; }
    public bool Bool { get; set; }
    public byte Byte { get; set; }
    public sbyte SByte { get; set; }
    public short Short { get; set; }
    public ushort UShort { get; set; }
    public int Int { get; set; }
    public uint UInt { get; set; }
    public long Long { get; set; }
    public ulong ULong { get; set; }
    public float Float { get; set; }
    public double Double { get; set; }
    public decimal Decimal { get; set; }
    public string Text { get; set; } = "";
    public char Char { get; set; } = 'x';
    public Guid Guid { get; set; }
    public DateTime Instant { get; set; }
    public DateTimeOffset Offset { get; set; }
    public DateOnly Date { get; set; }
    public TimeOnly Time { get; set; }
    public TimeSpan Span { get; set; }
    public Size Size { get; set; }
    public Rights Rights { get; set; }
}

[Model]
internal sealed partial record NullableScalar
{
    public int Id { get; set; }
    public bool? Bool { get; set; }
    public byte? Byte { get; set; }
    public sbyte? SByte { get; set; }
    public short? Short { get; set; }
    public ushort? UShort { get; set; }
    public int? Int { get; set; }
    public uint? UInt { get; set; }
    public long? Long { get; set; }
    public ulong? ULong { get; set; }
    public float? Float { get; set; }
    public double? Double { get; set; }
    public decimal? Decimal { get; set; }
    public string? Text { get; set; }
    public char? Char { get; set; }
    public Guid? Guid { get; set; }
    public DateTime? Instant { get; set; }
    public DateTimeOffset? Offset { get; set; }
    public DateOnly? Date { get; set; }
    public TimeOnly? Time { get; set; }
    public TimeSpan? Span { get; set; }
    public Size? Size { get; set; }
    public byte[]? Bytes { get; set; }
}

[Model(Plural = "Limits")]
internal sealed partial class Limited
{
    public int Id { get; set; }
    [Precision(5, 2)] public decimal Price { get; set; }
    [MaxLength(3)] public string? Code { get; set; }
    [Column(TypeName = "timestamp")] public DateTime? WallClock { get; set; }
}
