namespace OrmGen.Tests.ForeignTables;

public sealed class ViewTests : ForeignTableTest
{
    private const string View = "create view shown as select id, code from items;";

    private const string Triggers = """
        create trigger i instead of insert on shown begin insert into items values (new.id, new.code); end;
        create trigger u instead of update on shown when new.code <> 'skip' begin update items set code = new.code where id = old.id; end;
        create trigger d instead of delete on shown begin delete from items where id = old.id; end;
        """;

    private const string Rules = """
        create rule i as on insert to shown do instead insert into items values (new.id, new.code);
        create rule u as on update to shown do instead update items set code = new.code where id = old.id and new.code <> 'skip';
        """;

    [EngineTheory]
    public async Task Writes_through_a_view_report_the_rows_that_they_changed(Engine engine)
    {
        var db = await OpenAsync(engine, Items(engine) + View + (engine == Engine.Sqlite ? Triggers : Rules));

        var first = await db.ShownItems.CreateAsync(new() { Id = 1, Code = "a" });
        Assert.Equal(30, await db.ShownItems.BulkCreateAsync(Enumerable.Range(2, 30).Select(id => new ShownItem { Id = id, Code = $"c{id}" })));
        await db.ShownItems.UpdateAsync(new() { Id = 2, Code = "b" });
        await db.ShownItems.DeleteAsync(first);
        await Assert.ThrowsAsync<RowNotFoundException>(() => db.ShownItems.DeleteAsync(first));
        await Assert.ThrowsAsync<RowNotFoundException>(() => db.ShownItems.UpdateAsync(new() { Id = 2, Code = "skip" }));
        Assert.Equal([31], await db.ShownItems.Where(s => s.Id == 31).Select(s => s.Id).DeleteReturningAsync());
        Assert.Equal(27, await db.ShownItems.Where(s => s.Id > 3).DeleteAsync());
        Assert.Equal(2, await db.ShownItems.All().Set(s => s.Code, s => s.Code + "!").UpdateAsync());
        Assert.Equal([(2, "b!"), (3, "c3!")], await RowsAsync(db));

        await db.ShownItems.TruncateAsync();
        Assert.Empty(await RowsAsync(db));
    }

    [Fact]
    public async Task A_key_that_SQLite_cannot_tell_is_refused_before_anything_is_stored()
    {
        var db = await OpenAsync(Engine.Sqlite, Items(Engine.Sqlite) + View + Triggers);

        await Assert.ThrowsAsync<StoredValueException>(() => db.ShownItems.CreateAsync(new() { Code = "a" }));
        await db.ShownItems.BulkCreateAsync([new() { Code = "b" }], returnKeys: false);

        Assert.Equal([(1, "b")], await RowsAsync(db));
    }

    [Fact]
    public async Task Objects_in_a_virtual_table_get_the_keys_of_their_rows()
    {
        var db = await OpenAsync(Engine.Sqlite, "create virtual table texts using fts5(body); insert into texts (rowid, body) values (7, 'old')");
        List<SearchText> texts = [.. Enumerable.Range(0, 30).Select(number => new SearchText { Body = $"{number}" })];

        await db.SearchTexts.CreateAsync(texts[0]);
        await db.SearchTexts.BulkCreateAsync(texts[1..]);
        texts[1].Body = "edited";
        await db.SearchTexts.UpdateAsync(texts[1]);
        await db.SearchTexts.DeleteAsync(new() { Id = 7 });

        Assert.Equal(texts.Select(t => (t.Id, t.Body)), await db.SearchTexts.OrderBy(t => t.Id).Select(t => (t.Id, t.Body)).FindAllAsync());
    }
}
