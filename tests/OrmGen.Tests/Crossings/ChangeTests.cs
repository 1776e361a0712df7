using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using OrmGen.Tests.RandomWrites;

namespace OrmGen.Tests.Crossings.Changes;

/// <summary>Change, and an object's way back to its row, where the stored value is not simply the C# one.</summary>
public class ChangeTests : DatabaseTest
{
    [EngineTheory]
    public async Task Only_an_edit_changes_a_column_whose_converter_varies_or_loses(Engine engine)
    {
        var db = await CreateAsync<LockerDb>(engine);
        var locker = await db.Lockers.CreateAsync(new() { Code = "a", Users = ["ann"], Digest = "d" });
        var edit = db.Lockers.Track(locker);
        Assert.Empty(edit.Changed);

        locker.Users.Add("bob");
        Assert.Equal(["Users"], edit.Changed);
        Assert.Equal(["ann"], edit.Previous(l => l.Users));
        await db.Lockers.All().Set(l => l.Code, "rival").UpdateAsync();
        await edit.SaveAsync();

        Assert.Empty(edit.Changed);
        var stored = (await db.Lockers.FindOneAsync())!;
        Assert.Equal(("rival", "ann,bob", "#d"), (stored.Code, string.Join(',', stored.Users), stored.Digest));
    }

    [EngineTheory]
    public async Task A_value_that_cannot_be_compared_is_saved_when_tracked_but_is_no_hooks_edit(Engine engine)
    {
        var db = await CreateAsync<LockerDb>(engine);
        var keycard = await db.Keycards.CreateAsync(new() { Chip = new() { Text = "a" } });
        var edit = db.Keycards.Track(keycard);
        keycard.Chip.Text = "b";
        await edit.SaveAsync();

        db.AddHook(On.BeforeUpdate, _ => { });
        await db.Keycards.UpdateAsync(new() { Id = keycard.Id, Floor = 3 }, k => [k.Floor]);

        Assert.Equal([(3, "b")], await db.Keycards.Select(k => k, found => (found.Floor, found.Chip.Text)).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_object_finds_its_row_again_after_its_key_and_checks_were_rounded(Engine engine)
    {
        var db = await CreateAsync<LockerDb>(engine);
        var seen = new DateTime(2024, 5, 6, 7, 8, 9, 123, DateTimeKind.Utc);
        var gauge = await db.Gauges.CreateAsync(new() { Size = 1.005m, Level = 2m / 3, Seen = seen });
        Assert.NotNull(await db.Gauges.FindByIdAsync(gauge.Size));
        await db.Gauges.UpdateAsync(gauge);

        var edit = db.Gauges.Track(gauge);
        (gauge.Size, gauge.Level, gauge.Seen) = (7.777m, 1m / 3, seen.AddMilliseconds(1500));
        await edit.SaveAsync();
        gauge.Level = 5.555m;
        await edit.SaveAsync();
        Assert.Equal([(7.78m, 5.56m)], await db.Gauges.Select(g => (g.Size, g.Level)).FindAllAsync());

        await db.Gauges.DeleteAsync(gauge);
        Assert.False(await db.Gauges.ExistsAsync());
    }
}

[Database(typeof(Locker), typeof(Keycard), typeof(Gauge))]
public sealed partial class LockerDb;

[Model]
public partial class Locker
{
    public int Id { get; set; }
    [Converter(typeof(NonceConverter))] public required string Code { get; set; }
    [Converter(typeof(NamesConverter))] public required List<string> Users { get; set; }
    [Converter(typeof(OneWayConverter))] public required string Digest { get; set; }
}

[Model]
public partial class Keycard
{
    public int Id { get; set; }
    public int Floor { get; set; }
    [Converter(typeof(ChipConverter))] public Chip Chip { get; set; } = new();
}

[Model]
public partial class Gauge
{
    [Key, Precision(5, 2)] public decimal Size { get; set; }
    [ConcurrencyCheck, Precision(5, 2)] public decimal Level { get; set; }
    [ConcurrencyCheck, Column(TypeName = "timestamptz(0)")] public DateTime Seen { get; set; }
}

public sealed class Chip
{
    public string Text { get; set; } = "";
}

public sealed class ChipConverter : IValueConverter<Chip, byte[]>
{
    public byte[] ToStored(Chip value) => new NonceConverter().ToStored(value.Text);

    public Chip FromStored(byte[] stored) => new() { Text = new NonceConverter().FromStored(stored) };
}

public sealed class NamesConverter : IValueConverter<List<string>, byte[]>
{
    public byte[] ToStored(List<string> value) => new NonceConverter().ToStored(string.Join(',', value));

    public List<string> FromStored(byte[] stored) => [.. new NonceConverter().FromStored(stored).Split(',')];
}

public sealed class OneWayConverter : IValueConverter<string, string>
{
    public string ToStored(string value) => $"#{value}";

    public string FromStored(string stored) => stored;
}
