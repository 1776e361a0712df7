using System.Globalization;
using OrmGen.Tests.Library;

namespace OrmGen.Tests.Models;

public sealed class FormTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_positional_record_gets_its_key(Engine engine)
    {
        var db = await CreateAsync<FormsDb>(engine);

        var point = await db.Points.CreateAsync(new(0, 5, null));
        await db.Points.UpdateAsync(point with { Label = "moved" });

        Assert.Equal(new(1, 5, "moved"), await db.Points.FindByIdAsync(point.Id));
    }

    [EngineTheory]
    public async Task Constructor_required_and_init_members_load(Engine engine)
    {
        var db = await CreateAsync<FormsDb>(engine);

        await db.Badges.CreateAsync(new("gold") { Level = 3 });

        Assert.True(await db.Badges.FindOneAsync() is { Id: 1, Title: "gold", Level: 3 });
    }

    [EngineTheory]
    public async Task Composite_keys_name_one_row(Engine engine)
    {
        var db = await CreateAsync<FormsDb>(engine);
        Seat[] seats = [new() { Hall = "A", Number = 0, Guest = "ann" }, new() { Hall = "A", Number = 1, Guest = "bob" }, new() { Hall = "B", Number = 1, Guest = "bob" }];
        await db.Seats.SeedAsync(seats);

        seats[1].Guest = "cy";
        await db.Seats.UpdateAsync(seats[1]);
        await db.Seats.DeleteAsync(seats[0]);

        Assert.Equal(seats[1..], await db.Seats.OrderBy(s => s.Hall).FindAllAsync());
        Assert.Equal(seats[2], await db.Seats.FindByIdAsync("B", 1));
        Assert.Equal(seats[1], await db.Seats.FindByHallAndGuestAsync("A", "cy"));
    }

    [EngineTheory]
    public async Task A_Guid_key_is_generated_unless_given(Engine engine)
    {
        var db = await CreateAsync<FormsDb>(engine);
        var given = Guid.NewGuid();
        Token[] tokens = [new(), new(), new() { Id = given }];

        await db.Tokens.SeedAsync(tokens);

        Assert.DoesNotContain(tokens, token => token.Id == Guid.Empty);
        Assert.Equal(given, tokens[2].Id);
        Assert.Equal(tokens[1], await db.Tokens.FindByIdAsync(tokens[1].Id));
    }

    [EngineTheory]
    public async Task A_model_without_a_key_is_written_by_filter_only(Engine engine)
    {
        var db = await CreateAsync<FormsDb>(engine);
        await db.LogLines.SeedAsync(new("a"), new("a"), new("b"));

#pragma warning disable OG0108 // The error at run time is what is tested.
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.LogLines.DeleteAsync(new LogLine("b")));
#pragma warning restore OG0108
        Assert.Equal(1, await db.LogLines.Where(l => l.Text == "a").Limit(1).DeleteAsync());

        Assert.Equal([new("a"), new LogLine("b")], await db.LogLines.OrderBy(l => l.Text).FindAllAsync());
    }

    [EngineTheory]
    public async Task Inherited_properties_are_stored_and_unmapped_ones_are_not(Engine engine)
    {
        var db = await CreateAsync<FormsDb>(engine);

        var note = await db.Notes.CreateAsync(new() { Owner = "ann", Text = "hi", Scratch = 7 });

        Assert.Equal(note with { Scratch = 0 }, await db.Notes.Where(n => n.Owner == "ann").FindOneAsync());
    }

    [EngineTheory]
    public async Task Any_table_and_column_name_works(Engine engine)
    {
        var db = await CreateAsync<FormsDb>(engine);

        var odd = await db.Odds.CreateAsync(new() { Text = "a" });
        var error = await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Odds.CreateAsync(new() { Text = "a" }));

        Assert.Equal(odd, await db.Odds.FindByTextAsync("a"));
        Assert.Equal(["it's a.b, $1 ?"], error.Columns);
        Assert.Equal(1, await db.Odds.Where(o => o.Text == "a").Limit(1).Set(o => o.Text, o => o.Text + "b").UpdateAsync());
    }

    [EngineTheory]
    public async Task Converters_apply_to_keys_lists_and_raw_holes(Engine engine)
    {
        var db = await CreateAsync<FormsDb>(engine);
        var site = new Uri("https://example.com/a");
        var ann = await db.Customers.CreateAsync(new() { Site = site });
        var bob = await db.Customers.CreateAsync(new() { Referrer = ann.Id });

        Assert.Equal(new CustomerId(2), bob.Id);
        Assert.Equal(ann, await db.Customers.FindByIdAsync(ann.Id));
        Assert.Equal([ann], await db.Customers.Where(c => c.Site == site).FindAllAsync());
        Assert.Equal([bob], await db.Customers.Where(c => c.Referrer.In([ann.Id])).FindAllAsync());
        Assert.Equal([bob], await db.Customers.Where(c => Sql.Raw<bool>($"{c.Id} > {ann.Id}")).FindAllAsync());
        Assert.Equal([bob], await db.Customers.Where(c => c.Id.Cast<int>() + 1 == 3).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_model_of_another_assembly_keeps_its_naming_in_any_culture(Engine engine)
    {
        CultureInfo.CurrentCulture = new("tr-TR");
        var store = await CreateStoreAsync(engine);
        var db = await store.SyncAsync<FormsDb>();

        await db.InvoiceItems.CreateAsync(new InvoiceItem { ItemID = 7, UnitPrice = 1.5m });

        Assert.True(await db.InvoiceItems.FindByItemIDAsync(7) is { Id: 1, UnitPrice: 1.5m });
        Assert.Equal(["1 7 1.5"], await store.ColumnAsync("select id || ' ' || item_id || ' ' || unit_price from invoice_items"));
    }
}
