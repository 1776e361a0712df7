using System.Text.Json.Serialization;

namespace OrmGen.Tests.Json.Whole;

/// <summary>A document that would lose a part is refused, by reflection and through a serializer context alike.</summary>
public sealed class WholeDocumentTests : DatabaseTest
{
    [EngineTheory]
    public async Task An_undeclared_subclass_or_a_tuple_is_refused_wherever_it_sits(Engine engine)
    {
        var db = await (await CreateStoreAsync(engine)).SyncAsync<CrateDb>();
        var crate = await db.Crates.CreateAsync(new());
        (Cargo Cargo, string Advice)[] cases =
        [
            (new FrozenCargo(), "[JsonDerivedType(typeof(FrozenCargo)"),
            (new() { Parts = [new(), new FrozenCargo()] }, "stored as a Cargo"),
            (new() { ByName = new() { ["a"] = new FrozenCargo() } }, "stored as a Cargo"),
            (new WeighedCargo(), "stored as a Cargo"),
            (new() { Size = (1, 2) }, "Use a record"),
        ];

        foreach (var (cargo, advice) in cases)
        {
            var reflected = await Assert.ThrowsAsync<InvalidValueException>(() => db.Crates.CreateAsync(new() { Reflected = cargo }));
            var listed = await Assert.ThrowsAsync<InvalidValueException>(() => db.Crates.UpdateAsync(new() { Id = crate.Id, Listed = cargo }));
            Assert.All([reflected.Message, listed.Message], message => Assert.Contains(advice, message));
            Assert.Contains("Crate.Listed", listed.Message);
        }

        Assert.Equal([(null, null)], await db.Crates.Select(c => (c.Reflected, c.Listed)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_declared_subclass_comes_back_and_the_document_s_own_callback_runs(Engine engine)
    {
        var db = await (await CreateStoreAsync(engine)).SyncAsync<CrateDb>();
        await db.Crates.CreateAsync(new() { Reflected = new() { Seal = new WaxSeal("red") }, Listed = new() { Seal = new WaxSeal("blue") } });

        var crate = (await db.Crates.FindOneAsync())!;

        Assert.Equal((new WaxSeal("red"), new WaxSeal("blue")), (crate.Reflected!.Seal, crate.Listed!.Seal));
        Assert.True(crate.Reflected.WasWritten && crate.Listed.WasWritten);
    }

    [EngineTheory]
    public async Task A_subclass_that_only_sets_values_is_stored(Engine engine)
    {
        var db = await (await CreateStoreAsync(engine)).SyncAsync<CrateDb>();
        await db.Crates.CreateAsync(new() { Reflected = new SealedCargo(), Listed = new SealedCargo() });

        var crate = (await db.Crates.FindOneAsync())!;

        Assert.All([crate.Reflected!.Seal, crate.Listed!.Seal], seal => Assert.Equal(new WaxSeal("green"), seal));
    }

    [EngineTheory]
    public async Task What_would_be_stored_as_an_empty_object_is_refused_where_the_type_is_object(Engine engine)
    {
        var db = await (await CreateStoreAsync(engine)).SyncAsync<CrateDb>();

        foreach (var value in new object[] { new Corner { X = 3 }, new[] { new Corner { X = 3 } }, (1, 2) })
        {
            await Assert.ThrowsAsync<InvalidValueException>(() => db.Crates.CreateAsync(new() { Reflected = new() { Notes = new() { ["a"] = value } } }));
        }

        await Assert.ThrowsAsync<InvalidValueException>(() => db.Crates.CreateAsync(new() { Listed = new() { Notes = new() { ["a"] = new Corner { X = 3 } } } }));
        await db.Crates.CreateAsync(new() { Reflected = new() { Notes = new() { ["a"] = new { }, ["b"] = new { X = 3 }, ["c"] = new object() } } });
        Assert.Equal(1, await db.Crates.CountAsync());
    }

    [EngineTheory]
    public async Task A_stored_document_with_an_emptied_tuple_still_loads(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var db = await store.SyncAsync<CrateDb>();
        await store.ExecuteAsync("""insert into "Crates" ("Reflected") values ('{"size":{},"parts":[{}]}')""");

        Assert.Single((await db.Crates.FindOneAsync())!.Reflected!.Parts);
    }
}

[Database(typeof(Crate))]
public sealed partial class CrateDb;

[Model]
public partial class Crate
{
    public int Id { get; set; }
#pragma warning disable OG0037 // The tuple is there to be refused.
    [Json] public Cargo? Reflected { get; set; }
    [Json(typeof(CargoContext))] public Cargo? Listed { get; set; }
#pragma warning restore OG0037
}

public class Cargo : IJsonOnSerializing
{
    public List<Cargo> Parts { get; set; } = [];
    public Dictionary<string, Cargo>? ByName { get; set; }
    public (int Width, int Height)? Size { get; set; }
    public Dictionary<string, object>? Notes { get; set; }
    public Seal? Seal { get; set; }
    public bool WasWritten { get; set; }

    void IJsonOnSerializing.OnSerializing() => WasWritten = true;
}

public sealed class FrozenCargo : Cargo
{
    public int Degrees { get; set; }
}

public sealed class SealedCargo : Cargo
{
    public SealedCargo() => Seal = new WaxSeal("green");
}

#pragma warning disable CA1051 // The fields are there to be refused.
public sealed class WeighedCargo : Cargo
{
    public int Grams;
}

public sealed class Corner
{
    public int X;
}
#pragma warning restore CA1051

[JsonDerivedType(typeof(WaxSeal), "wax")]
public abstract record Seal;

public record WaxSeal(string Colour) : Seal;

[JsonSerializable(typeof(Cargo))]
[JsonSerializable(typeof(SealedCargo))]
[JsonSerializable(typeof(WeighedCargo))]
[JsonSerializable(typeof(Corner))]
public sealed partial class CargoContext : JsonSerializerContext;
