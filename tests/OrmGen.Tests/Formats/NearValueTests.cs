using System.ComponentModel.DataAnnotations.Schema;
using System.Text.Json.Nodes;

namespace OrmGen.Tests.Formats;

/// <summary>Stored values that are read as a near one stay as they are, until the property is changed.</summary>
public sealed class NearValueTests : DatabaseTest
{
    [PostgresFact]
    public async Task A_row_that_is_saved_unchanged_stays_as_it_was_on_PostgreSQL()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        var db = await store.SyncAsync<LedgerDb>();
        await store.ExecuteAsync("""
            insert into "Entries" ("Amount", "Term", "Terms", "Until", "Local", "Valid", "Days", "Text", "Doc", "Rates") values
                (123456789012345.123456789012345678, '1 month', '{"1 year 2 days"}', 'infinity', 'infinity', '[2024-01-01,infinity)', '[2024-01-01,infinity]',
                    '{"z":1,  "a":2}', 'null', '{1.50}'),
                (0.00000000000000000000000000025, '36 hours', '{}', '9999-12-31 23:59:59.999999Z', '-infinity', 'empty', '(,)', 'null', '[1.0]', '{}'),
                (1.500, '1 day', null, '-infinity', null, null, null, null, null, null);
            update "Entries" set "Ends" = '{infinity,2024-01-01}'
            """);
        const string Dump = """select e::text from "Entries" e order by "Id" """;
        var before = await store.ColumnAsync(Dump);

        var entries = await db.Entries.OrderBy(e => e.Id).FindAllAsync();
        await db.Entries.BulkUpsertAsync(entries);
        foreach (var entry in entries)
        {
            await db.Entries.UpdateAsync(entry);
        }

        Assert.Equal(before, await store.ColumnAsync(Dump));
        Assert.Equal((TimeSpan.FromDays(30), TimeSpan.FromDays(362)), (entries[0].Term, entries[0].Terms![0]));

        var first = entries[0];
        (first.Amount, first.Term, first.Until, first.Valid) = (first.Amount + 0.00000000000001m, TimeSpan.FromDays(31), DateTime.UnixEpoch, null);
        (first.Text!["a"], first.Doc) = (3, new JsonObject());
        await db.Entries.UpdateAsync(first);
        var saved = (await db.Entries.FindByIdAsync(first.Id))!;
        Assert.Equal((first.Amount, first.Term, first.Until, null, 3), (saved.Amount, saved.Term, saved.Until, saved.Valid, (int)saved.Text!["a"]!));
        Assert.NotNull(saved.Doc);
    }

    [PostgresFact]
    public async Task Infinity_is_found_as_the_greatest_time_beside_the_one_that_OrmGen_stores()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        var db = await store.SyncAsync<LedgerDb>();
        await store.ExecuteAsync("""insert into "Entries" ("Until") values ('infinity'), ('2024-01-01')""");
        await db.Entries.CreateAsync(new() { Until = DateTime.MaxValue });
        var last = (await db.Entries.FindByIdAsync(1))!.Until;
        async Task<string> IdsAsync(Func<EntryColumns, Condition> filter) => string.Concat(await db.Entries.Where(filter).OrderBy(e => e.Id).Select(e => e.Id).FindAllAsync());

        Assert.Equal(["13", "13", "13", "123"], [await IdsAsync(e => e.Until == last), await IdsAsync(e => e.Until.In([last])), await IdsAsync(e => e.Until >= last), await IdsAsync(e => e.Until <= last)]);
        Assert.Equal(["2", "2", "2", ""], [await IdsAsync(e => e.Until != last), await IdsAsync(e => e.Until.NotIn([last])), await IdsAsync(e => last > e.Until), await IdsAsync(e => e.Until > last)]);
        Assert.Equal("2", await IdsAsync(e => e.Until == new DateTime(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc)));
    }

    [PostgresFact]
    public async Task Pages_go_by_the_exact_number()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        var ids = (await store.SyncAsync<LedgerDb>()).Entries.OrderBy(e => e.Amount).Select(e => e.Id);
        await store.ExecuteAsync("""insert into "Entries" ("Amount") select n / 3::numeric(40, 35) from unnest(array[2, 2, -1, -1, 0, 3]) as n""");

        var page = await ids.PageAsync(1);
        List<int> seen = [.. page.Items];
        while (page.Next is not null)
        {
            page = await ids.PageAsync(1, page.Next);
            seen.AddRange(page.Items);
        }

        Assert.Equal([3, 4, 5, 1, 2, 6], seen);
    }

    [PostgresFact]
    public async Task A_page_that_does_not_get_past_its_cursor_throws()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        var entries = (await store.SyncAsync<LedgerDb>()).Entries.OrderBy(e => e.Weight);
        await store.ExecuteAsync("""alter table "Entries" alter "Weight" type double precision; insert into "Entries" ("Weight") values (0.7), (2)""");

        var first = await entries.PageAsync(1);

        await Assert.ThrowsAsync<StoredValueException>(() => entries.PageAsync(1, first.Next));
    }

    [Fact]
    public async Task A_document_that_is_saved_unchanged_keeps_its_text_on_SQLite()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var db = await store.SyncAsync<LedgerDb>();
        await store.ExecuteAsync("""insert into Entries (Text, Doc, Rates) values ('{"z": 1, "a": "\u00e9"}', 'null', '[ "1.5" ]')""");
        var before = await store.RowsAsync("select * from Entries");
        var entry = (await db.Entries.FindOneAsync())!;

        await db.Entries.UpdateAsync(entry);
        Assert.Equal(before, await store.RowsAsync("select * from Entries"));

        entry.Text!["z"] = 2;
        await db.Entries.UpdateAsync(entry);
        Assert.Equal(2, (int)(await db.Entries.FindOneAsync())!.Text!["z"]!);
    }
}

[Database(typeof(Entry))]
public sealed partial class LedgerDb;

[Model]
public partial class Entry
{
    public int Id { get; set; }
    public decimal? Amount { get; set; }
    public TimeSpan? Term { get; set; }
    public TimeSpan[]? Terms { get; set; }
    public DateTime? Until { get; set; }
    [Column(TypeName = "timestamp")] public DateTime? Local { get; set; }
    public Range<DateTime>? Valid { get; set; }
    public Range<DateOnly>? Days { get; set; }
    [Column(TypeName = "json")] public JsonNode? Text { get; set; }
    public JsonNode? Doc { get; set; }
    public decimal[]? Rates { get; set; }
    public DateTime[]? Ends { get; set; }
    public float? Weight { get; set; }
}
