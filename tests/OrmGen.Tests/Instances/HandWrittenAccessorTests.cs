using System.ComponentModel;

namespace OrmGen.Tests.Instances.HandWritten;

/// <summary>An object that OrmGen fills holds its row's values, whatever its own code makes of them.</summary>
public sealed class HandWrittenAccessorTests : DatabaseTest
{
    [EngineTheory]
    public async Task Loading_undoes_what_a_setter_does_to_its_own_value_and_to_other_columns(Engine engine)
    {
        var db = await OpenAsync(engine);
        var locker = await db.Lockers.CreateAsync(new() { Pin = "12", Label = "a", Tested = true, Opened = 4 });
        await db.Lockers.All().Set(l => l.Label, " Left ").UpdateAsync();

        var loaded = (await db.Lockers.FindByIdAsync(locker.Id))!;
        await db.Lockers.UpdateAsync(loaded);

        Assert.Equal(("#12", " Left ", true, 4), (loaded.Pin, loaded.Label, loaded.Tested, loaded.Opened));
        Assert.Equal([("#12", " Left ", true, 4)], await db.Lockers.Select(l => (l.Pin, l.Label, l.Tested, l.Opened)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_reload_and_a_generated_key_leave_the_object_equal_to_its_row(Engine engine)
    {
        var db = await OpenAsync(engine);
        var locker = await db.Lockers.CreateAsync(new() { Pin = "12", Tested = true, Opened = 4 });
        Assert.Equal((1, 4), (locker.Id, locker.Opened));

        await db.Lockers.All().Set(l => l.Pin, "#34").UpdateAsync();
        await db.Lockers.ReloadAsync(locker);

        Assert.Equal(("#34", true, 4), (locker.Pin, locker.Tested, locker.Opened));
    }

    [EngineTheory]
    public async Task Setters_still_run_so_they_notify_and_keep_their_copies(Engine engine)
    {
        var db = await OpenAsync(engine);
        var locker = await db.Lockers.CreateAsync(new() { Shelves = new() { ["Top"] = 2 } });
        var changed = new List<string?>();
        locker.PropertyChanged += (_, change) => changed.Add(change.PropertyName);

        await db.Lockers.All().Set(l => l.Colour, "red").UpdateAsync();
        await db.Lockers.ReloadAsync(locker);

        Assert.Equal(["Colour"], changed);
        Assert.Equal(2, (await db.Lockers.FindByIdAsync(locker.Id))!.Shelves["TOP"]);
    }

    [EngineTheory]
    public async Task A_constructor_and_an_association_s_setter_do_not_change_columns(Engine engine)
    {
        var db = await OpenAsync(engine);
        var locker = await db.Lockers.CreateAsync(new());
        await db.Badges.CreateAsync(new(7) { LockerId = locker.Id });
        await db.Floors.CreateAsync(new("east"));

        var badge = (await db.Badges.Include(b => b.Locker.Where(l => l.Tested)).FindOneAsync())!;

        Assert.Equal((107, locker.Id, null), (badge.Number, badge.LockerId, badge.Locker));
        Assert.Equal("east wing", (await db.Floors.FindOneAsync())!.Name);
    }

    [EngineTheory]
    public async Task Loading_undoes_what_a_setter_does_inside_a_list_or_a_document(Engine engine)
    {
        var db = await OpenAsync(engine);
        await db.Tenants.CreateAsync(new() { Name = "ann", Keys = [2, 1] });
        await db.Tenants.All().Set(t => t.Keys, new List<int> { 2, 1 }).UpdateAsync();

        var tenant = (await db.Tenants.FindOneAsync())!;
        await db.Tenants.UpdateAsync(tenant);
        await db.Tenants.ReloadAsync(tenant);
        await db.Tenants.UpdateAsync(tenant);

        var (names, counts, keys) = Assert.Single(await db.Tenants.Select(t => (t.Names, t.Counts, t.Keys)).FindAllAsync());
        Assert.Equal(["ann"], names);
        Assert.Equal([2, 1], keys);
        Assert.Equal((1, "ANN"), (counts.Renames, tenant.Shout));
    }

    private async Task<LockerDb> OpenAsync(Engine engine) => await (await CreateStoreAsync(engine)).SyncAsync<LockerDb>();
}

[Database(typeof(Locker), typeof(Badge), typeof(Floor), typeof(Tenant))]
public sealed partial class LockerDb;

public abstract class Counted<TKey>
{
    private TKey _id = default!;

    public int Opened { get; set; }

    public TKey Id
    {
        get => _id;
        private set => (_id, Opened) = (value, 0);
    }
}

[Model]
public partial class Locker : Counted<int>, INotifyPropertyChanged
{
    private string? _pin;

    public event PropertyChangedEventHandler? PropertyChanged;

    public bool Tested { get; set; }

    public string Label { get; init => field = value.Trim(); } = "";

    public string Pin
    {
        get => _pin ?? "";
        set => (_pin, Tested) = ("#" + value, false);
    }

    public string? Colour
    {
        get;
        set
        {
            if (field != value)
            {
                field = value;
                PropertyChanged?.Invoke(this, new(nameof(Colour)));
            }
        }
    }

    [Json] public Dictionary<string, int> Shelves { get; set => field = new(value, StringComparer.OrdinalIgnoreCase); } = [];
}

[Model]
public partial class Badge(int number)
{
    public int Id { get; set; }
    public int Number { get; } = number + 100;
    public int? LockerId { get; set; }
    [BelongsTo] public Locker? Locker { get; set => (field, LockerId) = (value, value?.Id); }
}

[Model]
public partial class Floor
{
    public Floor(string name) => Name = name + " wing";

    public int Id { get; set; }
    public string Name { get; private set; }
}

public sealed class TenantCounts
{
    public int Renames { get; set; }
}

[Model]
public partial class Tenant
{
    private string _shout = "";

    public int Id { get; set; }
    public List<string> Names { get; set; } = [];
    [Json] public TenantCounts Counts { get; set; } = new();
    public string Shout => _shout;

    public string Name
    {
        get;
        set
        {
            (field, _shout) = (value, value.ToUpperInvariant());
            Names.Add(value);
            Count();
        }
    } = "";

    public List<int> Keys
    {
        get;
        set
        {
            value.Sort();
            field = value;
        }
    } = [];

    private void Count() => Counts.Renames++;
}
