using System.ComponentModel.DataAnnotations;

namespace OrmGen.Tests.Crossings.Graphs;

/// <summary>Which objects a write takes for new, for stored, and for another model's.</summary>
public class GraphTests : DatabaseTest
{
    [EngineTheory]
    public async Task AfterCreate_runs_once_the_whole_graph_is_stored(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        List<(long, long)> seen = [];
        db.AddHook(On.AfterCreate, async _ => seen.Add((await db.Ships.CountAsync(), await db.Boxes.CountAsync())));

        await db.Ports.CreateAsync(new() { Ships = [new() { Boxes = [new() { Serial = "a" }] }, new()] });

        Assert.Equal([(2, 1), (2, 1), (2, 1), (2, 1)], seen);
    }

    [EngineTheory]
    public async Task A_new_parent_without_lists_is_complete_before_the_object_that_refers_to_it(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        db.Ports.AddHook(On.AfterCreate, (port, _) => port.Name = $"port {port.Id}");
        db.Ships.AddHook(On.BeforeCreate, (ship, _) => ship.Name = $"of {ship.Port!.Name}");

        await db.Ships.CreateAsync(new() { Port = new() });

        Assert.Equal("of port 1", await db.Ships.MaxAsync(s => s.Name));
    }

    [EngineTheory]
    public async Task Adding_a_new_child_does_not_take_another_parents_row(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        var first = await db.Ships.CreateAsync(new() { Boxes = [new() { Serial = "a", Kilos = 5 }] });
        var boxes = db.Ships.Related(await db.Ships.CreateAsync(new()), s => s.Boxes);

        await Assert.ThrowsAsync<InvalidValueException>(() => boxes.AddAsync(new Box { Serial = "a", Kilos = 9 }));
        await Assert.ThrowsAsync<InvalidValueException>(() => boxes.SetAsync([new Box { Serial = "a", Packed = DateTime.UnixEpoch }]));
        Assert.Equal(first.Id, await db.Boxes.MaxAsync(b => b.ShipId));

        await boxes.AddAsync(new Box { Serial = "a" });
        Assert.Equal([5], await boxes.Select(b => b.Kilos).FindAllAsync());
    }

    [EngineTheory]
    public async Task Objects_that_create_hooks_add_are_stored_once_also_on_a_second_attempt(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        db.Ships.AddHook(On.BeforeCreate, (ship, _) =>
        {
            ship.Port = new() { Name = "home" };
            (ship.Boxes ??= []).Add(new() { Serial = "before" });
        });
        db.Ships.AddHook(On.AfterCreate, (ship, _) => ship.Boxes!.Add(new() { Serial = "after" }));
        var ship = new Ship();
        using (db.Boxes.AddHook(On.AfterCreate, _ => Task.FromException(new TimeoutException())))
        {
            await Assert.ThrowsAsync<TimeoutException>(() => db.Ships.CreateAsync(ship));
        }

        Assert.Equal((0, null, null, null), (ship.Id, ship.PortId, ship.Port, ship.Boxes));
        await db.Ships.CreateAsync(ship);

        Assert.Equal([("after", "home"), ("before", "home")], await db.Boxes.OrderBy(b => b.Serial).Select(b => (b.Serial, b.Ship.Port.Name!)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_loaded_object_whose_generated_key_is_zero_is_not_new(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        await db.ExecuteAsync($"""insert into "Ports" ("Id", "Name") values (0, 'at sea')""");
        var atSea = (await db.Ports.FindOneAsync())!;
        var byName = await db.Ports.UpsertAsync(new() { Name = "at sea" }, on: p => [p.Name]);

        await db.Ships.CreateAsync(new() { Port = atSea });
        await db.Ships.CreateAsync(new() { Port = byName });
        await db.Ports.Related(atSea, p => p.Ships).CreateAsync(new());
        atSea.Name = "adrift";
        await db.Ports.UpsertAsync(atSea);
        await db.Ports.BulkUpsertAsync([atSea, new() { Name = "Oban" }]);
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Ports.CreateAsync(byName));

        Assert.Equal(["adrift", "Oban"], await db.Ports.OrderBy(p => p.Id).Select(p => p.Name).FindAllAsync());
        Assert.Equal([0, 0, 0], await db.Ships.Select(s => s.PortId).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_placeholder_parent_never_overrides_a_foreign_key(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        var ship = await db.Ships.CreateAsync(new() { Sailors = [new()] });

        await db.Sailors.CreateAsync(new() { ShipId = ship.Id });
        await db.Ships.Related(ship, s => s.Sailors).CreateAsync(new());
        var error = await Assert.ThrowsAsync<InvalidValueException>(() => db.Boxes.CreateAsync(new() { Serial = "a", ShipId = ship.Id, Ship = new() }));

        Assert.Contains("Box.Ship holds an empty Ship, while Box.ShipId", error.Message);
        Assert.Equal([ship.Id], await db.Ships.Select(s => s.Id).FindAllAsync());
        Assert.Equal([ship.Id, ship.Id, ship.Id], await db.Sailors.Select(s => s.ShipId).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_copy_of_a_loaded_graph_gets_a_parent_of_its_own(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        var sailor = await db.Sailors.CreateAsync(new() { Ship = new() { Name = "Gull" } });

        (sailor.Id, sailor.Ship.Id) = (0, 0);
        await db.Sailors.CreateAsync(sailor);

        Assert.Equal([(1, "Gull"), (2, "Gull")], await db.Sailors.OrderBy(s => s.Id).Select(s => (s.ShipId, s.Ship.Name)).FindAllAsync());
    }

    [EngineTheory]
    public async Task The_list_that_a_new_child_is_in_decides_its_parent(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        var other = await db.Ports.CreateAsync(new() { Name = "other" });

        var port = await db.Ports.CreateAsync(new() { Ships = [new() { Port = other }] });
        await db.Ports.Related(port, p => p.Ships).CreateAsync(new() { Port = other });

        Assert.Equal([port.Id, port.Id], await db.Ships.Select(s => s.PortId).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_new_child_does_not_take_another_parents_row_but_a_loaded_one_or_a_stub_moves(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        var first = await db.Ships.CreateAsync(new() { Boxes = [new() { Serial = "a", Kilos = 5, State = "sealed" }, new() { Serial = "b", Kilos = 6 }] });

        var error = await Assert.ThrowsAsync<InvalidValueException>(() => db.Ships.CreateAsync(new() { Boxes = [new() { Serial = "a", Kilos = 9 }] }));
        Assert.Contains("Box.Kilos", error.Message);
        Assert.Equal((1, 2), (await db.Ships.CountAsync(), await db.Ships.Related(first, s => s.Boxes).CountAsync()));

        await db.Boxes.All().Set(b => b.Kilos, b => b.Kilos + 1).UpdateAsync();
        var second = await db.Ships.CreateAsync(new() { Boxes = [new() { Serial = "a" }, first.Boxes![1]] });
        Assert.Equal([(second.Id, 6, "sealed"), (second.Id, 7, "open")], await db.Boxes.OrderBy(b => b.Serial).Select(b => (b.ShipId, b.Kilos, b.State)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_tracked_save_stores_a_parent_that_is_assigned_new_or_cleared(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        var (ship, oban) = (await db.Ships.CreateAsync(new() { Port = new() { Name = "Ayr" } }), await db.Ports.CreateAsync(new() { Name = "Oban" }));
        var edit = db.Ships.Track(ship);
        async Task<string?> SaveAsync()
        {
            Assert.Equal(["PortId"], edit.Changed);
            Assert.True(await edit.SaveAsync());
            Assert.False(edit.HasChanges);
            return await db.Ships.Select(s => s.Port.Name).FindOneAsync();
        }

        ship.Port = await db.Ports.FindByNameAsync("Ayr");
        Assert.False(edit.HasChanges);
        ship.Port = oban;
        Assert.Equal("Oban", await SaveAsync());
        ship.Port = new() { Name = "Wick" };
        Assert.Equal("Wick", await SaveAsync());
        ship.Port = null;
        Assert.Null(await SaveAsync());
        ship.PortId = oban.Id;
        Assert.Equal("Oban", await SaveAsync());
    }

    [EngineTheory]
    public async Task A_tracked_save_refuses_parents_that_it_cannot_store_and_stays_pending(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        var box = await db.Boxes.CreateAsync(new() { Serial = "a", Ship = new() });
        var (before, other, edit) = (box.ShipId, await db.Ships.CreateAsync(new()), db.Boxes.Track(box));

        box.Ship = null;
        await Assert.ThrowsAsync<InvalidQueryException>(() => edit.SaveAsync());
        (box.Ship, box.ShipId) = (other, 99);
        await Assert.ThrowsAsync<InvalidValueException>(() => edit.SaveAsync());
        (box.Ship, box.ShipId, box.State) = (new() { Name = "new" }, before, null!);
        await Assert.ThrowsAsync<ModelValidationException>(() => edit.SaveAsync());
        Assert.Equal((2, 0, before), (await db.Ships.CountAsync(), box.Ship.Id, box.ShipId));

        box.State = "moved";
        await edit.SaveAsync();
        Assert.Equal(["new"], await db.Boxes.Select(b => b.Ship.Name).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_object_of_a_derived_model_is_refused_wherever_its_base_is_taken(Engine engine)
    {
        var db = await CreateAsync<FleetDb>(engine);
        var (plain, mast) = (await db.Flags.CreateAsync(new() { Colour = "red" }), await db.Masts.CreateAsync(new()));
        var pennant = await db.Pennants.CreateAsync(new() { Colour = "blue" });
        Func<Task>[] writes =
        [
            () => db.Flags.CreateAsync(new Pennant()), () => db.Flags.BulkCreateAsync([new Pennant()]), () => db.Flags.UpsertAsync(pennant),
            () => db.Flags.UpdateAsync(pennant), () => db.Flags.DeleteAsync(pennant), () => db.Flags.ReloadAsync(pennant),
            () => db.Flags.Track(pennant).SaveAsync(), () => db.Flags.IncrementAsync(pennant, f => f.Size),
            () => db.Masts.CreateAsync(new() { Flag = pennant }), () => db.Masts.Related(mast, m => m.Flag).SetAsync(pennant),
        ];

        foreach (var write in writes)
        {
            Assert.Contains("This Pennant belongs in table", (await Assert.ThrowsAsync<InvalidValueException>(write)).Message);
        }

        await db.Flags.UpdateAsync(new FlagForm { Id = plain.Id, Colour = "green" });
        Assert.Equal([("green", 0)], await db.Flags.Select(f => (f.Colour, f.Size)).FindAllAsync());
    }

    private sealed class FlagForm : Flag;
}

[Database(typeof(Port), typeof(Ship), typeof(Box), typeof(Sailor), typeof(Flag), typeof(Pennant), typeof(Mast))]
public sealed partial class FleetDb;

[Model]
public partial class Port
{
    public int Id { get; set; }
    [Unique] public string Name { get; set; } = "";
    [HasMany] public List<Ship>? Ships { get; set; }
}

[Model]
public partial class Ship
{
    public int Id { get; set; }
    public string Name { get; set; } = "unnamed";
    public Guid Registration { get; set; } = Guid.NewGuid();
    public int? PortId { get; set; }
    [BelongsTo] public Port? Port { get; set; }
    [HasMany] public List<Box>? Boxes { get; set; }
    [HasMany] public List<Sailor>? Sailors { get; set; }
}

[Model]
public partial class Box
{
    [Key] public required string Serial { get; set; }
    public int Kilos { get; set; }
    public string State { get; set; } = "open";
    public DateTime Packed { get; set; } = DateTime.UtcNow;
    public int ShipId { get; set; }
    [BelongsTo] public Ship? Ship { get; set; }
}

[Model]
public partial class Sailor
{
    // Through a method, where no diagnostic sees it.
    public Sailor() => Ship = Placeholder();

    public int Id { get; set; }
    public int ShipId { get; set; }
    [BelongsTo] public Ship Ship { get; set; }

    private static Ship Placeholder() => new();
}

[Model]
public partial class Flag
{
    public int Id { get; set; }
    public string Colour { get; set; } = "";
    public int Size { get; set; }
}

[Model]
public partial class Pennant : Flag;

[Model]
public partial class Mast
{
    public int Id { get; set; }
    public int? FlagId { get; set; }
    [BelongsTo] public Flag? Flag { get; set; }
}
