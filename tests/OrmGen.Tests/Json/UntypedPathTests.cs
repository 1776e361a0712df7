using System.Text.Json;
using System.Text.Json.Nodes;

namespace OrmGen.Tests.Json;

public sealed class UntypedPathTests : JsonQueryTest
{
    private static readonly string[] Documents =
    [
        """{"audio":{"length":30,"name":"a","live":true},"tags":["x","y"]}""",
        """{"audio":{"length":9.5,"name":"a","live":false},"tags":["y"]}""",
        """{"audio":{"length":"30","name":7,"live":"true"},"tags":"x"}""",
        """{"audio":null}""",
        """["audio",{"length":1}]""",
    ];

    [EngineTheory]
    public async Task Keys_dotted_paths_and_indexes_reach_a_value(Engine engine)
    {
        await SeedAsync(engine, Documents);

        await ExpectAsync([1], c => c.Data["audio"]["length"].AsNumber() > 20);
        await ExpectAsync([2], c => c.Data.Path("audio.length").AsNumber() < 20);
        await ExpectAsync([1], c => c.Element["audio"]["live"].AsBool() == true);
        await ExpectAsync([2], c => c.Data["tags"][0].AsText() == "y");
        await ExpectAsync([1, 2], c => c.Data["tags"][-1].AsText() == "y");
        await ExpectAsync([5], c => c.Data.Path("1.length").AsNumber() == 1);
        await ExpectAsync([1], c => c.Data["tags"].ArrayLength() == 2);
    }

    [EngineTheory]
    public async Task A_missing_key_a_null_and_another_type_read_as_NULL(Engine engine)
    {
        await SeedAsync(engine, Documents);

        Assert.Equal(
            [(30, "a", true), (9.5, "a", false), (null, null, null), (null, null, null), (null, null, null)],
            await Clips.Select(c => (c.Data.Path("audio.length").AsNumber(), c.Data.Path("audio.name").AsText(), c.Data.Path("audio.live").AsBool())).FindAllAsync());
        await ExpectAsync([4, 5], c => c.Data["audio"] == null);
    }

    [EngineTheory]
    public async Task Containment_and_keys_follow_jsonb(Engine engine)
    {
        await SeedAsync(engine, Documents);

        await ExpectAsync([1], c => c.Data.Contains(JsonNode.Parse("""{"audio":{"length":30.0}}""")!));
        await ExpectAsync([1], c => c.Element.Contains(JsonNode.Parse("""{"tags":["x"]}""")!));
        await ExpectAsync([3], c => c.Data.Contains(JsonNode.Parse("""{"tags":"x"}""")!));
        await ExpectAsync([1, 3], c => c.Data["tags"].Contains("x"));
        await ExpectAsync([1, 2, 3, 4], c => c.Data.Contains(new JsonObject()));
        await ExpectAsync([1, 2, 3, 4, 5], c => c.Data.HasKey("audio"));
        await ExpectAsync([1, 2, 3], c => c.Data["audio"].HasKey("live"));
        await ExpectAsync([2], c => c.Data["audio"] == JsonNode.Parse("""{"live":false, "name":"\u0061", "length":95e-1}"""));
    }

    [EngineTheory]
    public async Task Paths_order_group_and_select(Engine engine)
    {
        await SeedAsync(engine, Documents);

        Assert.Equal([2, 1, 3, 4, 5], await Db.Clips.OrderBy(c => c.Data.Path("audio.length").AsNumber()).Select(c => c.Id).FindAllAsync());
        Assert.Equal(
            [("a", 2, 39.5), (null, 3, null)],
            await Db.Clips.GroupBy(c => c.Data["audio"]["name"].AsText()).OrderBy(c => c.Data["audio"]["name"].AsText())
                .Select(c => (c.Data["audio"]["name"].AsText(), Sql.Count(), Sql.Sum(c.Data["audio"]["length"].AsNumber()))).FindAllAsync());
        Assert.Equal(["""["x","y"]""", """["y"]""", "\"x\"", null, null], (await Clips.Select(c => c.Data["tags"]).FindAllAsync()).Select(node => node?.ToJsonString()));
    }

    [EngineTheory]
    public async Task Any_key_is_safe(Engine engine)
    {
        string[] keys =
        [
            "", " ", "a", "A", "a.b", "a,b", "{a}", "[0]", "0", "-1", "*", "$", "$1", "?", "?1", "@p", "NULL", "null", "'", "\"", "\\", "\\\"", "\\u0061", "\n",
            "'); drop table \"Clips\"; --", "é", "e\u0301", "😀", "\u2028", new('k', 5000),
        ];
        await SeedAsync(engine, keys.Select(key => new Clip { Data = new JsonObject { [key] = new JsonObject { [key] = key } }, Meta = new() { Prices = new() { [key] = 1 } } }));

        foreach (var (index, key) in keys.Index())
        {
            await ExpectAsync([index + 1], c => c.Data[key][key].AsText() == key);
            await ExpectAsync([index + 1], c => c.Data.HasKey(key));
            await ExpectAsync([index + 1], c => c.Data.Contains(new JsonObject { [key] = new JsonObject() }));
            await ExpectAsync([index + 1], c => c.Meta.Prices[key] == 1);
        }
    }

    [EngineTheory]
    public async Task A_key_that_no_document_can_hold_is_refused(Engine engine)
    {
        await SeedAsync(engine, Documents);

        Assert.Contains("Clip.Data", (await Assert.ThrowsAsync<InvalidValueException>(() => ExpectAsync([], c => c.Data["a\0"] != null))).Message);
    }

    [PostgresFact]
    public async Task Containment_and_HasKey_use_a_GIN_index()
    {
        await SeedAsync(Engine.Postgres, Documents);

        Assert.Equal("gin", await QueryPlans.IndexMethodAsync(Store, Db.Clips.Where(c => c.Data.Contains(new JsonObject { ["a"] = 1 })).ToSql(), "jsonb"));
        Assert.Equal("gin", await QueryPlans.IndexMethodAsync(Store, Db.Clips.Where(c => c.Data.HasKey("a")).ToSql(), "text"));
    }

    private Task SeedAsync(Engine engine, string[] documents) =>
        SeedAsync(engine, documents.Select(json => new Clip { Data = JsonNode.Parse(json), Element = JsonElement.Parse(json) }));
}
