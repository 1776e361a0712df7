using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.Arrays;

[Database(typeof(Post), typeof(Bundle))]
public sealed partial class ArraysDb;

[Model]
public partial class Post
{
    public int Id { get; set; }
    public string? Topic { get; set; }
    [Index(Method = IndexMethod.Gin)] public string[]? Tags { get; set; }
    public List<string>? Wanted { get; set; }
    public List<int?>? Scores { get; set; }
}

/// <summary>An array of every type of item.</summary>
[Model]
public partial class Bundle
{
    public int Id { get; set; }
    public bool[] Flags { get; set; } = [];
    public List<byte> Octets { get; set; } = [];
    public sbyte[] SignedOctets { get; set; } = [];
    public short[] Shorts { get; set; } = [];
    public ushort[] UnsignedShorts { get; set; } = [];
    public int[] Numbers { get; set; } = [];
    public uint[] Naturals { get; set; } = [];
    public long[] Longs { get; set; } = [];
    public ulong[] UnsignedLongs { get; set; } = [];
    public float[] Floats { get; set; } = [];
    public double[] Doubles { get; set; } = [];
    public decimal[] Decimals { get; set; } = [];
    [Precision(5, 2)] public decimal[] Prices { get; set; } = [];
    public char[] Letters { get; set; } = [];
    public string[] Texts { get; set; } = [];
    public byte[][] Blobs { get; set; } = [];
    public Guid[] Guids { get; set; } = [];
    public DateTime[] Instants { get; set; } = [];
    [Column(TypeName = "timestamp[]")] public DateTime[] WallClocks { get; set; } = [];
    public DateTimeOffset[] Moments { get; set; } = [];
    public DateOnly[] Dates { get; set; } = [];
    public TimeOnly[] Times { get; set; } = [];
    public TimeSpan[] Spans { get; set; } = [];
    public DayOfWeek[] Days { get; set; } = [];
    [ByName] public DayOfWeek[] NamedDays { get; set; } = [];
    public Sku[] Skus { get; set; } = [];
    [Converter(typeof(LinkConverter))] public Uri[] Links { get; set; } = [];
}

[Converter(typeof(SkuConverter))]
public readonly record struct Sku(int Number);

public sealed class SkuConverter : IValueConverter<Sku, int>
{
    public int ToStored(Sku value) => value.Number;

    public Sku FromStored(int stored) => new(stored);
}

public sealed class LinkConverter : IValueConverter<Uri, string>
{
    public string ToStored(Uri value) => value.OriginalString;

    public Uri FromStored(string stored) => new(stored);
}
