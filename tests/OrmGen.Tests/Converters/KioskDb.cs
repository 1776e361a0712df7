using System.ComponentModel.DataAnnotations.Schema;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace OrmGen.Tests.Converters;

[Database(typeof(Ware), typeof(Vendor))]
public sealed partial class KioskDb;

public enum Grade
{
    Basic,
    Fine,
    Rare,
}

[Model]
public partial class Ware
{
    public int Id { get; set; }
    public int? VendorId { get; set; }
    [Converter(typeof(Tick))] public bool Listed { get; set; }
    [Converter(typeof(Tick))] public bool? Checked { get; set; }
    [Converter(typeof(Opposite))] public bool Visible { get; set; }
    [Converter(typeof(NonZero))] public bool Taxed { get; set; }
    public bool Fresh { get; set; }
    [Converter(typeof(Pence))] public decimal Cost { get; set; }
    [Converter(typeof(Pence))] public decimal? Offer { get; set; }
    [Converter(typeof(Floating))] public decimal Weight { get; set; }
    public decimal Advised { get; set; }
    public string Name { get; set; } = "";
    [Converter(typeof(Lowered))] public string Slug { get; set; } = "";
    [Converter(typeof(Mirrored))] public string Code { get; set; } = "";
    [Converter(typeof(Mirrored))] public string[] Codes { get; set; } = [];
    public string[] Names { get; set; } = [];
    [Converter(typeof(Sealed))] public string Secret { get; set; } = "";
    [Converter(typeof(Digest))] public Phrase? Pass { get; set; }
    public Grade Grade { get; set; }
    [ByName] public Grade? Named { get; set; }
    [Converter(typeof(Initial))] public Grade Lettered { get; set; }
    [StoredAs(StorageFormat.GuidLowerCase)] public Guid Tag { get; set; }
    [Column(TypeName = "timestamp")] public DateTime Stocked { get; set; }
    [BelongsTo] public Vendor? Vendor { get; set; }
}

[Model]
public partial class Vendor
{
    public int Id { get; set; }
    [Converter(typeof(Tick))] public bool Open { get; set; }
    [Converter(typeof(Opposite))] public bool Trusted { get; set; }
    [HasMany] public List<Ware>? Wares { get; set; }

    [Scope(Default = true)]
    public static Condition Trading(VendorColumns v) => v.Open;
}

public sealed record Phrase(string Text);

public sealed class Tick : IValueConverter<bool, string>
{
    public string ToStored(bool value) => value ? "x" : "-";

    public bool FromStored(string stored) => stored == "x";
}

public sealed class Opposite : IValueConverter<bool, bool>
{
    public bool ToStored(bool value) => !value;

    public bool FromStored(bool stored) => !stored;
}

public sealed class NonZero : IValueConverter<bool, int>
{
    public int ToStored(bool value) => value ? 1 : 0;

    public bool FromStored(int stored) => stored != 0;
}

public sealed class Pence : IValueConverter<decimal, long>
{
    public long ToStored(decimal value) => decimal.ToInt64(value * 100);

    public decimal FromStored(long stored) => stored * 0.01m;
}

public sealed class Floating : IValueConverter<decimal, double>
{
    public double ToStored(decimal value) => (double)value;

    public decimal FromStored(double stored) => (decimal)stored;
}

public sealed class Lowered : IValueConverter<string, string>
{
    public string ToStored(string value) => value.ToLowerInvariant();

    public string FromStored(string stored) => stored;
}

public sealed class Mirrored : IValueConverter<string, string>
{
    public string ToStored(string value) => string.Concat(value.Reverse());

    public string FromStored(string stored) => ToStored(stored);
}

/// <summary>Gives other text each time, as encryption does.</summary>
public sealed class Sealed : IValueConverter<string, string>
{
    public string ToStored(string value) => $"{Guid.NewGuid():N}{value}";

    public string FromStored(string stored) => stored[32..];
}

public sealed class Digest : IValueConverter<Phrase, string>
{
    public string ToStored(Phrase value) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(value.Text)));

    public Phrase FromStored(string stored) => new(stored);
}

public sealed class Initial : IValueConverter<Grade, string>
{
    public string ToStored(Grade value) => value.ToString()[..1];

    public Grade FromStored(string stored) => (Grade)CultureInfo.InvariantCulture.CompareInfo.IndexOf("BFR", stored);
}
