using System.Text.Json;
using System.Text.Json.Nodes;

namespace OrmGen.Tests.Json;

public sealed class JsonStorageTests : JsonQueryTest
{
    [EngineTheory]
    [InlineData("""{"b":[1,2.50,null,{"é😀":"\"\\\n"}],"a":12345678901234567890.123}""")]
    [InlineData("[]")]
    [InlineData("\"null\"")]
    [InlineData("123")]
    [InlineData("false")]
    public async Task Nodes_and_elements_are_read_back(Engine engine, string json)
    {
        await SeedAsync(engine, new Clip { Data = JsonNode.Parse(json), Element = JsonElement.Parse(json) });

        var clip = Assert.Single(await Clips.FindAllAsync());

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(json), clip.Data));
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(json), clip.Element!.Value));
    }

    [EngineTheory]
    public async Task A_context_stores_the_same_text_as_reflection(Engine engine)
    {
        var meta = new ClipMeta { Title = "é", Audio = new() { IsStereo = true, Codec = Codec.Flac, Chorus = new(1, 5), Serial = 5 }, Prices = new() { ["EUR"] = 1.50m } };
        await SeedAsync(engine, new Clip { Meta = meta, Reflected = meta });

        var stored = (await Store.RowsAsync("""select "Reflected", "Meta" from "Clips" """))[0];
        var clip = Assert.Single(await Clips.FindAllAsync());

        Assert.Equal(stored[0], stored[1]);
        Assert.Equal((meta.Audio, meta.Audio), (clip.Meta!.Audio, clip.Reflected!.Audio));
    }

    [Fact]
    public async Task The_SQLite_format_never_changes()
    {
        await SeedAsync(Engine.Sqlite, new Clip
        {
            Data = JsonNode.Parse("""{ "b": "<é>\n", "a": 1.50 }"""),
            Element = JsonElement.Parse("123"),
            Meta = new() { Days = [DayOfWeek.Monday], Prices = new() { ["EUR"] = 1 } },
        });

        Assert.Equal(
            [
                """{"b":"<é>\n","a":1.50}""",
                "123",
                """{"the \"title\".$":null,"audio":null,"size":{"width":0,"height":0},"tags":null,"days":[1],"tracks":null,"prices":{"EUR":1},"original":null}""",
                null,
            ],
            (await Store.RowsAsync("select Data, Element, Meta, Reflected from Clips"))[0]);
    }

    [EngineTheory]
    public async Task An_edit_in_place_is_saved(Engine engine)
    {
        await SeedAsync(engine, new Clip { Data = new JsonObject { ["a"] = 1 }, Meta = new() { Original = new() } });
        var clip = (await Db.Clips.FindByIdAsync(1))!;
        var edit = Db.Clips.Track(clip);

        clip.Data!["a"] = 2;
        clip.Meta!.Original!.Title = "b";
        await edit.SaveAsync();

        await ExpectAsync([1], c => c.Data["a"].AsNumber() == 2 && c.Meta.Original.Title == "b");
    }

    [EngineTheory]
    public async Task A_document_that_could_not_be_read_back_is_refused_by_column(Engine engine)
    {
        await SeedAsync(engine);
        var cycle = new ClipMeta();
        cycle.Original = cycle;
        (string Column, Clip Row)[] bad =
        [
            ("Data", new() { Data = "a\0" }),
            ("Data", new() { Data = new JsonObject { ["\ud800"] = 1 } }),
            ("Data", new() { Data = double.NaN }),
            ("Element", new() { Element = default(JsonElement) }),
            ("Element", new() { Element = JsonElement.Parse("null") }),
            ("Meta", new() { Meta = cycle }),
        ];

        foreach (var (column, row) in bad)
        {
            Assert.Contains($"Clip.{column}", (await Assert.ThrowsAsync<InvalidValueException>(() => Db.Clips.CreateAsync(row))).Message);
        }

        Assert.Equal(0, await Db.Clips.CountAsync());
    }

    [EngineTheory]
    public async Task A_stored_JSON_null_reads_as_null_where_that_is_allowed(Engine engine)
    {
        await SeedAsync(engine);
        await Store.ExecuteAsync("""insert into "Clips" ("Data", "Element", "Meta", "Thumbnail") values ('null', 'null', ' null ', 'null')""");

        var clip = Assert.Single(await Clips.FindAllAsync());

        Assert.All<object?>([clip.Data, clip.Element, clip.Meta, clip.Thumbnail], Assert.Null);
    }

    [EngineTheory]
    [InlineData("Node", "null")]
    [InlineData("Element", "null")]
    [InlineData("Audio", "null")]
    [InlineData("Size", "null")]
    [InlineData("Node", "[]")]
    [InlineData("Audio", """{"length":"long"}""")]
    [InlineData("Audio", """{"chorus":"[5,1)"}""")]
    public async Task JSON_that_does_not_fit_the_property_is_reported_by_table_and_column(Engine engine, string column, string json)
    {
        await SeedAsync(engine);
        await Db.Settings.CreateAsync(new());
        await Store.ExecuteAsync($"""update "Settings" set "{column}" = '{json}'""");

        Assert.Contains($"column \"{column}\" of table \"Settings\"", (await Assert.ThrowsAsync<StoredValueException>(() => Db.Settings.FindAllAsync())).Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("{a:1}")]
    [InlineData("{\"a\":")]
    [InlineData("{} {}")]
    public async Task Malformed_text_is_reported_by_table_and_column(string text)
    {
        await SeedAsync(Engine.Sqlite);
        await Store.ExecuteAsync($"insert into Clips (Data) values ('{text}')");
        Func<Task>[] uses =
        [
            () => Clips.FindAllAsync(),
            () => ExpectAsync([], c => c.Data["a"].AsNumber() > 1),
            () => ExpectAsync([], c => c.Data.HasKey("a")),
            () => Db.Clips.OrderBy(c => c.Data).Select(c => c.Id).FindAllAsync(),
        ];

        foreach (var use in uses)
        {
            Assert.Contains("column \"Data\" of table \"Clips\"", (await Assert.ThrowsAsync<StoredValueException>(use)).Message);
        }
    }
}
