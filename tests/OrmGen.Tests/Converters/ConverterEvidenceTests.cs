namespace OrmGen.Tests.Converters;

public sealed class ConverterEvidenceTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_converter_that_refuses_every_sample_still_takes_text_operators(Engine engine)
    {
        var db = await CreateAsync<PermitDb>(engine);
        await db.Permits.BulkCreateAsync([new() { Plate = "AB12345", Note = "AB12345" }, new() { Plate = "CD12345" }]);

        Assert.Equal([2], await db.Permits.Where(p => p.Plate.StartsWith("CD")).Select(p => p.Id).FindAllAsync());
        Assert.Equal([1], await db.Permits.Where(p => p.Plate == p.Note).Select(p => p.Id).FindAllAsync());
    }

    [EngineTheory]
    public async Task Rounding_shortening_and_salting_are_found_out(Engine engine)
    {
        var db = await CreateAsync<PermitDb>(engine);
        await db.Permits.CreateAsync(new() { Plate = "AB12345", Pin = new("1") });

        await Assert.ThrowsAsync<InvalidQueryException>(() => db.Permits.All().Set(p => p.Fee, p => p.Rate).UpdateAsync());
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.Permits.Where(p => p.Link == p.Note).CountAsync());
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.Permits.Select(p => p.Pin).Distinct().FindAllAsync());
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.Permits.GroupBy(p => p.SparePin).CountAsync());
    }
}

[Database(typeof(Permit))]
public sealed partial class PermitDb;

[Model]
public partial class Permit
{
    public int Id { get; set; }
    [Converter(typeof(SevenLetters))] public string Plate { get; set; } = "";
    [Converter(typeof(WithoutScheme))] public string Link { get; set; } = "";
    public string Note { get; set; } = "";
    [Converter(typeof(TwoPlaces))] public decimal Fee { get; set; }
    public decimal Rate { get; set; }
    [Converter(typeof(SealedPhrase))] public Phrase? Pin { get; set; }
    [Converter(typeof(SealedPhrase))] public Phrase? SparePin { get; set; }
}

public sealed class SevenLetters : IValueConverter<string, string>
{
    public string ToStored(string value) => value.Length == 7 ? value : throw new ArgumentException("A plate has seven letters.", nameof(value));

    public string FromStored(string stored) => stored;
}

public sealed class WithoutScheme : IValueConverter<string, string>
{
    public string ToStored(string value) => value.Replace("https://", "^", StringComparison.Ordinal);

    public string FromStored(string stored) => stored.Replace("^", "https://", StringComparison.Ordinal);
}

public sealed class TwoPlaces : IValueConverter<decimal, decimal>
{
    public decimal ToStored(decimal value) => decimal.Round(value, 2);

    public decimal FromStored(decimal stored) => stored;
}

public sealed class SealedPhrase : IValueConverter<Phrase, string>
{
    public string ToStored(Phrase value) => $"{Guid.NewGuid():N}{value.Text}";

    public Phrase FromStored(string stored) => new(stored[32..]);
}
