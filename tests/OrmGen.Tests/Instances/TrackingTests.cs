using System.Text.Json.Nodes;

namespace OrmGen.Tests.Instances;

public sealed class TrackingTests : DatabaseTest
{
    [EngineTheory]
    public async Task Edits_inside_arrays_bytes_and_JSON_are_seen_and_saved(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        await db.Gadgets.CreateAsync(new() { Code = "a", Tags = ["old"], Extras = JsonNode.Parse("""{"a":{"b":1}}""") });
        var gadget = (await db.Gadgets.FindOneAsync())!;
        var edit = db.Gadgets.Track(gadget);

        gadget.Tags.Add("new");
        gadget.Picture[0] = 7;
        gadget.Sheet.Box.Width = 5;
        gadget.Extras!["a"]!["b"] = 2;

        Assert.Equal(["Tags", "Picture", "Sheet", "Extras"], edit.Changed);
        Assert.Equal(["old"], edit.Previous(g => g.Tags));
        Assert.Equal(0, edit.Previous(g => g.Sheet).Box.Width);
        Assert.True(await edit.SaveAsync());
        Assert.False(edit.HasChanges);
        var stored = (await db.Gadgets.FindOneAsync())!;
        Assert.Equal(["old", "new"], stored.Tags);
        Assert.Equal((7, 5, 2), (stored.Picture[0], stored.Sheet.Box.Width, (int)stored.Extras!["a"]!["b"]!));
    }

    [EngineTheory]
    public async Task Saving_writes_only_what_changed(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        var edit = db.Gadgets.Track(await db.Gadgets.CreateAsync(new() { Code = "a" }));
        await db.Gadgets.All().Set(g => g.Sold, 9).UpdateAsync();

        edit.Model.Title = "New";
        Assert.Equal((true, false), (edit.IsChanged(g => g.Title), edit.IsChanged(g => g.Sold)));
        await edit.SaveAsync();

        Assert.Equal([("New", 9)], await db.Gadgets.Select(g => (g.Title, g.Sold)).FindAllAsync());
    }

    [EngineTheory]
    public async Task With_no_change_nothing_is_sent(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        var edit = db.Gadgets.Track(await db.Gadgets.CreateAsync(new() { Code = "a", Tags = ["x"], Price = 1.5m }));
        (edit.Model.Tags, edit.Model.Sheet, edit.Model.Price) = (["x"], new(), 1.50m);

        // Any statement would now throw.
        await db.DisposeAsync();

        Assert.False(await edit.SaveAsync());
    }

    [EngineTheory]
    public async Task A_failed_or_rolled_back_save_leaves_the_changes_pending(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        await db.Gadgets.CreateAsync(new() { Code = "taken" });
        var edit = db.Gadgets.Track(await db.Gadgets.CreateAsync(new() { Code = "a" }));

        (edit.Model.Code, edit.Model.Sold) = ("taken", 1);
        await Assert.ThrowsAsync<UniqueConstraintException>(() => edit.SaveAsync());
        edit.Model.Code = "b";
        await using (await db.BeginTransactionAsync())
        {
            await edit.SaveAsync();
            edit.Model.Title = "New";
            await edit.SaveAsync();
        }

        Assert.Equal(["Code", "Title", "Sold"], edit.Changed);
        await edit.SaveAsync();
        Assert.Equal([("b", "New", 1)], await db.Gadgets.Where(g => g.Id == edit.Model.Id).Select(g => (g.Code, g.Title, g.Sold)).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_edit_made_while_a_save_waits_is_not_taken_for_saved(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        var edit = db.Gadgets.Track(await db.Gadgets.CreateAsync(new() { Code = "a" }));
        await using var rival = await Task.Run(() => db.BeginTransactionAsync());
        await db.With(rival).Gadgets.ForUpdate().FindAllAsync();

        edit.Model.Sold = 1;
        var saving = edit.SaveAsync();
        edit.Model.Title = "Meanwhile";
        await rival.CommitAsync();
        await saving;
        await edit.SaveAsync();

        Assert.Equal([("Meanwhile", 1)], await db.Gadgets.Select(g => (g.Title, g.Sold)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_changed_key_moves_the_row_and_a_deleted_row_throws(Engine engine)
    {
        var db = await CreateAsync<CatalogDb>(engine);
        var edit = db.StockLevels.Track(await db.StockLevels.CreateAsync(new() { Depot = 1, Code = "a" }));

        edit.Model.Depot = 2;
        await edit.SaveAsync();
        Assert.Equal([2], await db.StockLevels.Select(s => s.Depot).FindAllAsync());

        await db.StockLevels.All().DeleteAsync();
        edit.Model.Quantity = 1;
        await Assert.ThrowsAsync<RowNotFoundException>(() => edit.SaveAsync());
    }
}
