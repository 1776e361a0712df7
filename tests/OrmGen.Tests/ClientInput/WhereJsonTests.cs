using System.Text.Json.Nodes;

namespace OrmGen.Tests.ClientInput;

public class WhereJsonTests : StoryTest
{
    [EngineTheory]
    public async Task A_filter_gives_the_rows_of_its_typed_twin(Engine engine)
    {
        var db = await SeedAsync(engine);
        var two = new DateTime(2024, 1, 1, 2, 0, 0, DateTimeKind.Utc);
        (string Json, Func<StoryColumns, Expr<bool>> Typed)[] twins =
        [
            ("""{"rank":{"$gt":0,"$ne":2}}""", s => s.Rank > 0 && s.Rank != 2),
            ("""{"$or":[{"rank":null},{"title":"Boat"}]}""", s => s.Rank == null || s.Title == "Boat"),
            ("""{"$not":{"rank":[1,2],"pages":{"$between":[1,2]}}}""", s => !(s.Rank.In([1, 2]) && s.Pages.Between(1, 2))),
            ("""{"rank":{"$or":{"$lt":1,"$eq":null}}}""", s => s.Rank < 1 || s.Rank == null),
            ("""{"rank":{"$gt":{"$col":"pages"}}}""", s => s.Rank > s.Pages),
            ("""{"published":{"$not":true}}""", s => s.Published.IsNotTrue()),
            ("""{"title":{"$iLike":{"$any":["é%","%\\%"]}}}""", s => s.Title.ILikeAny(["é%", @"%\%"])),
            ("""{"views":"9223372036854775807","price":{"$gte":10.5}}""", s => s.Views == long.MaxValue && s.Price >= 10.5m),
            ("""{"weight":0.1,"score":{"$lt":1e0}}""", s => s.Weight == 0.1f && s.Score < 1),
            ("""{"mood":"wild","tone":{"$gt":"CALM"}}""", s => s.Mood == Mood.Wild && s.Tone > Mood.Calm),
            ("""{"createdAt":{"$lt":"2024-01-01T11:00:00+09:00"},"day":"2024-02-28"}""", s => s.CreatedAt < two && s.Day == new DateOnly(2024, 2, 28)),
            ("""{"uid":"00000001-0000-0000-ab00-000000000000"}""", s => s.Id.In([1, 6, 11])),
            ("""{"alarm":"01:30","reading":{"$gte":"00:00:00"},"cover":"AQ=="}""", s => s.Alarm == new TimeOnly(1, 30) && s.Reading >= TimeSpan.Zero && s.Cover == new byte[] { 1 }),
            ("""{"tags":{"$contains":["b"]},"seats":{"$overlap":"(1,5]"}}""", s => s.Tags.Contains("b") && s.Seats.Overlaps(new Range<int>(2, 6))),
            ("""{"during":{"$contains":"2024-01-01T02:00:00Z"}}""", s => s.During.Contains(two)),
            ("""{"meta.audio.length":{"$gt":5},"meta":{"live":false}}""", s => s.Meta["audio"]["length"].AsNumber() > 5 && s.Meta["live"].AsBool() == false),
            ("""{"meta":{"$contains":{"live":true}}}""", s => s.Meta.Contains(new JsonObject { ["live"] = true })),
            ("""{"writer.name":"Ann"}""", s => s.Writer.Name == "Ann"),
            ("\uFEFF \r\n\t{ \" RANK \" : 1 ,\r\n \"CreatedAt\": {\"$gte\": \" 2024-01-01 02:00Z \"} }\r\n", s => s.Rank == 1 && s.CreatedAt >= two),
        ];

        foreach (var (json, typed) in twins)
        {
            var expected = await IdsAsync(db.Stories.Where(typed));
            Assert.True(expected.Count is > 0 and < 12, $"{json} tells no rows apart.");
            Assert.Equal(expected, await IdsAsync(db.Stories.WhereJson(json, Allowed)));
        }
    }

    [EngineTheory]
    public async Task A_refusal_names_the_place_and_what_was_expected(Engine engine)
    {
        var db = await SeedAsync(engine);
        (string Json, string Path, string Expected)[] refusals =
        [
            ("""{"rank":""", "$", "valid JSON"),
            ("""[1]""", "$", "an object"),
            ("""{"rank":1,"rank":2}""", "$", "no key twice"),
            ("""{"rank":"six"}""", "$.rank", "whole number"),
            ("""{"$or":[{"rank":1},{"rank":{"$in":[1,2.5]}}]}""", "$.$or[1].rank.$in[1]", "whole number"),
            ("""{"pages":40000}""", "$.pages", "32767"),
            ("""{"rank":{"$like":"1%"}}""", "$.rank.$like", "an operator for this field"),
            ("""{"rank":{"$gt":null}}""", "$.rank.$gt", "whole number"),
            ("""{"rank":{"$between":[1]}}""", "$.rank.$between", "two values"),
            ("""{"rank":{"$col":"title"}}""", "$.rank.$col", "same type"),
            ("""{"$where":[{"$fn":"pg_sleep","args":[9]},1]}""", "$.$where", "a field"),
            ("""{"day":"01/02/2024"}""", "$.day", "2024-02-29"),
            ("""{"createdAt":"2024-01-02"}""", "$.createdAt", "Z or an offset"),
            ("""{"createdAt":"2024-01-02T03:04:05"}""", "$.createdAt", "Z or an offset"),
            ("""{"during":"[2024-01-02,)"}""", "$.during", "Z or an offset"),
            ("""{"seats":"[5,1)"}""", "$.seats", "in order"),
            ("""{"price":"1,5"}""", "$.price", "9.50"),
            ("""{"price":1e-40}""", "$.price", "28 digits"),
            ("""{"mood":"Calm,Wild"}""", "$.mood", "whole number"),
            ("""{"reading":"5"}""", "$.reading", "duration"),
            ("""{"tone":"Loud"}""", "$.tone", "Calm, Wild"),
            ("""{"title":"a\u0000"}""", "$.title", "NUL"),
            ("""{"title":"\ud800"}""", "$.title", "surrogate"),
            ("""{"title":{"$like":"a\\"}}""", "$.title.$like", "backslash"),
            ("""{"meta":{"$contains":{"a":1e999999}}}""", "$.meta.$contains.a", "range of a double"),
        ];

        foreach (var (json, path, expected) in refusals)
        {
            var error = Assert.Throws<FilterException>(() => db.Stories.WhereJson(json, Allowed));
            Assert.Equal(path, error.Path);
            Assert.Contains(expected, error.Message);
        }
    }

    [EngineTheory]
    public async Task A_column_that_is_not_allowed_is_refused_exactly_like_one_that_does_not_exist(Engine engine)
    {
        var db = await SeedAsync(engine);
        string Refusal(string template, string name) =>
            Assert.Throws<FilterException>(() => db.Stories.WhereJson(template.Replace("X", name), Allowed)).Message.Replace(name, "X");

        foreach (var template in (string[])["""{"X":"a"}""", """{"X":7}""", """{"X.a":7}""", """{"title":{"$col":"X"}}""", """{"writer.X":"a"}"""])
        {
            Assert.Equal(Refusal(template, "unheard"), Refusal(template, "secret"));
            Assert.Equal(Refusal(template, "unheard"), Refusal(template, "passwordHash"));
        }
    }

    [EngineTheory]
    public async Task Each_limit_holds_at_its_value_and_can_be_changed(Engine engine)
    {
        var db = await SeedAsync(engine);
        static string Repeat(string text, int count, string separator = "") => string.Join(separator, Enumerable.Repeat(text, count));
        (Func<int, string> Filter, int Limit, FilterLimits Raised)[] limits =
        [
            (n => "{}".PadRight(n), 32_768, new() { Size = 40_000 }),
            (n => Repeat("""{"$not":""", n - 1) + """{"id":1}""" + Repeat("}", n - 1), 16, new() { Depth = 50 }),
            (n => $$"""{"meta{{Repeat(".a", n)}}":1}""", 16, new() { Depth = 17 }),
            (n => $$"""{"$or":[{{Repeat("""{"id":1}""", n, ",")}}]}""", 100, new() { Conditions = 101 }),
            (n => $$"""{"id":[{{Repeat("1", n, ",")}}]}""", 1000, new() { ListLength = 1001 }),
            (n => $$$"""{"title":{"$like":"{{{Repeat("%", n)}}}"}}""", 256, new() { PatternLength = 257 }),
        ];

        foreach (var (filter, limit, raised) in limits)
        {
            await db.Stories.WhereJson(filter(limit), Allowed).CountAsync();
            Assert.Contains($"at most {limit}", Assert.Throws<FilterException>(() => db.Stories.WhereJson(filter(limit + 1), Allowed)).Message);
            await db.Stories.WhereJson(filter(limit + 1), Allowed, raised).CountAsync();
        }
    }

    [EngineTheory]
    public async Task Patterns_that_would_make_a_backtracking_matcher_run_for_ever_get_an_answer(Engine engine)
    {
        var db = await CreateAsync<StoryDb>(engine);
        await db.Stories.BulkCreateAsync([new() { Title = new('a', 2000) }, new() { Title = new('*', 2000) }]);

        foreach (var step in (string[])["%a", "%_", "%*", "_%a"])
        {
            var pattern = string.Concat(Enumerable.Repeat(step, 80)) + "%b";
            Assert.Empty(await IdsAsync(db.Stories.WhereJson($$$"""{"title":{"$or":{"$like":"{{{pattern}}}","$iLike":"{{{pattern}}}"}} }""", Allowed)));
        }
    }

    [EngineTheory]
    public async Task An_empty_filter_matches_every_row_but_lets_no_write_through(Engine engine)
    {
        var db = await SeedAsync(engine);

        foreach (var json in (string?[])[null, " ", "{}", """{"$and":[]}"""])
        {
            var query = db.Stories.WhereJson(json, Allowed);
            await Assert.ThrowsAsync<InvalidQueryException>(() => query.DeleteAsync());
            Assert.Equal(12, await query.CountAsync());
        }
    }

    [EngineTheory]
    public async Task An_order_is_read_from_text(Engine engine)
    {
        var db = await SeedAsync(engine);
        var ids = db.Stories.OrderByDescending(s => s.Id).Select(s => s.Id);

        Assert.Equal(
            await ids.OrderByDescending(s => s.Rank).ThenBy(s => s.Writer.Name).ThenBy(s => s.Title).FindAllAsync(),
            await ids.OrderByText("\uFEFF -RANK, writer.name,+title ,", Allowed).FindAllAsync());
        Assert.Equal(12, await ids.OrderByText(null, Allowed).FindOneAsync());
        Assert.All(["secret", "rank,-rank", "rank down", "-", "id;drop table"], text => Assert.Equal("order", Assert.Throws<FilterException>(() => ids.OrderByText(text, Allowed)).Path));
    }
}
